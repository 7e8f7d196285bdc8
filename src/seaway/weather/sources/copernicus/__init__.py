"""Weather from the Copernicus Marine Service: its datasets, and downloads that are checked."""
