"""`seaway plan`: what a study will run, download and store."""

import contextlib
from pathlib import Path
from typing import Annotated

import typer

from seaway.cli.run import SAMPLE_CONFIG, Directory, bundled


def plan(
    config: Annotated[Path, typer.Argument(metavar="[CONFIG.yaml]")] = SAMPLE_CONFIG,
    directory: Directory = Path(),
) -> None:
    """Count a study's jobs, and the sizes of its downloads and files, without running it."""
    from seaway.study.config.file import read_config
    from seaway.study.config.study import parse_study
    from seaway.study.estimate import describe
    from seaway.study.plan import StudyPlan

    given = read_config(bundled(config))
    with contextlib.chdir(directory if directory.is_dir() else Path()):
        print(describe(StudyPlan(parse_study(given, config))))
