"""The weather along the route of a finished job."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from seaway.ship.model import Ship
from seaway.ship.speed_loss import beaufort_number
from seaway.voyage.orders import referee_for
from seaway.voyage.profile import profile
from seaway.voyage.route_files import read_track


def legs_of(record: Mapping[str, Any]) -> pd.DataFrame:
    """A row for each leg of a valid route, from `Results.record`."""
    order = record["provenance"]
    legs = pd.DataFrame(
        profile(referee_for(order, record["departure"]), read_track(record["route"]))
    )
    return legs.assign(beaufort=beaufort_number(Ship(**order["ship"]), legs["wave_height_m"]))
