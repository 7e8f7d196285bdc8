from pathlib import Path

from seaway.geo.grid import Region
from seaway.study.logs import reported
from seaway.weather.synthetic.files import write_synthetic

with reported(snakemake.log[0]):
    params, path = snakemake.params, Path(snakemake.output[0])
    region = Region(*params.region)
    write_synthetic(snakemake.wildcards.field, region, params.steps, path=path, **params.ocean)
