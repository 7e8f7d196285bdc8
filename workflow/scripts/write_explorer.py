"""Write the study's explorer."""

from pathlib import Path

from seaway.analysis.explorer.study import write_explorer
from seaway.study.running import job_log

with job_log(snakemake.log[0]):
    page, folder = map(Path, snakemake.output)
    write_explorer(Path(snakemake.input[0]), snakemake.params.scope, page, folder)
