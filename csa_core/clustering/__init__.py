"""Triangles, LCC and the residual graph, on bare CSR arrays."""
