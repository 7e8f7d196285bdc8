from seaway.analysis.catalogue import MODEL_STUDIES, PAIRED_SEEDS
from seaway.experiments.studies import paired_study

FITTED = [f"{MODELS}/{name}" for name in ("neural.npz", "physics_informed.npz", "fit.json")]
with refusing_bad_input():
    LOG_CONTENT = study.sensor_log and file_digest(Path(study.sensor_log))
paired = plan.within(paired_study(study))


rule simulated_log:
    """A sensor log, for a study that names none."""
    output:
        SIMULATED_LOG,
    log:
        "logs/simulated_log.log",
    params:
        code=code_digest("seaway.ship.sensor_log"),
    run:
        work(log, "seaway.ship.sensor_log:write_simulated_log", *paths(output))


rule fit:
    """The two learned power models."""
    input:
        ancient(study.sensor_log) if study.sensor_log else SIMULATED_LOG,
    output:
        FITTED,
    log:
        "logs/fit.log",
    params:
        content=LOG_CONTENT,
        ship=SCOPE["ship"],
        code=code_digest("seaway.ship.fit"),
    run:
        work(log, "seaway.ship.fit:fit", *paths(input), Ship(**params.ship), Path(MODELS))


for analysis in MODEL_STUDIES:

    rule:
        name:
            analysis.name
        input:
            FITTED,
        output:
            tables=shown(tables_of(analysis), analysis.title),
            figures=shown(figures_of(analysis), analysis.title),
        log:
            f"logs/analyses/{analysis.name}.log",
        params:
            scope={"ship": SCOPE["ship"], "models": MODELS},
            caption=analysis.caption,
            code=code_digest("seaway.analysis.outputs", analysis.module),
        run:
            outputs = paths(output.tables), paths(output.figures)
            work(log, "seaway.analysis.outputs:write_model_study", rule, params.scope, *outputs)


if study.objective == "fuel":

    use rule route as paired_route with:
        input:
            lambda w: route_inputs(paired, w),
        output:
            route=f"{PAIRED_ROUTES}/{JOB}.csv",
            result=f"{PAIRED_ROUTES}/{JOB}.json",
        log:
            f"logs/paired_seeds/{JOB}.log",
        wildcard_constraints:
            method=one_of(paired.methods),
        params:
            order=lambda w: json.dumps(paired.order(Job(**w))),

    use rule summary as paired_summary with:
        input:
            lambda w: results_of(paired, PAIRED_ROUTES),
        output:
            PAIRED_SUMMARY,
        log:
            "logs/paired_seeds/summary.log",

    use rule astar_sweep as paired_seeds with:
        input:
            summary=PAIRED_SUMMARY,
        output:
            tables=shown(tables_of(PAIRED_SEEDS), PAIRED_SEEDS.title),
            figures=shown(figures_of(PAIRED_SEEDS), PAIRED_SEEDS.title),
        log:
            "logs/analyses/paired_seeds.log",
        params:
            name=PAIRED_SEEDS.name,
            scope=SCOPE | {"routes": PAIRED_ROUTES, "methods": list(FUEL_METHODS)},
            caption=PAIRED_SEEDS.caption,
            code=code_digest("seaway.analysis.outputs", PAIRED_SEEDS.module),
