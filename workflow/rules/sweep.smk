from seaway.analysis.catalogue import SWEEP
from seaway.experiments.studies import sweep_study

sweep = plan.within(sweep_study(study))


use rule route as sweep_route with:
    input:
        lambda w: route_inputs(sweep, w),
    output:
        route=f"{SWEEP_ROUTES}/{JOB}.csv",
        result=f"{SWEEP_ROUTES}/{JOB}.json",
    log:
        f"logs/astar_sweep/{JOB}.log",
    wildcard_constraints:
        method=one_of(sweep.methods),
    params:
        order=lambda w: json.dumps(sweep.order(Job(**w))),


use rule summary as sweep_summary with:
    input:
        lambda w: results_of(sweep, SWEEP_ROUTES),
    output:
        SWEEP_SUMMARY,
    log:
        "logs/astar_sweep/summary.log",


rule astar_sweep:
    """A* at 27 settings, with and without FMS, on the first departure of each ODP and speed."""
    input:
        summary=SWEEP_SUMMARY,
        tiles=lambda w: sweep.all_tiles(),
    output:
        tables=shown(tables_of(SWEEP), SWEEP.title),
        figures=shown(figures_of(SWEEP), SWEEP.title),
    log:
        "logs/analyses/astar_sweep.log",
    params:
        name=SWEEP.name,
        scope=SCOPE | {"routes": SWEEP_ROUTES, "methods": list(METHODS)},
        caption=SWEEP.caption,
        code=code_digest("seaway.analysis.outputs", SWEEP.module),
    run:
        analyse(params.name, input, output, params, log)
