"""What is measured on a network, on bare CSR arrays: triangles, LCC, loss, components, paths."""
