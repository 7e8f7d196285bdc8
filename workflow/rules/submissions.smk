from seaway.study.scope import submitted_files

ENTRANTS = {path_label(name): name for name in study.submissions}
with refusing_bad_input():
    SUBMITTED = {
        label: submitted_files(study.submissions[name]) for label, name in ENTRANTS.items()
    }


rule score_submission:
    """Referee one entrant's routes. Like weather files, they count by their content."""
    input:
        SUMMARY,
        plan.all_tiles(forcing=study.main_forcing),
    output:
        SCORES,
    log:
        "logs/submissions/{entrant}.log",
    wildcard_constraints:
        entrant=one_of(ENTRANTS),
    params:
        files=lambda w: ascii(SUBMITTED[w.entrant]),
        scope=SCOPE,
        code=code_digest("seaway.analysis.submissions"),
    run:
        entry = ENTRANTS[wildcards.entrant], paths(SUBMITTED[wildcards.entrant])
        function = "seaway.analysis.submissions:write_scores"
        work(log, function, *entry, Path(SUMMARY), params.scope, *paths(output))
