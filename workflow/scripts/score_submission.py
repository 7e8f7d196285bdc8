"""Referee one entrant's routes."""

from pathlib import Path

from seaway.analysis.submissions import write_scores
from seaway.study.running import job_log

with job_log(snakemake.log[0]):
    (name, files), summary = snakemake.params.entry, Path(snakemake.input[0])
    write_scores(name, list(files), summary, snakemake.params.scope, Path(snakemake.output[0]))
