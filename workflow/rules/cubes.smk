def step_files(wildcards):
    return plan.step_files(wildcards.field, wildcards.region, wildcards.week)


rule cube:
    """One field, cropped to a region and a week, as chunked Zarr."""
    input:
        lambda w: sorted(set(step_files(w).values())),
    output:
        directory(CUBE),
    log:
        "logs/cubes/{field}/{region}/{week}.log",
    params:
        files=lambda w: list(step_files(w).items()),
        region=lambda w: tuple(plan.regions[w.region]),
        code=code_digest("seaway.weather.cube"),
    script:
        "../scripts/build_cube.py"
