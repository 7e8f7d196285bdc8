rule tile:
    """Gap-filled interpolation coefficients for one field, region and week."""
    input:
        CUBE,
    output:
        TILE,
    log:
        "logs/tiles/{field}/{region}/{week}.log",
    params:
        max_gap_cells=study.weather.max_gap_cells,
        code=code_digest("seaway.weather.tile_builder"),
    run:
        work(log, "seaway.weather.tile_builder:tile_cube", *paths(input + output), params.max_gap_cells)
