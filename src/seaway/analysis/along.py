"""The weather along the route of a finished job."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from seaway.routing.route_files import read_track
from seaway.sailing.profile import profile
from seaway.ship.model import Ship
from seaway.ship.speed_loss import beaufort_number
from seaway.solver.job import referee_for


def legs_of(record: Mapping[str, Any]) -> pd.DataFrame:
    """A row for each leg of a valid route, from `Results.record`."""
    order = record["provenance"]
    legs = pd.DataFrame(
        profile(referee_for(order, record["departure"]), read_track(record["route"]))
    )
    return legs.assign(beaufort=beaufort_number(Ship(**order["ship"]), legs["wave_height_m"]))
