"""The experiments of the paper, rerun, and those that test its claim about spread."""
