"""Gather the results of route jobs into one table."""

from pathlib import Path

from seaway.analysis.summary import write_summary
from seaway.study.running import job_log

with job_log(snakemake.log[0]):
    write_summary(map(Path, snakemake.input), *map(Path, snakemake.output))
