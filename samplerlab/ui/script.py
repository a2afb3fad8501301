"""What Streamlit runs for every page."""


def main() -> None:
    import streamlit as st

    from samplerlab.catalog import METHODS
    from samplerlab.server import workers
    from samplerlab.server.desk import HOME
    from samplerlab.server.visit import Visit
    from samplerlab.ui import header, home, method_page

    pages = [header.page_of(route) for route in (HOME, *METHODS)]
    route = st.navigation(pages, position="hidden").url_path
    if route == HOME:
        home.follow_example_link()
    if "visit" not in st.session_state:
        st.session_state["visit"] = Visit(workers.pool())
    visit: Visit = st.session_state["visit"]
    # After that the browser keeps the address, and what Streamlit reports of it is out of date.
    if route != visit.desk.route and not visit.has_just_left(route):
        visit.open(route, st.query_params.to_dict())
    if route != (there := visit.desk.route or HOME):  # A lesson has led to another page.
        st.switch_page(header.page_of(there), query_params=visit.desk.link)
    (home if route == HOME else method_page).draw(visit)


# Streamlit makes this the main module, which every new worker process then imports.
if __name__ == "__main__":
    main()
