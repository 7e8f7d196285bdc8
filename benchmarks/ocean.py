"""The synthetic weather that the benchmarks sail in."""

from pathlib import Path

from seaway.geo.grid import Region
from seaway.io.times import DAY
from seaway.weather.field import Field
from seaway.weather.sources.source import Source
from seaway.weather.sources.synthetic.writer import write_synthetic
from seaway.weather.variables import FIELDS


def make_fields(
    folder: Path,
    region: Region,
    departure: int,
    days: int,
    resolution_deg: float,
    seed: int = 2023,
    names: tuple[str, ...] = ("currents", "waves"),
) -> list[Field]:
    """Their files stay in the folder, as `currents.nc` and so on."""
    fields = []
    for name in names:
        steps = range(departure, departure + days * DAY + 1, FIELDS[name].copernicus_step_seconds)
        path = folder / f"{name}.nc"
        write_synthetic(name, region, steps, seed, resolution_deg, path)
        fields.append(Source(name, [str(path)]).prepare(region, departure, steps[-1]))
    return fields
