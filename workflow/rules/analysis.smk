from seaway.analysis.catalogue import ANALYSES, CHAPTER, REPORT_TEMPLATE
from seaway.study.scope import left_out, scope_of, score_tables

SOURCES = TABLE.format(name="sources")
LEFT_OUT = left_out(study)
INCLUDED = [a for a in CHAPTER if a.name not in LEFT_OUT and study.objective in a.objectives]
REPORTED = [*INCLUDED, *map(ANALYSES.get, study.studies)]
SCOPE = scope_of(study)


def tables_of(analysis):
    return [TABLE.format(name=name) for name in analysis.tables]


def figures_of(analysis):
    return [FIGURE.format(name=analysis.name) + kind for kind in (".png", ".pdf")]


def shown(files, category):
    """For `snakemake --report`, which takes the caption from the rule's params."""
    return [report(file, caption="../report/caption.rst", category=category) for file in files]


def analyse(name, input, output, params, log):
    arguments = Path(input.summary), params.scope, paths(output.tables), paths(output.figures)
    work(log, "seaway.analysis.outputs:write_analysis", name, *arguments)


rule summary:
    """A row for each route job."""
    input:
        results_of(plan),
    output:
        SUMMARY,
        SOURCES,
    log:
        "logs/summary.log",
    params:
        code=code_digest("seaway.analysis.summary"),
    run:
        work(log, "seaway.analysis.summary:write_summary", paths(input), *paths(output))


rule route_map:
    """One ODP's routes over the weather and the land."""
    input:
        results=lambda w: results_of(plan, **w),
        tiles=lambda w: plan.all_tiles(**w),
    output:
        report(MAP, category="Maps", labels={"forcing": "{forcing}", "ODP": "{odp}"}),
    log:
        "logs/figures/routes/{forcing}/{odp}.log",
    params:
        # Only a method of the user's own takes its colour from its place among the others.
        methods=lambda w: [
            name for name in plan.methods if name not in BUILT_IN or name in plan.under(w.forcing)
        ],
        code=code_digest("seaway.analysis.route_map"),
    run:
        function = "seaway.analysis.route_map:write_route_map"
        work(log, function, paths(input.results), params.methods, *paths(output))


for analysis in INCLUDED:
    scores = score_tables(study) if "submissions" in analysis.needs else []

    rule:
        name:
            analysis.name
        input:
            summary=SUMMARY,
            scores=scores,
            tiles=plan.all_tiles(forcing=study.main_forcing) if analysis.reads_weather else [],
        output:
            tables=shown(tables_of(analysis), analysis.title),
            figures=shown(figures_of(analysis), analysis.title),
        log:
            f"logs/analyses/{analysis.name}.log",
        params:
            scope=SCOPE | {"scores": scores},
            caption=analysis.caption,
            code=code_digest("seaway.analysis.outputs", analysis.module),
        run:
            analyse(rule, input, output, params, log)


rule report:
    """One page with every analysis, the failures and the sources."""
    input:
        SUMMARY,
        SOURCES,
        [tables_of(analysis) + figures_of(analysis) for analysis in REPORTED],
        expand(MAP, forcing=study.main_forcing, odp=plan.labels["odp"]),
    output:
        REPORT,
    log:
        "logs/report.log",
    params:
        scope=SCOPE,
        contents=lambda w: {
            "analyses": [analysis.name for analysis in REPORTED],
            "left_out": LEFT_OUT,
            "config": config_text(config),
            "code": code_digest(*BUILT_IN.values(), "seaway.study.fuel_job"),
        },
        code=[code_digest("seaway.analysis.report"), file_digest(REPORT_TEMPLATE)],
    run:
        function = "seaway.analysis.report:write_report"
        work(log, function, Path(SUMMARY), params.scope, params.contents, *paths(output))
