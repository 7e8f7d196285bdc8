"""Weather for a single voyage, straight from source files, by the steps that the workflow takes."""

import tempfile
from collections.abc import Sequence
from pathlib import Path

from seaway.geo.grid import Region
from seaway.weather.field import Field
from seaway.weather.sources.files import scan
from seaway.weather.variables import MAX_GAP_CELLS, NO_HINTS, Hints


class Source:
    """The files of one field."""

    def __init__(self, name: str, patterns: Sequence[str], hints: Hints = NO_HINTS) -> None:
        self.name = name
        self.files, self.timeline, _, self._hints = scan(patterns, name, hints)

    def prepare(self, region: Region, departure: int, until: float) -> Field:
        from seaway.weather.cube import crop_sources
        from seaway.weather.tile_builder import write_tile

        window = self.timeline.window(departure, until)
        window.check(self.name, departure)
        files = {seconds: self.files[seconds] for seconds in self.timeline.within(window)}
        # A mapped file outlives its name, so nothing is left to clean up.
        with tempfile.TemporaryDirectory(prefix="seaway-", ignore_cleanup_errors=True) as folder:
            tile = Path(folder) / "tile.npy"
            with crop_sources(self.name, files, region, self._hints) as cube:
                write_tile(cube, tile, MAX_GAP_CELLS)
            return Field(self.name, [tile], window, departure)
