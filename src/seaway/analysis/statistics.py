"""Statistics of groups of jobs. Each comes with its count of instances and of failures."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

_RESAMPLES = 2000


def gain_table(jobs: pd.DataFrame, by: Sequence[str]) -> pd.DataFrame:
    """A row for each group. The figures are of its valid routes."""
    gain = "gain_percent"
    return (
        jobs.groupby(list(by), observed=True)
        .agg(
            instances=("failed", "size"),
            failed=("failed", "sum"),
            mean_gain_percent=(gain, "mean"),
            std_gain_percent=(gain, "std"),
            min_gain_percent=(gain, "min"),
            q1_gain_percent=(gain, lambda gains: gains.quantile(0.25)),
            median_gain_percent=(gain, "median"),
            q3_gain_percent=(gain, lambda gains: gains.quantile(0.75)),
            max_gain_percent=(gain, "max"),
            negative_gains=(gain, lambda gains: int((gains < 0).sum())),
        )
        .reset_index()
    )


def mean_interval(values: pd.Series, departures: pd.Series) -> tuple[float, float]:
    """The 95 % percentile bootstrap interval of the mean of the values that are not NaN.

    Voyages that leave together share their weather, so departures are resampled whole. The draws
    depend on the number of departures alone, which pairs the intervals of different methods.
    """
    grouped = values.groupby(departures, observed=True)
    sums, counts = grouped.sum().to_numpy(float), grouped.count().to_numpy(float)
    if np.count_nonzero(counts) < 2:
        return np.nan, np.nan
    draws = np.random.default_rng(0).integers(len(sums), size=(_RESAMPLES, len(sums)))
    sums, counts = sums[draws].sum(axis=1), counts[draws].sum(axis=1)
    low, high = np.percentile(sums[counts > 0] / counts[counts > 0], [2.5, 97.5])
    return float(low), float(high)
