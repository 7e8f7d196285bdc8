"""A plain NumPy and SciPy referee: the tests' oracle and the benchmark's baseline.

It shares no code with Seaway. It reads NetCDF itself, interpolates with the papers' 16 monomial
coefficients, works out the wave loss from the formula, and takes courses from spherical
trigonometry. It is vectorised over a batch of routes.
"""

import numpy as np
import xarray as xr
from scipy.ndimage import distance_transform_edt

RADIUS = 6_371_000.0
KNOT = 1852 / 3600
W = np.linalg.inv(np.vander([-1.0, 0.0, 1.0, 2.0], increasing=True))
M = np.kron(W, W)
PAD = 6


class Weather:
    """Copernicus files on ascending, even axes, with their gaps filled."""

    def __init__(self, paths, names, departure, **crop):
        parts = [xr.open_dataset(path)[list(names)].sel(**crop) for path in sorted(paths)]
        data = xr.concat(parts, "time")
        data = data.isel(depth=0) if "depth" in data.dims else data
        self.seconds = (data.time.values - np.datetime64(departure)) / np.timedelta64(1, "s")
        lats, lons = (data[axis].values.astype(float) for axis in ("latitude", "longitude"))
        self.step = np.array([(axis[-1] - axis[0]) / (len(axis) - 1) for axis in (lats, lons)])
        self.corner = np.array([lats[0], lons[0]]) - PAD * self.step
        steps = []
        for a, b in zip(*(data[name].values for name in names), strict=True):
            parts = [a, np.sin(np.radians(b)), np.cos(np.radians(b))] if "VMDR" in names else [a, b]
            nodes = np.stack([np.pad(p, PAD, constant_values=np.nan) for p in parts], -1)
            missing = np.isnan(nodes).any(-1)
            nearest = distance_transform_edt(missing, return_distances=False, return_indices=True)
            steps.append(nodes[tuple(nearest)].astype(np.float32))
        if len(steps) == 1:
            steps, self.seconds = steps * 2, np.array([0.0, 1e9])
        self.nodes = np.stack(steps)

    def around(self, positions, seconds):
        """A function of time for these positions, exact in the time step that holds `seconds`."""
        offset = positions - self.corner
        offset[:, 1] %= 360
        cell, fraction = np.divmod(offset / self.step, 1.0)
        k = (np.searchsorted(self.seconds, seconds, "right") - 1).clip(0, len(self.seconds) - 2)
        _, rows, columns, components = self.nodes.shape
        first = (k * rows + cell[:, 0].astype(int) - 1) * columns + cell[:, 1].astype(int) - 1
        stencil = np.add.outer(np.arange(4) * columns, np.arange(4)).ravel()
        index = first[:, None, None] + np.add.outer([0, rows * columns], stencil)
        nodes = self.nodes.reshape(-1, components).take(index, axis=0)
        y, x = (np.vander(fraction[:, axis], 4, increasing=True) for axis in (0, 1))
        monomials = (y[:, :, None] * x[:, None, :]).reshape(-1, 16)
        values = ((monomials @ M)[:, None, None, :] @ nodes)[:, :, 0]
        start = self.seconds[k]
        rate = (values[:, 1] - values[:, 0]) / (self.seconds[k + 1] - start)[:, None]
        return lambda t: values[:, 0] + rate * (t - start)[:, None]


def loss_percent(speed, height, theta, model="paper"):
    kappa = {"paper": 2.68, "thesis": 3.83, "authors_code": 3.2 / 0.836}[model]
    bn = np.minimum((kappa * np.maximum(height, 0)) ** (2 / 3), 8)
    froude = speed / np.sqrt(9.81 * 220)
    if model == "authors_code":
        c_u = (0.7 * bn + bn**6.5) / (22 * 36500 ** (2 / 3))
        b = 0.06 * (1 + np.sin(1.205 * theta) - np.cos(1.205 * theta)) / (1 + np.sqrt(2))
    else:
        c_u = 0.7 * bn + bn**6.5 / (22 * 36500 ** (2 / 3))
        b = (1 + np.sin(1.2 * theta) - np.cos(1.2 * theta)) / 40
    half = np.sin(theta / 2)
    c_beta = (2 - 1.6 * half - b * (bn - 6 * half ** (2 / 3) - 2) ** 2) / 2
    return np.clip(c_beta * c_u * (2.2 - 2.5 * froude - 9.7 * froude**2), 0, 90)


