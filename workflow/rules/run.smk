# What surrounds the jobs of a run: its lock, its progress and its last words.

import logging

from snakemake_interface_logger_plugins.common import LogEvent

from seaway.io.files import disk_full, lacks_room
from seaway.geo.ports import pair_of
from seaway.study.estimate import download_line
from seaway.study.lock import clearing_stale
from seaway.study.outcome import failures, outcome
from seaway.study.progress import Progress

FAILED_LOGS = {}


class Watcher(logging.Handler):
    """Follows Snakemake's count of steps with the time left, and keeps the logs of failed jobs."""

    def __init__(self, jobs):
        super().__init__()
        self.logs = {job.jobid: job.log[0] for job in jobs if job.log}
        varies = ("method", "odp", "field", "region")
        self.progress = Progress(
            {job.jobid: (job.rule.name, *map(job.wildcards_dict.get, varies)) for job in jobs}
        )

    def emit(self, record):
        event = getattr(record, "event", None)
        if event == LogEvent.JOB_INFO:
            self.progress.start(record.jobid)
        elif event == LogEvent.JOB_FINISHED:
            self.progress.finish(record.job_id)
            FAILED_LOGS.pop(record.job_id, None)
        elif event == LogEvent.JOB_ERROR and record.jobid in self.logs:
            FAILED_LOGS[record.jobid] = self.logs[record.jobid]
        elif event == LogEvent.PROGRESS:
            logger.info(self.progress.line())


onstart:
    jobs = list(workflow.dag.needrun_jobs())
    if any(job.rule.name == "download" for job in jobs):
        with refusing_bad_input():
            ready_to_download()
        logger.info(f"To download: {download_line(plan)}.")
    logger.addHandler(Watcher(jobs))


# Inside a SLURM submission, Snakemake would start itself anew for each job of the bundle.
if workflow.remote_exec:
    workflow.localrules(*(rule.name for rule in workflow.rules))


def bundle_neighbours(settings):
    """Split the routes' group by pair and month. Snakemake would fill a bundle at random, and so
    have each wait for nearly all the weather, and be held up by any one bad week of it."""
    if name := settings.overwrite_groups.get("route"):
        bundle = lambda odp, departure: f"{name}_{pair_of(odp)}_{departure[:7]}"
        size = settings.group_components.get(name, 1)
        bundles = {bundle(job.odp, job.departure): size for job in plan.jobs(method=BASELINE)}
        settings.group_components = {**settings.group_components, **bundles}
        settings.overwrite_groups["route"] = lambda w: bundle(w.odp, w.departure)


def last_words():
    jobs = workflow.dag.jobs
    rules = {job.rule.name for job in jobs}
    results = [Path(str(job.output.result)) for job in jobs if job.rule.name == "route"]
    files = [file for file, rule in ((SUMMARY, "summary"), (REPORT, "report")) if rule in rules]
    return outcome(results, LEFT_OUT if "report" in rules else {}, files)


def execute(*arguments, snakemakes_own=workflow.execute, **options):
    """Snakemake has no hook before it takes its lock, nor one for a run with nothing to do."""
    # Otherwise each job would start a Snakemake of its own, only to wait for a worker.
    workflow.execution_settings.use_threads = True
    # The limit on jobs a second wakes the scheduler ever more often, until that takes half a core.
    if options["executor_plugin"].common_settings.local_exec:
        workflow.scheduling_settings.max_jobs_per_timespan = None
    if not workflow.is_main_process:
        return snakemakes_own(*arguments, **options)
    bundle_neighbours(workflow.group_settings)
    try:
        with clearing_stale(Path(".snakemake/locks")):
            snakemakes_own(*arguments, **options)
    except Exception as error:
        if FAILED_LOGS:
            sys.exit(failures({str(log): CAUSES.get(log) for log in FAILED_LOGS.values()}))
        if lacks_room(error, Path()):
            sys.exit(f"Error: {disk_full(Path.cwd())}")
        raise
    if not workflow.dryrun and (words := last_words()):
        print(words, file=sys.stderr)


workflow.execute = execute
