from pathlib import Path

from seaway.geo.grid import Region
from seaway.study.logs import reported
from seaway.weather.cube import write_cube

with reported(snakemake.log[0]):
    files = {seconds: Path(path) for seconds, path in snakemake.params.files}
    region = Region(*snakemake.params.region)
    write_cube(snakemake.wildcards.field, files, region, Path(snakemake.output[0]))
