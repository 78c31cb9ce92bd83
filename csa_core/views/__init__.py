"""Charts and drawings. Nothing here knows of Streamlit, so the report shares it."""
