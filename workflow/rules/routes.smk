from seaway.methods.registry import BASELINE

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
    script:
        "../scripts/compile_method.py"


# A shell job starts several times faster than a script job, and a study has thousands of these.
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
    shell:
        "{sys.executable:q} -m seaway.study.route_job {params.order:q} {output:q} >{log:q} 2>&1"


rule routes:
    """Every route of the study, without the analyses."""
    input:
        results_of(),
    localrule: True
