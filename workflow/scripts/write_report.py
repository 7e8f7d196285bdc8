"""Write the study's report."""

from pathlib import Path

from seaway.analysis.report import write_report
from seaway.study.running import job_log

with job_log(snakemake.log[0]):
    summary, params = Path(snakemake.input[0]), snakemake.params
    write_report(summary, params.scope, params.contents, Path(snakemake.output[0]))