def distance(a, b):
    (lat1, lon1), (lat2, lon2) = (
        np.radians(np.moveaxis(a, -1, 0)),
        np.radians(np.moveaxis(b, -1, 0)),
    )
    h = (
        np.sin((lat2 - lat1) / 2) ** 2
        + np.cos(lat1) * np.cos(lat2) * np.sin((lon2 - lon1) / 2) ** 2
    )
    return 2 * RADIUS * np.arcsin(np.sqrt(h))


def bearing(a, b):
    (lat1, lon1), (lat2, lon2) = (
        np.radians(np.moveaxis(a, -1, 0)),
        np.radians(np.moveaxis(b, -1, 0)),
    )
    north = np.cos(lat1) * np.sin(lat2) - np.sin(lat1) * np.cos(lat2) * np.cos(lon2 - lon1)
    return np.arctan2(np.sin(lon2 - lon1) * np.cos(lat2), north)


def split(track, metres):
    """Points along the track, at most this far apart."""
    track = np.asarray(track, float)[:, :2]
    points = [track[:1]]
    for a, b in zip(track[:-1], track[1:], strict=True):  # noqa: RUF007
        length, course = distance(a, b), bearing(a, b)
        angle = np.linspace(0, length / RADIUS, int(np.ceil(length / metres)) + 1)[1:]
        lat1 = np.radians(a[0])
        lat = np.arcsin(
            np.sin(lat1) * np.cos(angle) + np.cos(lat1) * np.sin(angle) * np.cos(course)
        )
        turn = np.arctan2(
            np.sin(course) * np.sin(angle) * np.cos(lat1),
            np.cos(angle) - np.sin(lat1) * np.sin(lat),
        )
        points.append(
            np.column_stack([np.degrees(lat), (a[1] + np.degrees(turn) + 180) % 360 - 180])
        )
    return np.vstack(points)


def ground_speed(speed, course, current, wave, model):
    if wave is not None:
        theta = np.abs((np.arctan2(wave[:, 1], wave[:, 2]) - course + np.pi) % (2 * np.pi) - np.pi)
        speed = speed * (1 - loss_percent(speed, wave[:, 0], theta, model) / 100)
    if current is None:
        return speed
    east, north = np.sin(course), np.cos(course)
    along = current[:, 0] * east + current[:, 1] * north
    across = current[:, 0] * north - current[:, 1] * east
    return np.maximum(along + np.sqrt(np.maximum(speed**2 - across**2, 0)), 0.2 * speed)


def batch_hours(tracks, knots, currents=None, waves=None, model="paper"):
    """Hours for each of (routes, waypoints, 2) tracks, taking each leg in one step."""
    tracks, speed = np.swapaxes(np.asarray(tracks, float), 0, 1), knots * KNOT
    metres = distance(tracks[:-1], tracks[1:])
    leaving, arriving = bearing(tracks[:-1], tracks[1:]), bearing(tracks[1:], tracks[:-1]) + np.pi

    def weather_near(positions, seconds):
        fields = [field and field.around(positions, seconds) for field in (currents, waves)]
        return lambda t: [field and field(t) for field in fields]

    now = np.zeros(tracks.shape[1])
    weather = weather_near(tracks[0], now)(now)
    for k in range(len(metres)):
        first = ground_speed(speed, leaving[k], *weather, model)
        arrival = now + metres[k] / first
        ahead = weather_near(tracks[k + 1], arrival)
        for _ in range(2):
            weather = ahead(arrival)
            arrival = now + 2 * metres[k] / (
                first + ground_speed(speed, arriving[k], *weather, model)
            )
        now = arrival
    return now / 3600


def converged_hours(track, knots, currents=None, waves=None, model="paper", metres=1000.0):
    return batch_hours([split(track, metres)], knots, currents, waves, model)[0]
