"""Fetch one subset with the toolbox, and keep it only if it is whole."""

import logging
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from seaway.errors import FatalError, InputError
from seaway.io.files import atomic, disk_full
from seaway.io.times import DAY
from seaway.weather.sources.copernicus.checks import NotInDatasetError, check_subset
from seaway.weather.sources.copernicus.credentials import Credentials, ready_to_download
from seaway.weather.sources.copernicus.datasets import DATASETS, Subset

_SURFACE_M = 0.49, 0.5
"""Around the top level, at 0.494 m."""
_PERMANENT = {
    "InvalidUsernameOrPassword CredentialsCannotBeNone": (
        "refused the account",
        "Run `copernicusmarine login`, or fix the password",
    ),
    # The toolbox has tried three times, and says this of a refusal with the status 401 too.
    "CouldNotConnectToAuthenticationSystem": (
        "did not sign you in",
        "Check the account with `copernicusmarine login`, and the network",
    ),
    "DatasetNotFound DatasetVersionNotFound DatasetVersionPartNotFound ProductNotFound "
    "VariableDoesNotExistInTheDataset NoServiceAvailable ServiceNotAvailable": (
        "does not offer this dataset",
        "Name another, or fetch the weather yourself and give 'files'",
    ),
    "CoordinatesOutOfDatasetBounds": (
        "has no data for these dates or this area",
        "Change the departures, or name another dataset",
    ),
}
"""By the toolbox's exceptions that a second try would meet again: what happened, and the fix."""


def request_for(subset: Subset) -> dict[str, Any]:
    """Arguments of `copernicusmarine.subset`."""
    dataset = DATASETS[subset.dataset]
    request = {
        "dataset_id": subset.dataset,
        "variables": subset.variables,
        "minimum_latitude": subset.box.south,
        "maximum_latitude": subset.box.north,
        "minimum_longitude": subset.box.west,
        "maximum_longitude": subset.box.east,
        # To the day's end, so as to get a daily mean whether it is stamped at midnight or at noon.
        "start_datetime": datetime.fromtimestamp(subset.first_day, UTC),
        "end_datetime": datetime.fromtimestamp(subset.last_day + DAY - 1, UTC),
    }
    if subset.box.east % 360 == 0 and subset.box.east - subset.box.west > 180:
        # The toolbox takes a box that crosses 180° and ends at exactly 0° for an empty one.
        request["maximum_longitude"] = subset.box.east + dataset.step_deg / 2
    if dataset.field == "currents":
        request["minimum_depth"], request["maximum_depth"] = _SURFACE_M
    return request


@contextmanager
def _discreet(credentials: Credentials) -> Iterator[None]:
    """Keep the account out of what the toolbox logs and raises."""

    class Hiding(logging.Formatter):
        def format(self, record: logging.LogRecord) -> str:
            return credentials.hidden_in(super().format(record))

    handler, logger = logging.StreamHandler(), logging.getLogger("copernicusmarine")
    handler.setFormatter(Hiding())
    logger.handlers, logger.propagate = [handler], False
    try:
        yield
    except Exception as error:
        cause = credentials.hidden_in(" ".join(f"{type(error).__name__}: {error}".split()))
        for names, (what, fix) in _PERMANENT.items():
            if type(error).__name__ in names.split():
                raise FatalError(f"Copernicus Marine {what} ({cause}). {fix}.") from None
        fix = "Run again to resume"
        raise InputError(f"The Copernicus Marine toolbox failed ({cause}). {fix}.") from None


def download(subset: Subset, max_missing_share: float, path: Path) -> None:
    credentials = ready_to_download()
    import copernicusmarine

    path.parent.mkdir(parents=True, exist_ok=True)
    if shutil.disk_usage(path.parent).free < subset.bytes:
        raise disk_full(path)
    with (
        atomic(path) as draft,
        tempfile.TemporaryDirectory(".part", f".{path.name}.", path.parent) as folder,
    ):
        fetched = Path(folder) / path.name
        with _discreet(credentials):
            copernicusmarine.subset(
                **request_for(subset),
                **credentials._asdict(),
                output_directory=folder,
                output_filename=fetched.name,
                overwrite=True,
                disable_progress_bar=True,
                netcdf_compression_level=1,
            )
        try:
            check_subset(fetched, subset, max_missing_share)
        except NotInDatasetError as error:
            raise FatalError(
                f"The download for {path} was not kept: {error}. The dataset lacks this, so change "
                "the departures or name another dataset."
            ) from None
        except (InputError, OSError, RuntimeError) as error:
            raise InputError(
                f"The download for {path} was not kept: {str(error).rstrip('.')}. Run again. "
                "If the dataset itself lacks this, raise max_missing_share."
            ) from None
        fetched.replace(draft)
