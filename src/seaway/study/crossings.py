"""What each ODP decides, whatever the date and speed: its ends, its length and its region."""

import os
from collections.abc import Mapping
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any, NamedTuple

from seaway.cache.digest import code_digest
from seaway.cache.store import cached_json, file_digest
from seaway.constraints.options import Constraints
from seaway.constraints.registry import polar_notes, settle
from seaway.errors import FatalError, InputError, VoyageError
from seaway.geo.first_use import prepare_searches
from seaway.geo.grid import Region
from seaway.geo.ports import pair_of
from seaway.geo.region import region_around
from seaway.geo.sphere import length_m
from seaway.study.config.study import Study

_MAX_SEARCHES = 4


class Crossing(NamedTuple):
    order: dict[str, Any]
    """The part of a route job's order that the ODP decides."""
    metres: float
    region: str


def _search(study: Study, odp: str) -> dict[str, Any]:
    (origin, *via, destination), names = zip(*study.places_of(odp), strict=True)
    try:
        constraints = Constraints(**study.constraints.everywhere, via=via)
        stops, rules, notes = settle(origin, destination, constraints)
        ends = stops[0], stops[-1]
        passage = rules.passage(*(ends if via else sorted(ends)))
    except FatalError:
        raise
    except (InputError, VoyageError) as error:
        return {"impossible": str(error)}
    order: dict[str, Any] = {"origin": ends[0], "destination": ends[1]}
    order["notes"] = [*filter(None, names), *notes, *polar_notes(passage)]
    if constraints != Constraints():
        order |= {"via": rules.via, "constraints": study.constraints.everywhere}
        order["fairway"] = rules.fairway.key
    order["region"] = region_around([passage], study.region_margin_km)
    return {"order": order, "metres": length_m(passage)}


def _crossing(study: Study, label: str, odp: str) -> Crossing | str:
    places, limits = study.places_of(odp), study.constraints
    zones = [file_digest(Path(path)) for path in limits.no_go]
    key = places, limits.everywhere, zones, study.region_margin_km, code_digest(__name__)
    found = cached_json("crossings", key, lambda: _search(study, odp))
    if "impossible" in found:
        return str(found["impossible"])
    order = found["order"] | {"region": Region(*found["order"]["region"])}
    # Both directions share one passage, and so one region, unless via points part them.
    return Crossing(order, found["metres"], f"{label}.via" if order.get("via") else pair_of(label))


def crossings_of(study: Study, odps: Mapping[str, str]) -> dict[str, Crossing | str]:
    """For each label of an ODP, its crossing, or the reason why no weather could give a route."""
    limits = study.constraints
    prepare_searches()
    # Zones and a clearance take several copies of the land raster for each search.
    threads = 1 if limits.no_go or limits.clearance_km else min(os.cpu_count() or 1, _MAX_SEARCHES)

    def both_ways(pair: str) -> dict[str, Crossing | str]:
        return {k: _crossing(study, k, odp) for k, odp in odps.items() if pair_of(k) == pair}

    found: dict[str, Crossing | str] = {}
    with ThreadPoolExecutor(threads) as pool:
        for ways in pool.map(both_ways, dict.fromkeys(map(pair_of, odps))):
            found |= ways
    return {label: found[label] for label in odps}
