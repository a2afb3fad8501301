"""Sampler Lab: `streamlit run app.py`. Each method's page is a script in pages/."""

import streamlit as st

from samplerlab.server import application

app = st.App(
    application.SCRIPT,
    routes=application.routes(),
    middleware=application.middleware(),
    lifespan=application.lifespan,
)
