"""What each ODP decides, whatever the date and speed: its ends, its length and its region."""

import os
from collections.abc import Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any, NamedTuple, cast

from seaway.cache.digest import code_digest
from seaway.cache.store import cached_json, file_digest
from seaway.constraints.registry import constraints_for, polar_notes, resolve_stops
from seaway.errors import FatalError, InputError, VoyageError
from seaway.geo.first_use import prepare_searches
from seaway.geo.grid import Region
from seaway.geo.ports import pair_of
from seaway.geo.positions import Position
from seaway.geo.region import region_around
from seaway.geo.tracks import length_m
from seaway.solver.job import Job
from seaway.study.config.study import Study

_MAX_SEARCHES = 4


class Crossing(NamedTuple):
    stops: list[Position]
    region: Region = Job.region
    region_name: str = ""
    metres: float = 0.0
    notes: Sequence[str] = ()
    raster_key: str = ""


def _search(study: Study, odp: str) -> dict[str, Any] | str:
    (places, names), options = zip(*study.places_of(odp), strict=True), study.constraints.shared
    try:
        stops, notes = resolve_stops(places, options)
        constraints, ends = constraints_for(options, stops), [stops[0], stops[-1]]
        passage = constraints.passage(*(ends if constraints.via else sorted(ends)))
    except FatalError:
        raise
    except (InputError, VoyageError) as error:
        return str(error)
    return {
        "stops": stops,
        "region": region_around([passage], study.region_margin_km),
        "metres": length_m(passage),
        "notes": [*filter(None, names), *notes, *polar_notes(passage)],
        "raster_key": constraints.key,
    }


def _crossing(study: Study, label: str, odp: str) -> Crossing | str:
    options = study.constraints.shared
    zones = [file_digest(Path(path)) for path in cast(Sequence[str], options.no_go)]
    key = study.places_of(odp), options, zones, study.region_margin_km, code_digest(__name__)
    found = cached_json("crossings", key, lambda: _search(study, odp))
    if isinstance(found, str):
        return found
    # Both directions share one passage, and so one region, unless via points make them differ.
    found["region_name"] = f"{label}.via" if found["stops"][2:] else pair_of(label)
    return Crossing(**found | {"region": Region(*found["region"])})


def crossings_of(study: Study, odps: Mapping[str, str]) -> dict[str, Crossing | str]:
    """For each label of an ODP, its crossing, or the reason why no weather could give a route."""
    limits = study.constraints.shared
    prepare_searches()
    # Parse the code now: Python 3.11 can raise SystemError when two threads run `ast.parse`.
    code_digest(__name__)
    # Zones and a clearance take several copies of the land raster for each search.
    threads = 1 if limits.no_go or limits.clearance_km else min(os.cpu_count() or 1, _MAX_SEARCHES)

    def both_ways(pair: str) -> dict[str, Crossing | str]:
        return {k: _crossing(study, k, odp) for k, odp in odps.items() if pair_of(k) == pair}

    found: dict[str, Crossing | str] = {}
    with ThreadPoolExecutor(threads) as pool:
        for ways in pool.map(both_ways, dict.fromkeys(map(pair_of, odps))):
            found |= ways
    return {label: found[label] for label in odps}
