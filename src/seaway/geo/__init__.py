"""The sphere, the coast, ports and the shortest passage between two places."""
