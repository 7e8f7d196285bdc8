from seaway.experiments.zermelo.problems import PROBLEMS

TIME_METHODS = study.methods if study.objective == "time" else study.methods[:1]


rule analytic_field:
    """The study's methods on one analytic field, against its known optimum."""
    input:
        sorted({compiled(method.method) for method in TIME_METHODS}),
    output:
        table=ZERMELO_TABLE,
        plot=ZERMELO_PLOT,
    log:
        "logs/zermelo/{problem}.log",
    wildcard_constraints:
        problem=one_of(PROBLEMS),
    params:
        methods=lambda w: [method.model_dump() for method in TIME_METHODS],
        code=[code_digest("seaway.experiments.zermelo.outputs"), *(route_code(m.method) for m in TIME_METHODS)],
    run:
        function = "seaway.experiments.zermelo.outputs:write_outputs"
        work(log, function, wildcards.problem, params.methods, *paths(output), alone=True)


rule zermelo:
    """All the analytic fields."""
    input:
        expand(ZERMELO_PLOT, problem=PROBLEMS),
    localrule: True
