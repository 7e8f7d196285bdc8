from seaway.study.plan import ZERMELO_PLOT, ZERMELO_TABLE
from seaway.zermelo.problems import PROBLEMS


rule analytic_field:
    """The study's methods on one analytic field, against its known optimum."""
    input:
        expand(COMPILED, method=plan.methods),
    output:
        table=ZERMELO_TABLE,
        plot=ZERMELO_PLOT,
    log:
        "logs/zermelo/{problem}.log",
    wildcard_constraints:
        problem="|".join(PROBLEMS),
    params:
        methods=lambda w: [method.model_dump() for method in study.methods],
        code=[code_digest("seaway.zermelo.outputs"), *map(plan.code, plan.methods)],
    run:
        function = "seaway.zermelo.outputs:write_outputs"
        work(log, function, wildcards.problem, params.methods, *paths(output), alone=True)


rule zermelo:
    """All the analytic fields."""
    input:
        expand(ZERMELO_PLOT, problem=PROBLEMS),
    localrule: True
