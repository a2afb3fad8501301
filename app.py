"""Home: what this is, the methods, and the gallery of worked examples."""

import streamlit as st

from samplerlab.ui import header, home

header.open_page("Sampler Lab")
home.follow_example_link()

with st.container(key="header", horizontal=True, vertical_alignment="center"):
    header.menu()
    st.title("Sampler Lab", anchor=False, width="content")
home.opening()

with st.container(key="home"):
    st.header("The methods, in teaching order", anchor="methods")
    home.methods()
    st.header("Which sampler when", anchor="guide")
    home.guide()
    st.header("Worked examples", anchor="gallery")
    home.gallery()
