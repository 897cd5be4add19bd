"""The stated limits. Within them, every sum in the compiled kernels fits in 64 bits."""

MAX_PI = 10**12
MAX_SWEEP_NODES = 32
MAX_SEARCH_NODES = 200
MAX_NODES = 5000
