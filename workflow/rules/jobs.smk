# How every rule runs its job.

import re
from contextlib import contextmanager

from snakemake.exceptions import WorkflowError

from seaway.errors import InputError, FatalError
from seaway.study.workers import run_job

ENDED_BY = []
CAUSES = {}
"""Why each job failed, by its log. On a full disk the log cannot say."""


@contextmanager
def refusing_bad_input():
    try:
        yield
    except InputError as error:
        print(f"Error: {error}", file=sys.stderr)
        sys.exit(2)


def one_of(labels):
    """As a wildcard's constraint. With no labels it matches nothing."""
    return "|".join(map(re.escape, labels)) or "(?!)"


def paths(files):
    return [Path(str(file)) for file in files]


def work(log, function, *arguments, alone=False):
    """Call a function of the library in a warm process."""
    try:
        if ENDED_BY:  # A retry must not ask a service that has refused the account.
            raise ENDED_BY[0]
        run_job(Path(log[0]), function, *arguments, alone=alone)
    except (InputError, RuntimeError) as error:
        CAUSES[log[0]] = str(error)
        if isinstance(error, FatalError):
            ENDED_BY.append(error)
            # Each further job would lose its earlier output, and fail in its turn.
            workflow.scheduler.keepgoing = False
        raise WorkflowError(str(error)) from None
