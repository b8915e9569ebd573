"""The answers of the Trend and Compare groups pages, without Streamlit, so that the report can use them."""
