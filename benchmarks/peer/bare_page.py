"""The peer for slider response: the same scatter as a plain Streamlit page would draw it."""

import numpy as np
import plotly.graph_objects as go
import streamlit as st

M = st.slider("M", 2.0, 5.0, 2.2, 0.01)
rng = np.random.default_rng(1)
x, height = rng.random(10_000), M * rng.random(10_000)
kept = height <= 20 * x * (1 - x) ** 3
traces = [go.Scattergl(x=x[part], y=height[part], mode="markers") for part in (kept, ~kept)]
st.plotly_chart(go.Figure(traces), key="chart")
