# How Snakemake builds its graph of jobs. None of this is a public interface of Snakemake's, which
# is why pyproject.toml holds it to one minor version.

import atexit
import functools
import gc

import snakemake.common
import snakemake.rules
from snakemake.dag import DAG
from snakemake.io import _IOFile

from seaway.errors import InputError
from seaway.weather.catalogue import fingerprint

# The graph is millions of objects that live on. Python would search them again and again for
# garbage, and take them apart at exit.
gc.set_threshold(100_000)
atexit.register(gc.freeze)

# Snakemake would inspect the same few functions ten times for each job.
parameters_of = functools.lru_cache(snakemake.common.get_function_params)
snakemake.common.get_function_params = snakemake.rules.get_function_params = parameters_of


async def update(dag, jobs, *arguments, snakemakes_own=DAG.update, **options):
    """Note each file's job. Snakemake would work it out anew for every route that reads a tile."""
    job = await snakemakes_own(dag, jobs, *arguments, **options)
    if "known_producers" in options:
        options["known_producers"][options["file"]] = [job]
    return job


def is_large(file):
    if file.is_ancient:  # A user's file, whose content is among the job's params already.
        return False
    path = Path(file)
    limit = workflow.dag_settings.max_checksum_file_size
    return path.is_dir() or (path.is_file() and path.stat().st_size > limit)


async def is_checksum_eligible(file, threshold, snakemakes_own=_IOFile.is_checksum_eligible):
    return is_large(file) or await snakemakes_own(file, threshold)


async def checksum(file, *arguments, snakemakes_own=_IOFile.checksum, **options):
    """Cubes and tiles count by content too, so that a touch or a copy reruns nothing. Snakemake
    takes no checksum of a folder, and would read a tile anew for every route."""
    if not is_large(file):
        return await snakemakes_own(file, *arguments, **options)
    try:
        return f"sha256:{fingerprint(Path(file))}"
    except (InputError, OSError):  # The file then counts by its date.
        return None


DAG.update = update
_IOFile.is_checksum_eligible = is_checksum_eligible
_IOFile.checksum = checksum
