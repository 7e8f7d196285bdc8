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
    script:
        "../scripts/write_summary.py"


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
    script:
        "../scripts/draw_route_map.py"
