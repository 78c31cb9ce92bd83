"""How far a result can be trusted: against other measures, missing edges and chance."""
