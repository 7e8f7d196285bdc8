rule synthetic:
    """A week of the synthetic ocean in one region, as a Copernicus file would hold it."""
    output:
        SYNTHETIC,
    log:
        "logs/synthetic/{field}/{region}/{week}.log",
    params:
        region=lambda w: tuple(plan.regions[w.region]),
        steps=lambda w: list(plan.supplies[w.field].files(w.region, w.week)),
        ocean=lambda w: study.weather.sources[w.field].synthetic.model_dump(),
        code=code_digest("seaway.weather.sources.synthetic.writer"),
    run:
        work(
            log,
            "seaway.weather.sources.synthetic.writer:write_synthetic",
            wildcards.field,
            Region(*params.region),
            params.steps,
            params.ocean["seed"],
            params.ocean["resolution_deg"],
            *paths(output),
        )
