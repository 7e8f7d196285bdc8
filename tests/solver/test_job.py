"""A job reaches its worker, and later the analyses, as JSON."""

import json

import pytest

from seaway import Constraints, Engine, InputError, Ship
from seaway.geo.grid import Region
from seaway.solver.job import Job, check_terms
from seaway.weather.field import FieldTiles
from seaway.weather.timeline import Window

WHOLE = Job(
    origin=(35.0, -150.0),
    destination=(35.0, -144.0),
    via=[(36.0, -147.0)],
    region=Region(30, 40, -155, -140),
    departure=86_400,
    knots=12.5,
    ship=Ship(length_m=100, speed_loss=[(0, 4, 0, 20), (0, 4, 180, 2)]),
    constraints=Constraints(
        no_go="zone.geojson", clearance_km=2, max_wave_height_m=5, canals="suez"
    ),
    weather={"waves": FieldTiles(Window(0, 10**6, False, "they end.", 5), ["a.npy", "b.npy"])},
    objective="fuel",
    engine=Engine(model="sea_trial", max_kw=9000),
    allowed_seconds=3600,
    method="wrm",
    settings={"seed": 3},
    notes=["A note."],
    synthetic=True,
    impossible="A reason.",
    spacing_m=500.0,
    floor_share=0.01,
)


def test_nothing_is_lost_on_the_way():
    assert Job.from_dict(json.loads(json.dumps(WHOLE.to_dict()))) == WHOLE


@pytest.mark.parametrize(
    ("objective", "fields", "changes", "message"),
    [
        ("time", ["wind"], {}, "Wind is for the objective fuel"),
        ("time", [], {"engine": WHOLE.engine}, "An engine is for the objective fuel"),
        ("fuel", [], {"ship": WHOLE.ship}, "table is for the objective time"),
        ("fuel", ["wind"], {"limits": WHOLE.constraints}, "needs waves"),
    ],
)
def test_what_would_have_no_effect_is_refused(objective, fields, changes, message):
    usual = {"ship": Ship(), "engine": None, "limits": Constraints()}
    with pytest.raises(InputError, match=message):
        check_terms(objective, fields, **usual | changes)
