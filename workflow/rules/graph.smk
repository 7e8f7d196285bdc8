# Spares Snakemake the work that it would repeat for each of thousands of jobs. A study plans the
# same jobs without this file, as a test checks. None of it is a public interface of Snakemake's,
# which is why pyproject.toml holds that to one minor version.

import atexit
import functools
import gc

import snakemake.common
import snakemake.dag
import snakemake.io
import snakemake.jobs
import snakemake.rules
from snakemake.iocontainers import InputFiles

# The graph is millions of objects that live on. Python would search them again and again for
# garbage, and take them apart at exit.
gc.set_threshold(100_000)
atexit.register(gc.freeze)

# Snakemake would inspect the same few functions ten times for each job.
parameters_of = functools.lru_cache(snakemake.common.get_function_params)
snakemake.common.get_function_params = snakemake.rules.get_function_params = parameters_of


def in_place_of(*owners):
    """Replace the attribute of this function's name in each class or module."""

    def replace(function):
        for owner in owners:
            getattr(owner, function.__name__)  # Fail at once if Snakemake has renamed it.
            setattr(owner, function.__name__, function)
        return function

    return replace


@in_place_of(snakemake.dag.DAG)
async def update(dag, jobs, *arguments, snakemakes_own=snakemake.dag.DAG.update, **options):
    """Note each file's job. Snakemake would work it out anew for every route that reads a tile."""
    job = await snakemakes_own(dag, jobs, *arguments, **options)
    if "known_producers" in options:
        options["known_producers"][options["file"]] = [job]
    return job


NAMED_INPUTS = {}


@in_place_of(snakemake.rules.Rule)
def _apply_wildcards(
    self, new, *arguments, snakemakes_own=snakemake.rules.Rule._apply_wildcards, **options
):
    """Make one object of a tile's path, for all the routes that read it."""
    concretize = options.get("concretize")

    def shared(path, wildcards, function, incomplete):
        if type(path) is not str or "{" in path:  # It has flags or wildcards of its own.
            return concretize(path, wildcards, function, incomplete)
        key = self.name, id(function), path
        if key not in NAMED_INPUTS:
            NAMED_INPUTS[key] = concretize(path, wildcards, function, incomplete)
        return NAMED_INPUTS[key]

    if type(new) is InputFiles:
        options["concretize"] = shared
    return snakemakes_own(self, new, *arguments, **options)


@in_place_of(snakemake.io, snakemake.dag, snakemake.jobs, snakemake.rules)
def is_flagged(value, flag):
    """Asked of every path, again and again. Snakemake's own starts with a slow type test."""
    flags = getattr(value, "flags", None)
    return type(flags) is dict and bool(flags.get(flag))


@in_place_of(snakemake.jobs)
def fmt_iofile(file, snakemakes_own=snakemake.jobs.fmt_iofile, **options):
    """Most paths have no flag, and Snakemake would look for each kind in turn."""
    return snakemakes_own(file, **options) if getattr(file, "flags", None) else f"{file}"


def unless_dry(method):
    return lambda owner: None if workflow.dryrun else method(owner)


# These check the rules, which no config can change, or prepare conda, which no rule uses.
snakemake.jobs.Job.is_valid = unless_dry(snakemake.jobs.Job.is_valid)
snakemake.dag.DAG.update_conda_envs = unless_dry(snakemake.dag.DAG.update_conda_envs)
snakemake.dag.DAG.check_directory_outputs = unless_dry(snakemake.dag.DAG.check_directory_outputs)
