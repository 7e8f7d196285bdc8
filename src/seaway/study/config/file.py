"""A config as YAML."""

import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import yaml

from seaway.errors import InputError
from seaway.io.tables import read_user_text


class _Loader(yaml.SafeLoader):
    """Refuses a key given twice, of which YAML would silently keep the last."""

    def construct_mapping(self, node: yaml.MappingNode, deep: bool = False) -> dict:
        seen = set()
        for key, _ in node.value:
            if str(key.value) in seen:
                problem = f"'{key.value}' is given twice"
                raise yaml.MarkedYAMLError(problem=problem, problem_mark=key.start_mark)
            seen.add(str(key.value))
        return super().construct_mapping(node, deep)


def read_config(path: Path) -> dict[str, Any]:
    text = read_user_text(path)
    try:
        config = yaml.load(text, _Loader)
    except (yaml.YAMLError, ValueError) as error:
        mark = getattr(error, "problem_mark", None)
        place = f"{path}, line {mark.line + 1}" if mark else path
        problem = getattr(error, "problem", error)
        raise InputError(f"{place} is not valid YAML ({problem}). Fix it there.") from None
    if not isinstance(config, dict):
        raise InputError(f"{path} holds no study. It needs at least odps, departures and speeds.")
    return config


def config_text(config: Mapping[str, Any]) -> str:
    """A loaded config as YAML again."""
    plain = json.loads(json.dumps(config, default=str))
    return yaml.safe_dump(plain, sort_keys=False, default_flow_style=None, allow_unicode=True)
