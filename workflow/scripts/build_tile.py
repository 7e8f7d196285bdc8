from pathlib import Path

from seaway.study.logs import reported
from seaway.weather.cube import open_cube
from seaway.weather.tiling import write_tile

with reported(snakemake.log[0]):
    cube = open_cube(Path(snakemake.input[0]))
    write_tile(cube, Path(snakemake.output[0]), snakemake.params.max_gap_cells)
