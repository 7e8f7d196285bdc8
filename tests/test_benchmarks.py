"""The benchmarks are not timed here. They only have to keep working."""

import importlib
import re
from pathlib import Path

import pytest

from seaway.geo.passage import sea_passage
from seaway.geo.ports import BUILT_IN_PORTS
from seaway.geo.region import region_around
from seaway.io.times import parse_time
from seaway.routing.referee import Referee
from seaway.routing.voyage import plan_voyage
from seaway.ship.model import Ship

FOLDER = Path(__file__).parents[1] / "benchmarks"


@pytest.fixture(autouse=True)
def importable(monkeypatch):
    monkeypatch.syspath_prepend(FOLDER)


@pytest.mark.parametrize("name", ["dry_run", "fuel", "quality", "scale", "speed"])
def test_each_has_what_it_imports(name):
    assert callable(importlib.import_module(name).main)


def test_the_two_timed_referees_do_the_same_work(tmp_path, monkeypatch, capsys):
    speed = importlib.import_module("speed")
    monkeypatch.setattr(speed, "ROUTES", 3)
    monkeypatch.setattr(speed, "REPEATS", 0)
    passage = sea_passage(BUILT_IN_PORTS["DEHAM"], BUILT_IN_PORTS["USNYC"])
    region, departure = region_around([passage]), parse_time(speed.DEPARTURE)
    fields = speed.make_fields(tmp_path, region, departure, speed.DAYS, 0.5)
    referee = Referee(Ship(), speed.KNOTS, departure, fields)
    speed.time_referees(plan_voyage(referee, passage, region), tmp_path)
    assert float(re.findall(r"at most ([\d.]+) %", capsys.readouterr().out)[0]) < 0.1
