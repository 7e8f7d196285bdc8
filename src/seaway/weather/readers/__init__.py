"""Read a field from a weather file, whatever its format, names and axes."""
