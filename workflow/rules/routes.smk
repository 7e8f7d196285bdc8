COMPILED = "results/.compiled/{method}"
COMPILED_FUEL = "results/.compiled/fuel"


def compiled(method):
    """A user's own method needs the referee's kernels, which are the baseline's."""
    return COMPILED.format(method=method if method in METHODS else BASELINE)


def route_inputs(plan, wildcards):
    kernels = (
        compiled(plan.methods[wildcards.method].method)
        if study.objective == "time"
        else COMPILED_FUEL
    )
    return [kernels, *plan.tiles(Job(**wildcards))]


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


rule compile_fuel:
    input:
        compiled(BASELINE),
    output:
        touch(COMPILED_FUEL),
    log:
        "logs/compile/fuel.log",
    priority: 1
    params:
        code=code_digest("seaway.study.fuel_job"),
    run:
        work(log, "seaway.study.fuel_job:compile_fuel_methods")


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
        function = "fuel_job:run_fuel_job" if "engine" in order else "route_job:run_route_job"
        alone = order["method"] not in BUILT_IN
        work(log, f"seaway.study.{function}", order, *paths(output), alone=alone)


rule routes:
    """Every route of the study, without the analyses."""
    input:
        lambda w: results_of(plan),
    localrule: True
