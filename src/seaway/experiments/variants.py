"""Studies of one method's settings: the A* sweep (Bu 2024, section 3.2.4), and paired seeds."""

import itertools

from seaway.study.config.parts import MethodConfig
from seaway.study.config.study import Study

_SETTINGS: dict[str, tuple[float, ...]] = {
    "resolution": (3, 4, 5),
    "rings": (1, 2, 3),
    "weight": (0.5, 1.0, 1.25),
}


def _sweep(study: Study) -> Study:
    """The study's first departure under its main forcing, with A* at each of the settings."""
    methods = study.methods[:1]
    for method, *values in itertools.product(("astar", "astar_fms"), *_SETTINGS.values()):
        settings = dict(zip(_SETTINGS, values, strict=True))
        name = "{}-r{resolution}-n{rings}-w{weight}".format(method, **settings)
        methods.append(MethodConfig.model_construct(name=name, method=method, settings=settings))
    changes = {"departures": [min(study.departures)], "forcings": [study.main_forcing]}
    return study.model_copy(update=changes | {"methods": methods})


def _paired_seeds(study: Study) -> Study:
    """The study's first instance, with WRM and WRM-RS from each seed, at the study's settings."""
    methods = study.methods[:1]
    given = {method.name: method.settings for method in study.methods}
    for seed, method in itertools.product(range(study.seeds), ("wrm", "wrm_rs")):
        settings = {**given.get(method, {}), "seed": seed}
        methods.append(MethodConfig(name=f"{method}-{seed}", method=method, settings=settings))
    firsts = {name: getattr(study, name)[:1] for name in ("odps", "departures", "speeds")}
    return study.model_copy(update=firsts | {"forcings": [study.main_forcing], "methods": methods})


VARIANTS = {"astar_sweep": _sweep, "paired_seeds": _paired_seeds}
"""By the collection that each one's routes are kept in."""
