"""Write one analysis's tables and figure."""

from pathlib import Path

from seaway.analysis.outputs import write_analysis
from seaway.study.running import job_log

with job_log(snakemake.log[0]):
    params, output = snakemake.params, snakemake.output
    tables, figures = list(map(Path, output.tables)), list(map(Path, output.figures))
    write_analysis(params.name, Path(snakemake.input[0]), params.scope, tables, figures)
