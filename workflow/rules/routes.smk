from seaway.methods.registry import BASELINE, METHODS

COMPILED = "results/.compiled/{method}"


def results_of(**fixed):
    return [ROUTE.format(**job._asdict()) + ".json" for job in plan.jobs(**fixed)]


rule compile:
    """Compile a method's kernels once, before its jobs fan out."""
    input:
        lambda w: [] if w.method == BASELINE else COMPILED.format(method=BASELINE),
    output:
        touch(COMPILED),
    log:
        "logs/compile/{method}.log",
    priority: 1
    params:
        method=lambda w: plan.methods[w.method].method,
        code=lambda w: plan.code(w.method),
    run:
        work(log, "seaway.study.route_job:compile_method", params.method)


rule route:
    """One method on one voyage, judged by the referee."""
    input:
        COMPILED,
        lambda w: plan.tiles(Job(**w)),
    output:
        route=ROUTE + ".csv",
        result=ROUTE + ".json",
    log:
        "logs/routes/{forcing}/{odp}/{departure}/{speed}/{method}.log",
    params:
        order=lambda w: json.dumps(plan.order(Job(**w))),
    run:
        order = json.loads(params.order)
        alone = order["method"] not in METHODS
        work(log, "seaway.study.route_job:run_route_job", order, *paths(output), alone=alone)


rule routes:
    """Every route of the study, without the analyses."""
    input:
        results_of(),
    localrule: True
