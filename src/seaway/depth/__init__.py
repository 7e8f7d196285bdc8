"""The depth of the sea: users' grids or NOAA's, as least depths on the cells of the land raster."""
