"""Source files to cubes, cubes to tiles, and the sampler that reads tiles."""
