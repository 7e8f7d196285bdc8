"""How every rule runs its job."""

from snakemake.exceptions import WorkflowError

from seaway.errors import DiskFullError, InputError
from seaway.study.workers import run_job


def paths(files):
    return [Path(str(file)) for file in files]


def work(log, function, *arguments, alone=False):
    """Call a function of the library in a warm process. The default profile's threads wait on it."""
    try:
        run_job(Path(log[0]), function, *arguments, alone=alone)
    except (InputError, RuntimeError) as error:
        if isinstance(error, DiskFullError):
            # Each further job would lose its earlier output, and fail in its turn.
            workflow.scheduler.keepgoing = False
        raise WorkflowError(str(error)) from None
