"""The gains of A*-FMS that Jiménez de la Jara et al. (2024) publish for WeatherRouting Bench 1.0.

They are from the paper's sections 6.1 and 6.2 and its tables 6 and 7, in real weather of 2023 and
over the paper's own baselines.
"""

import pandas as pd

from seaway.analysis.results import StudyResults

_SPEEDS = ("6", "12", "24")
_MOMENTS = ["mean_gain_percent", "std_gain_percent"]


def _by_speed(key: str, rows: dict[str, list[tuple[float, float]]]) -> pd.DataFrame:
    cells = [
        (label, speed, *moments)
        for label, row in rows.items()
        for speed, moments in zip(_SPEEDS, row, strict=True)
    ]
    return pd.DataFrame(cells, columns=[key, "speed", *_MOMENTS])


_MEDIANS_AT_6_KNOTS = {
    "PABLB-PECLL": 1.9,
    "DEHAM-USNYC": 2.1,
    "EGPSD-ESALG": 2.5,
    "EGHRG-MYKUL": 3.7,
    "PAONX-USNYC": 4.2,
}

_TABLES = {
    "speed": pd.DataFrame(
        [("6", 3.60, 2.61, 0), ("12", 1.36, 1.61, 7), ("24", 0.51, 0.58, 14)],
        columns=["speed", *_MOMENTS, "negative_gains"],
    ),
    "odp": pd.DataFrame(
        [(pair, "both ways", "6", median) for pair, median in _MEDIANS_AT_6_KNOTS.items()],
        columns=["pair", "odp", "speed", "median_gain_percent"],
    ),
    "season": _by_speed(
        "season",
        {
            "winter": [(5.02, 3.69), (2.09, 2.61), (0.71, 0.93)],
            "spring": [(4.06, 1.75), (1.42, 0.75), (0.53, 0.31)],
            "summer": [(2.74, 1.84), (0.96, 0.94), (0.39, 0.36)],
            "autumn": [(2.53, 1.87), (0.99, 1.28), (0.39, 0.49)],
        },
    ),
    "forcings": _by_speed(
        "forcing",
        {
            "waves": [(0.47, 2.03), (0.35, 1.53), (0.12, 0.55)],
            "currents": [(3.10, 1.72), (1.06, 0.59), (0.42, 0.25)],
            "both": [(3.55, 2.58), (1.34, 1.59), (0.50, 0.58)],
        },
    ),
}


def with_published(results: StudyResults, name: str, table: pd.DataFrame) -> pd.DataFrame:
    """In the benchmark's study, add `published_…` columns to the rows of `astar_fms`."""
    if not results.scope["benchmark"]:
        return table
    published = _TABLES[name].assign(method="astar_fms")
    figures = published.select_dtypes("number").columns
    keys = list(published.columns.difference(figures))
    matched = table[keys].astype(str).merge(published, on=keys, how="left")
    return table.assign(**{f"published_{key}": matched[key].to_numpy() for key in figures})
