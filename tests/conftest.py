import os
from pathlib import Path

import pytest


@pytest.fixture(scope="session")
def ocean():
    """The folder of real data, which is not part of the project."""
    folder = Path(os.environ.get("SEAWAY_OCEAN", Path(__file__).parents[2] / "shared" / "ocean"))
    if not folder.is_dir():
        pytest.skip("No real ocean data. Set SEAWAY_OCEAN to its folder.")
    return folder.resolve()
