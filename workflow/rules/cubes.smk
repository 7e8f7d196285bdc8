def step_files(wildcards):
    return plan.supplies[wildcards.field].files(wildcards.region, wildcards.week)


def source_files(wildcards):
    """Given files count by content, since a copy may keep an old date or a touch set a new one."""
    is_given = plan.supplies[wildcards.field].is_given
    files = sorted(set(step_files(wildcards).values()))
    return [ancient(file) if is_given(file) else file for file in files]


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
        content=lambda w: plan.supplies[w.field].content(w.region, w.week),
        hints=lambda w: tuple(plan.supplies[w.field].hints),
        region=lambda w: tuple(plan.regions[w.region]),
        code=code_digest("seaway.weather.cube"),
    run:
        files = {seconds: Path(file) for seconds, file in params.files}
        arguments = files, Region(*params.region), *paths(output), Hints(*params.hints)
        work(log, "seaway.weather.cube:write_cube", wildcards.field, *arguments)
