import os
from pathlib import Path

import pytest

import browsing
import made
import seaway


@pytest.fixture(scope="session")
def ocean():
    """The folder of real data, which is not part of the project."""
    folder = Path(os.environ.get("SEAWAY_OCEAN", Path(__file__).parents[2] / "shared" / "ocean"))
    if not folder.is_dir():
        pytest.skip("No real ocean data. Set SEAWAY_OCEAN to its folder.")
    return folder.resolve()


@pytest.fixture(scope="session")
def routes(ocean):
    """Real routes, tracks, zones and schemas, in a folder beside that."""
    if not (ocean.parent / "routes").is_dir():
        pytest.skip("No real routes. Put their folder `routes` beside $SEAWAY_OCEAN.")
    return ocean.parent / "routes"


@pytest.fixture
def score(tmp_path):
    def scored(track, knots=12, ship=None, **weather):
        files = {name: made.saved(data, tmp_path / f"{name}.nc") for name, data in weather.items()}
        return seaway.score(track, speed=knots, depart=made.START, ship=ship, **files)

    return scored


@pytest.fixture(scope="module")
def browser():
    with browsing.chromium() as launched:
        yield launched
