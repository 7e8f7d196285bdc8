"""Users' XML, read without entities."""

from pathlib import Path
from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import fromstring

from seaway.errors import InputError
from seaway.io.tables import read_user_bytes


def read_root(path: Path, tag: str, content: bytes | None = None) -> Element:
    """`content` is given for a member of an archive."""
    raw = read_user_bytes(path) if content is None else content
    try:
        root = fromstring(raw.lstrip())
    except DefusedXmlException:
        raise InputError(f"{path} declares XML entities, which are unsafe. Remove them.") from None
    except (ParseError, ValueError, LookupError) as error:
        raise InputError(f"{path} is not whole XML ({error}). Export it again.") from None
    if root.tag.rpartition("}")[2] != tag:
        raise InputError(f"{path} does not start with <{tag}>. Check its extension.")
    return root
