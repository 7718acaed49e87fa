"""The dashboard. Start it with `mdgvrp app` or `streamlit run app.py`."""

from pages.parts.navigation import current_page

current_page().run()
