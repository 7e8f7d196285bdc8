"""Synthetic GRIB, written by ecCodes."""

import eccodes
import numpy as np


def parameter(code):
    """Keys for a number of GRIB 1, such as 49, or for one of GRIB 2, such as "10.1.2"."""
    if isinstance(code, int):
        return {"table2Version": 2, "indicatorOfParameter": code}
    names = "discipline", "parameterCategory", "parameterNumber"
    return dict(zip(names, map(int, code.split(".")), strict=True))


def message(code, values, lats, lons, hours=0, run="2023-01-01T00", **keys):
    """`values` are by latitude and longitude, in the order in which they are to be stored."""
    handle = eccodes.codes_grib_new_from_samples(
        f"regular_ll_sfc_grib{1 if isinstance(code, int) else 2}"
    )
    grid = {"Ni": len(lons), "Nj": len(lats), "jScansPositively": int(lats[1] > lats[0])}
    grid["iScansNegatively"] = int(lons[1] < lons[0])
    for end, k in (("First", 0), ("Last", -1)):
        grid[f"latitudeOf{end}GridPointInDegrees"] = float(lats[k])
        grid[f"longitudeOf{end}GridPointInDegrees"] = float(lons[k] % 360)
    grid["iDirectionIncrementInDegrees"] = float(abs(lons[1] - lons[0]))
    grid["jDirectionIncrementInDegrees"] = float(abs(lats[1] - lats[0]))
    when = {"dataDate": int(run[:10].replace("-", "")), "dataTime": 100 * int(run[11:13])}
    plain = {"centre": 7, **parameter(code), **grid, **when, "step": hours, "bitsPerValue": 16}
    for key, value in (plain | keys).items():
        eccodes.codes_set(handle, key, value)
    values = np.broadcast_to(values, (len(lats), len(lons))).astype(float)
    if np.isnan(values).any():
        eccodes.codes_set(handle, "bitmapPresent", 1)
    stored = values.T if keys.get("jPointsAreConsecutive") else values
    eccodes.codes_set_values(handle, np.nan_to_num(stored, nan=9999).ravel())
    content = eccodes.codes_get_message(handle)
    eccodes.codes_release(handle)
    return content


def saved(path, *messages):
    path.write_bytes(b"".join(messages))
    return path
