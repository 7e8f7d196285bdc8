"""What becomes of a voyage: a valid route and its figures, or the reason why there is none."""

import pkgutil
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any, cast

import numpy as np

from seaway.errors import InputError, Status, VoyageError, WeatherTooShortError
from seaway.geo.tracks import Track
from seaway.io.files import PathLike
from seaway.io.times import HOUR, iso_time
from seaway.routing.route_files import FOR_NAVIGATION, MAP, PAGE, check_format, write_route
from seaway.routing.route_table import route_columns
from seaway.routing.thinning import thinned
from seaway.sailing.route import NO_ROUTE, Route
from seaway.ship.hazards import HAZARDS
from seaway.ship.model import Engine
from seaway.solver.job import Job

if TYPE_CHECKING:
    import pandas
    from matplotlib.figure import Figure

RESULT_FORMAT = 1
FIGURES = (
    "hours",
    "km",
    "baseline_hours",
    "gain_percent",
    "compute_seconds",
    "overpowered_hours",
    "baseline_overpowered_hours",
)
REPLAY_FIGURES = "hindsight_hours", "regret_percent", "replans", "arrival_spread_hours"
FUEL_REPLAY_FIGURES = "hindsight_energy_kwh", "late_hours"
OPTIONAL_FIGURES = (
    *("least_depth_m", "waited_hours", *HAZARDS),
    *("land_km", "recorded_hours", "best_hours", "saving_percent"),
    *REPLAY_FIGURES,
    *FUEL_REPLAY_FIGURES,
)
"""Those that only some voyages have."""
FUEL_FIGURES = "energy_kwh", "baseline_energy_kwh", "fuel_tonnes", "co2_tonnes"
FUEL_TIMES = "start", "arrival"


def _figure(route: str, name: str) -> float | None:
    """A property that gives a figure of the route or of the baseline, or None without one."""
    return cast(Any, property(lambda result: getattr(getattr(result, route), name, None)))


def _optional(name: str) -> float | None:
    return cast(Any, property(lambda result: result._figures.get(name)))


