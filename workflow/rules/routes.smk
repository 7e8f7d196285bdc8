COMPILED = "results/.compiled/{method}"


def compiled(method):
    """A user's own method needs the referee's kernels, which are the baseline's."""
    return COMPILED.format(method=method if method in METHODS else BASELINE)


def route_inputs(plan, wildcards):
    return [compiled(plan.methods[wildcards.method].method), *plan.tiles(Job(**wildcards))]


def results_of(plan, folder=ROUTES, **fixed):
    return [f"{folder}/{JOB.format(**job._asdict())}.json" for job in plan.jobs(**fixed)]


rule compile:
    """Compile a method's kernels once, before its jobs fan out."""
    input:
        lambda w: [] if w.method == BASELINE else compiled(BASELINE),
    output:
        touch(COMPILED),
    log:
        "logs/compile/{method}.log",
    wildcard_constraints:
        method=one_of(METHODS),
    priority: 1
    params:
        code=lambda w: route_code(w.method),
    run:
        work(log, "seaway.study.route_job:compile_method", wildcards.method)


rule route:
    """One method on one voyage, judged by the referee."""
    input:
        lambda w: route_inputs(plan, w),
    output:
        route=f"{ROUTES}/{JOB}.csv",
        result=f"{ROUTES}/{JOB}.json",
    log:
        f"logs/routes/{JOB}.log",
    params:
        order=lambda w: json.dumps(plan.order(Job(**w))),
    run:
        order = json.loads(params.order)
        alone = order["method"] not in METHODS
        work(log, "seaway.study.route_job:run_route_job", order, *paths(output), alone=alone)


rule routes:
    """Every route of the study, without the analyses."""
    input:
        lambda w: results_of(plan),
    localrule: True
