"""Run the study's methods on one analytic field."""

from pathlib import Path

from seaway.experiments.zermelo.outputs import write_outputs
from seaway.study.running import job_log

with job_log(snakemake.log[0]):
    table, plot = map(Path, snakemake.output)
    write_outputs(snakemake.wildcards.problem, snakemake.params.methods, table, plot)
