"""Results as files: tables, graph files, the report and the saved analysis."""
