"""The cache of compiled kernels and stored results, and the digests that keep it current."""
