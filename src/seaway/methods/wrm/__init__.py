"""WRM and WRM-RS (Grandcolas 2024): the track, the power of each leg and the start, together."""
