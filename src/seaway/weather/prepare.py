"""Weather for a single voyage, straight from its files, by the steps that the workflow takes."""

from pathlib import Path

from seaway.geo.grid import Region
from seaway.weather.field import FieldTiles
from seaway.weather.sources.files import FileSource
from seaway.weather.variables import MAX_GAP_CELLS


def prepare_field(
    source: FileSource, region: Region, departure: int, until: float, folder: Path
) -> FieldTiles:
    """Write one tile into the folder. Raises `out_of_data` if the files miss the departure."""
    from seaway.weather.cube import crop_sources
    from seaway.weather.tile_builder import write_tile

    window, tile = source.timeline.window(departure, until), folder / f"{source.name}.npy"
    window.check(source.name, departure)
    files = {seconds: source.paths[seconds] for seconds in source.timeline.within(window)}
    with crop_sources(source.name, files, region, source.hints) as cube:
        write_tile(cube, tile, MAX_GAP_CELLS)
    return FieldTiles(window, [str(tile)])
