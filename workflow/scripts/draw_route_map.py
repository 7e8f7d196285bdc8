from pathlib import Path

from seaway.analysis.route_map import write_route_map
from seaway.study.logs import reported

with reported(snakemake.log[0]):
    write_route_map([Path(path) for path in snakemake.input.results], Path(snakemake.output[0]))
