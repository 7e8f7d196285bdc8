def step_files(wildcards):
    return plan.step_files(wildcards.field, wildcards.region, wildcards.week)


def source_files(wildcards):
    """A user's files count by content, since a copy may keep an old date or a touch set a new one."""
    files = sorted(set(step_files(wildcards).values()))
    return ancient(files) if study.weather.sources[wildcards.field].files else files


rule cube:
    """One field, cropped to a region and a week, as chunked Zarr."""
    input:
        source_files,
    output:
        directory(CUBE),
    log:
        "logs/cubes/{field}/{region}/{week}.log",
    params:
        files=lambda w: list(step_files(w).items()),
        content=lambda w: plan.fingerprints(w.field, w.week),
        region=lambda w: tuple(plan.regions[w.region]),
        code=code_digest("seaway.weather.cube"),
    run:
        files = {seconds: Path(file) for seconds, file in params.files}
        region = Region(*params.region)
        work(log, "seaway.weather.cube:write_cube", wildcards.field, files, region, *paths(output))
