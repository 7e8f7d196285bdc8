rule summary:
    """A row for each route job."""
    input:
        results_of(),
    output:
        SUMMARY,
    log:
        "logs/summary.log",
    params:
        code=code_digest("seaway.analysis.summary"),
    run:
        work(log, "seaway.analysis.summary:write_summary", paths(input), *paths(output))


rule route_map:
    """One ODP's routes over the weather and the land."""
    input:
        results=lambda w: results_of(**w),
        tiles=lambda w: sorted({tile for job in plan.jobs(**w) for tile in plan.tiles(job)}),
    output:
        MAP,
    log:
        "logs/figures/routes/{forcing}/{odp}.log",
    params:
        code=code_digest("seaway.analysis.route_map"),
    run:
        work(log, "seaway.analysis.route_map:write_route_map", paths(input.results), *paths(output))
