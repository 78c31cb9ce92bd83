"""From rows and cells, in text or in a sheet, to edges and node attributes."""
