import numpy as np
import xarray as xr

import made
from seaway.geo.grid import Region
from seaway.io.times import DAY, parse_time
from seaway.weather.sources.synthetic.writer import write_synthetic

ATLANTIC = Region(25, 60, -80, -10)


def ocean_of(folder, field, region=ATLANTIC, first="2023-01-01", days=2, seed=1, degrees=0.5):
    steps = [parse_time(first) + day * DAY for day in range(days)]
    write_synthetic(field, region, steps, seed, degrees, folder / "ocean.nc")
    return xr.load_dataset(folder / "ocean.nc")


def test_files_are_laid_out_as_copernicus_does_and_say_that_they_are_synthetic(tmp_path):
    currents, waves = ocean_of(tmp_path, "currents"), ocean_of(tmp_path, "waves")
    assert currents.uo.dims == ("time", "depth", "latitude", "longitude")
    assert waves.VMDR.dims == ("time", "latitude", "longitude")
    assert waves.time[0] == np.datetime64("2023-01-01")
    assert "synthetic" in currents.source and "synthetic" in waves.source
    nodes = np.stack(np.meshgrid(waves.latitude, waves.longitude, indexing="ij"), -1).astype(float)
    np.testing.assert_array_equal(
        waves.VHM0[0].isnull().values.ravel(), made.on_land(nodes.reshape(-1, 2))
    )


def test_regions_and_weeks_are_parts_of_one_ocean_that_the_seed_decides(tmp_path):
    for field in ("currents", "waves"):
        whole = ocean_of(tmp_path, field)
        part = ocean_of(tmp_path, field, Region(35, 45, -60, -40), "2023-01-02", days=1)
        xr.testing.assert_allclose(whole.sel(part.coords), part, atol=0.011)
        assert not whole.equals(ocean_of(tmp_path, field, seed=2))


def test_the_gulf_stream_runs_north_east(tmp_path):
    jet = ocean_of(tmp_path, "currents", days=60, degrees=1).sel(latitude=34, longitude=-76)
    assert jet.uo.mean() > 0.5 and jet.vo.mean() > 0.5


def test_storms_peak_in_each_hemispheres_winter(tmp_path):
    for region, winter, summer in (
        (Region(44, 54, -44, -20), "2023-01-01", "2023-07-01"),
        (Region(-54, -44, -24, 0), "2023-07-01", "2023-01-01"),
    ):
        rough, calm = (
            ocean_of(tmp_path, "waves", region, first, 45, degrees=1).VHM0
            for first in (winter, summer)
        )
        assert rough.mean() > 1.3 * calm.mean()
        assert rough.max() > 6 and rough.max() > calm.max()
