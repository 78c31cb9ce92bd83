"""How engine code runs: compiled kernels, progress, cancelling, threads, argument checks."""
