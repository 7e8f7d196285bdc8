"""Draw one ODP's routes."""

from pathlib import Path

from seaway.analysis.route_map import write_route_map
from seaway.study.running import job_log

with job_log(snakemake.log[0]):
    results = list(map(Path, snakemake.input.results))
    write_route_map(results, snakemake.params.methods, Path(snakemake.output[0]))
