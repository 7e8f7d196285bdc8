"""The one way in which a table of results is written."""

from pathlib import Path

import pandas as pd

from seaway.files import write_text


def write_csv(table: pd.DataFrame, path: Path) -> None:
    write_text(path, table.to_csv(index=False, float_format="%.6f", lineterminator="\n"))
