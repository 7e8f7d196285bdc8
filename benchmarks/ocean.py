"""The synthetic weather that the benchmarks sail in."""

from pathlib import Path

from seaway.geo.grid import Region
from seaway.times import DAY
from seaway.weather.field import Field
from seaway.weather.fields import FIELDS
from seaway.weather.prepare import Source
from seaway.weather.synthetic.files import write_synthetic


def make_fields(
    folder: Path, region: Region, departure: int, days: int, resolution_deg: float, seed: int = 2023
) -> list[Field]:
    """Currents and waves, whose files stay in the folder as `currents.nc` and `waves.nc`."""
    fields = []
    for name, kind in FIELDS.items():
        steps = range(departure, departure + days * DAY + 1, kind.copernicus_step_seconds)
        path = folder / f"{name}.nc"
        write_synthetic(name, region, steps, seed, resolution_deg, path)
        fields.append(Source(name, [str(path)]).prepare(region, departure, steps[-1]))
    return fields
