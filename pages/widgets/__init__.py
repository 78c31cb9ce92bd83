"""Small controls that know no page."""
