"""The least time, for a ship that holds a constant speed in calm water."""

from seaway.geo.open_water import OpenWater
from seaway.geo.sphere import Floats
from seaway.geo.tracks import Track, length_m
from seaway.io.times import HOUR
from seaway.objectives.base import Objective
from seaway.sailing.route import Plan, Route
from seaway.sailing.simulator import Simulator


class LeastTime(Objective):
    def __init__(self, simulator: Simulator) -> None:
        self.simulator = simulator

    def as_written(self, plan: Plan, water: OpenWater) -> Plan:
        return Plan(self.simulator.as_written(plan.track, water))

    def sail(self, plan: Plan) -> Route:
        (seconds,), (overpowered,) = self.simulator.sail_all(plan.track[None])
        km = length_m(plan.track) / 1000.0
        return Route(plan.track, seconds, self.simulator.departure, km, float(overpowered) / HOUR)

    def seconds_along(self, route: Route, track: Track) -> Floats:
        return self.simulator.sail(track)

    def for_segment(self, simulator: Simulator, allowed_seconds: float | None) -> Objective:
        return LeastTime(simulator)