def _display(name: str) -> Any:
    """By name, since a route job must neither load Matplotlib nor rerun when a picture changes."""
    return pkgutil.resolve_name(f"seaway.analysis.{name}")


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Result:
    """What `route`, `score`, `replay` and `SavedStudy.route` return.

    Each key of a result in docs/formats.md is an attribute, and a figure that does not apply is
    None. A notebook shows a result as a table and a map.
    """

    status: Status = "ok"
    """"ok", or the kind of failure, such as "no_route" or "out_of_data"."""
    reason: str = ""
    """Why there is no valid route. It is empty if there is one."""
    compute_seconds: float | None = None
    """The CPU time of the method and of refereeing its route."""
    synthetic: bool = False
    """Whether any of the weather was synthetic."""
    notes: Sequence[str] = ()
    """What the user should know, such as a steady field or an end moved off the shore."""
    _route: Route | None = None
    _baseline: Route | None = None
    _best: Route | None = None
    """For a track as sailed: the best route between the same stretches of open water. For a
    replay: hindsight's."""
    _plans: Sequence[tuple[float, Track]] = ()
    """For a replay: the hours at which each was made, and its track."""
    _figures: Mapping[str, float | None] = field(default_factory=dict)
    _explored_nodes: int | None = None
    _job: Job | None = None
    _title: str = "The voyage"
    _lacks_weather: bool = False
    """For a study's route whose tiles are gone, so that its job has none."""
    _engine: Engine | None = None
    """Under the fuel objective."""
    _needs_more_weather: bool = False

    hours = _figure("_route", "hours")
    km = _figure("_route", "km")
    overpowered_hours = _figure("_route", "overpowered_hours")
    energy_kwh = _figure("_route", "energy_kwh")
    baseline_hours = _figure("_baseline", "hours")
    baseline_overpowered_hours = _figure("_baseline", "overpowered_hours")
    baseline_energy_kwh = _figure("_baseline", "energy_kwh")
    least_depth_m = _optional("least_depth_m")
    waited_hours = _optional("waited_hours")
    surf_riding_hours = _optional("surf_riding_hours")
    high_wave_hours = _optional("high_wave_hours")
    resonant_roll_hours = _optional("resonant_roll_hours")
    land_km = _optional("land_km")
    recorded_hours = _optional("recorded_hours")
    best_hours = _optional("best_hours")
    saving_percent = _optional("saving_percent")
    hindsight_hours = _optional("hindsight_hours")
    regret_percent = _optional("regret_percent")
    replans = _optional("replans")
    arrival_spread_hours = _optional("arrival_spread_hours")
    hindsight_energy_kwh = _optional("hindsight_energy_kwh")
    late_hours = _optional("late_hours")

    def __repr__(self) -> str:
        return f"Result({', '.join(f'{key}={value!r}' for key, value in self.to_dict().items())})"

    @property
    def fuel_tonnes(self) -> float | None:
        if self._engine is None or self.energy_kwh is None:
            return None
        return self.energy_kwh * self._engine.fuel_g_per_kwh / 1e6

    @property
    def co2_tonnes(self) -> float | None:
        if self._engine is None or self.fuel_tonnes is None:
            return None
        return self.fuel_tonnes * self._engine.co2_per_fuel

    @property
    def start(self) -> str | None:
        """When the ship leaves, which under the fuel objective is the method's choice."""
        return None if self._route is None else iso_time(self._route.departure)

    @property
    def arrival(self) -> str | None:
        return None if self._route is None else iso_time(self._route.arrival)

    @property
    def gain_percent(self) -> float | None:
        """The time or energy saved, in percent of the baseline's."""
        if self._route is None or self._baseline is None:
            return None
        return gain_percent(self._route.cost, self._baseline.cost)

    @property
    def waypoints(self) -> list[tuple[float, float, float]]:
        """Each waypoint's latitude, longitude and hours since the start. Empty without a route."""
        if self._route is None:
            return []
        rows = np.column_stack([self._route.track, self._route.seconds / HOUR])
        return [(lat, lon, hours) for lat, lon, hours in rows.tolist()]

    def to_dict(self) -> dict[str, Any]:
        """The object that `--json` prints."""
        for_fuel = (*FUEL_FIGURES, *FUEL_TIMES) if self._engine else ()
        figures = *FIGURES, *for_fuel, *OPTIONAL_FIGURES
        content = {key: getattr(self, key) for key in ("status", "reason", *figures, "synthetic")}
        return content | {"notes": list(self.notes)}

    def to_dataframe(self) -> "pandas.DataFrame":
        """A row for each waypoint, and none without a valid route.

        The columns are `lat`, `lon`, `ts` (UTC), `hours` and `km` since the start, `wait_hours`,
        and `speed_kn` over the ground on the leg that begins there. A route for the least fuel
        adds that leg's `power_kw`. Then comes the weather that the ship meets at the waypoint:
        `current_east_ms`, `current_north_ms`, `along_current_ms` (positive if following),
        `wave_height_m`, `wave_from_deg`, `wind_east_ms`, `wind_north_ms` and `wind_speed_ms`, as
        far as the voyage has these fields.
        """
        import pandas

        route = self._route or NO_ROUTE
        columns = route_columns(route, self._job.fields if self._job and self._route else ())
        table = pandas.DataFrame(columns)
        stamps = np.rint(route.departure + route.seconds).astype(np.int64)
        table.insert(2, "ts", pandas.to_datetime(stamps, unit="s", utc=True))
        return table

    def plot(self) -> "Figure":
        """A map of the route and the baseline, over the weather halfway through the voyage."""
        self._check_has_route()
        return cast("Figure", _display("route_map:voyage_figure")(self))

    def _repr_html_(self) -> str:
        return str(_display("notebook:result_html")(self))

    def _check_has_route(self) -> None:
        if self._route is None:
            raise InputError(f"There is no route to draw. {self.reason}")

    def write(self, path: PathLike) -> None:
        """Write the route in the format that the extension names.

        That is `.csv`, `.geojson`, `.gpx` or `.rtz`, a `.png` map, or an `.html` page to explore.
        """
        path, route = Path(path), self._route
        check_format(path, MAP, PAGE)
        if path.suffix.lower() == MAP:
            _display("style:save_figure")(self.plot(), path)
        elif path.suffix.lower() == PAGE:
            self._check_has_route()
            _display("explorer.voyage:write_voyage_page")(self, path)
        elif path.suffix.lower() in FOR_NAVIGATION and route and self._job:
            write_route(route if self._lacks_weather else thinned(route, self._job.referee), path)
        else:
            write_route(route, path)


def gain_percent(cost: float, baseline_cost: float) -> float:
    return 100.0 * (baseline_cost - cost) / baseline_cost


def failure(error: VoyageError) -> Result:
    too_short = isinstance(error, WeatherTooShortError)
    return Result(status=error.status, reason=error.reason, _needs_more_weather=too_short)
