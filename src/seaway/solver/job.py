"""The referee of a study's job, from the job's order or from the provenance in its result."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from seaway.constraints.options import Constraints
from seaway.constraints.registry import rules_for
from seaway.io.times import parse_time
from seaway.routing.referee import Referee
from seaway.ship.model import Ship
from seaway.weather.field import Field
from seaway.weather.timeline import Window


def referee_for(order: Mapping[str, Any], departure: str) -> Referee:
    """Raises `out_of_data` if the weather does not cover the departure."""
    leaves = parse_time(departure)
    fields = [
        Field(name, map(Path, weather["tiles"]), Window(**weather["window"]), leaves)
        for name, weather in order["weather"].items()
    ]
    stops = [order["origin"], *order.get("via", ()), order["destination"]]
    rules = rules_for(Constraints(**order.get("constraints", {})), [tuple(stop) for stop in stops])
    return Referee(Ship(**order["ship"]), order["knots"], leaves, fields, rules=rules)
