"""A study's crossings are searched side by side and remembered, and never taken for another's."""

from pathlib import Path
from threading import current_thread

import pytest
import shapely

from seaway import InputError
from seaway.cache import digest
from seaway.geo.grid import Region
from seaway.io.files import disk_full
from seaway.study.config.study import parse_study
from seaway.study.crossings import crossings_of
from seaway.study.plan import StudyPlan

STUDY = {
    "ports": {"A": [35, -150], "B": [35, -147], "C": [37, -150], "MADRID": [40.42, -3.7]},
    "odps": ["A-B", "C-A", "MADRID-A", "B-A"],
    "departures": ["2023-01-01"],
    "speeds": [12],
}


def crossings(**changes):
    study = parse_study(STUDY | changes, "study.yaml")
    return crossings_of(study, {odp: odp for odp in study.odps})


def test_each_odp_has_its_own_crossing_in_the_configs_order():
    found = crossings()
    assert list(found) == STUDY["odps"] and "on land" in found["MADRID-A"]
    assert found["C-A"].metres == pytest.approx(2 * 111_194.93)
    assert found["A-B"].region_name == found["B-A"].region_name == "A-B"
    assert found["A-B"].stops[0] == found["B-A"].stops[-1] == [35, -150]
    assert found["C-A"].region == Region(32, 40, -154, -146)


def test_a_change_to_what_decides_a_crossing_is_noticed(tmp_path):
    plain = crossings()["A-B"]
    assert crossings(ports=STUDY["ports"] | {"B": [35, -146]})["A-B"].metres > 1.3 * plain.metres
    assert crossings(region_margin_km=600)["A-B"].region.north == 41
    detour = crossings(constraints={"via": {"A-B": ["C"]}})["A-B"]
    assert detour.region_name == "A-B.via" and detour.metres > 2 * plain.metres

    zone, lengths = tmp_path / "zone.geojson", []
    for reach in (0.2, 0.6):
        zone.write_text(shapely.to_geojson(shapely.box(-148.6, 35 - reach, -148.4, 35 + reach)))
        lengths.append(crossings(odps=["A-B"], constraints={"no_go": str(zone)})["A-B"].metres)
    assert plain.metres < lengths[0] < lengths[1]


def test_a_plan_has_a_region_for_each_pair_that_can_be_sailed():
    plan = StudyPlan(parse_study(STUDY, "study.yaml"))
    assert list(plan.regions) == ["A-B", "A-C"] and list(plan.impossible) == ["MADRID-A"]


def test_a_cache_that_cannot_be_filled_is_no_reason_for_a_voyage_to_fail(monkeypatch):
    def full(*_):
        raise disk_full(Path("cache"))

    monkeypatch.setattr("seaway.study.crossings.resolve_stops", full)
    with pytest.raises(InputError, match="the disk is full"):
        crossings(region_margin_km=123)


def test_the_searching_threads_parse_no_code(monkeypatch):
    threads, statements = set(), digest._statements
    monkeypatch.setattr(
        digest, "_statements", lambda node: threads.add(current_thread()) or statements(node)
    )
    digest._imports.cache_clear()
    digest.code_digest.cache_clear()
    crossings()
    assert threads == {current_thread()}
