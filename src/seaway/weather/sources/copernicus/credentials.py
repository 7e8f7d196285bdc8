"""The user's Copernicus Marine account, from the places where the toolbox keeps it."""

import base64
import configparser
import netrc
import os
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple

from seaway.errors import InputError

_VARIABLES = "COPERNICUSMARINE_SERVICE_USERNAME", "COPERNICUSMARINE_SERVICE_PASSWORD"


class Credentials(NamedTuple):
    username: str
    password: str

    def __repr__(self) -> str:
        return "Credentials(hidden)"

    def hidden_in(self, text: str) -> str:
        for secret in sorted(self, key=len, reverse=True):
            text = text.replace(secret, "***")
        return text


def _from_login() -> tuple[str, str]:
    home = Path(os.environ.get("COPERNICUSMARINE_CREDENTIALS_DIRECTORY") or Path.home())
    saved = configparser.RawConfigParser()
    try:
        encoded = (home / ".copernicusmarine" / ".copernicusmarine-credentials").read_bytes()
        saved.read_string(base64.b64decode(encoded).decode())
        return saved["credentials"]["username"], saved["credentials"]["password"]
    except (OSError, ValueError, KeyError, configparser.Error):
        return "", ""


def _from_netrc() -> tuple[str, str]:
    try:
        username, _, password = netrc.netrc().hosts["auth.marine.copernicus.eu"]
    except (OSError, ValueError, KeyError, netrc.NetrcParseError):
        return "", ""
    return username, password


def ready_to_download() -> Credentials:
    """Raise one error unless both the toolbox and an account are here. It asks no server."""
    if find_spec("copernicusmarine") is None:
        raise InputError(
            "This study downloads weather, which needs the Copernicus Marine toolbox and an "
            "account. Run `pip install copernicusmarine`, then `copernicusmarine login`."
        )
    given = os.environ.get(_VARIABLES[0], ""), os.environ.get(_VARIABLES[1], "")
    for found in (given, _from_login(), _from_netrc()):
        if all(found):
            return Credentials(*found)
    raise InputError(
        "This study downloads weather, and there are no Copernicus Marine credentials. Run "
        f"`copernicusmarine login`, or set {' and '.join(_VARIABLES)}."
    )
