"""One synthetic sea as formulas, and what Seaway reads from files that hold it."""

import numpy as np
import xarray as xr

import made
from seaway.geo.grid import Region
from seaway.weather.cube import crop_sources
from seaway.weather.sources.files import FileSource
from seaway.weather.variables import checked_hints

EAST, NORTH = made.ripples(1, 0.8, degrees=4), made.ripples(2, 0.8, degrees=4)
HOURS = [0, 6, 12]
LATS, LONS = np.arange(30, 40.01, 0.25), np.arange(-154, -141.99, 0.25)
BOX = Region(33, 37, -151, -145)


def currents(hours=HOURS, lats=LATS, lons=LONS):
    return made.currents(EAST, NORTH, hours, lats, lons)


def read(field, files, region=BOX, **hints):
    """The cube within the region, with the source's notes as an attribute."""
    source = FileSource(field, [str(files)], checked_hints(field, **hints))
    with crop_sources(field, source.paths, region, source.hints, source.outlines) as cube:
        cube = cube.load().sel(latitude=slice(*region[:2]), longitude=slice(*region[2:]))
    return cube.assign_attrs(notes=" ".join(source.notes))


def hours_of(cube):
    return ((cube.time - np.datetime64(made.START)) / np.timedelta64(1, "h")).values.tolist()


def error_of(cube, first=EAST, second=NORTH):
    """The largest difference from the formulas, at the cube's own nodes. NaN if one is missing."""
    truth = made.currents(
        first, second, hours_of(cube), cube.latitude.values, cube.longitude.values
    )
    assert cube.sizes["latitude"] > 4 and cube.sizes["longitude"] > 4
    return np.abs(cube.to_array().values - truth.to_array().values).max()


def described(data, **attrs):
    """Gives the variables these attributes, with u and v, or x and y, in place of # and @."""
    parts = zip(data.items(), ("ux", "vy"), strict=True)
    return xr.Dataset(
        {
            name: part.assign_attrs(
                {key: text.replace("#", a).replace("@", b) for key, text in attrs.items()}
            )
            for (name, part), (a, b) in parts
        }
    )
