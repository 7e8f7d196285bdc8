import json
import sys
from pathlib import Path

from snakemake.utils import min_version

from seaway.study.config.file import config_text, read_config
from seaway.study.config.study import parse_study
from seaway.cache.digest import code_digest
from seaway.geo.grid import Region
from seaway.io.layout import *
from seaway.methods.registry import BASELINE, BUILT_IN, FUEL_METHODS, METHODS
from seaway.ship.model import Ship
from seaway.study.plan import Job, StudyPlan, route_code
from seaway.cache.store import file_digest
from seaway.weather.variables import Hints

min_version("9.27")


include: "workflow/rules/graph.smk"
include: "workflow/rules/checksums.smk"
include: "workflow/rules/jobs.smk"


report: "workflow/report/workflow.rst"


# Snakemake merges config files. A user's study must inherit nothing from the sample.
if not workflow.config_settings.configfiles:

    configfile: Path(workflow.basedir) / "config" / "config.yaml"


with refusing_bad_input():
    for path in workflow.configfiles:
        read_config(Path(path))  # Stricter than Snakemake's reader.
    study = parse_study(config, ", ".join(map(str, dict.fromkeys(workflow.configfiles))))
    plan = StudyPlan(study)


wildcard_constraints:
    **{name: one_of(labels) for name, labels in plan.labels.items()},
    field="currents|waves|wind",


include: "workflow/rules/download.smk"
include: "workflow/rules/synthetic.smk"
include: "workflow/rules/cubes.smk"
include: "workflow/rules/tiles.smk"
include: "workflow/rules/routes.smk"
include: "workflow/rules/analysis.smk"
include: "workflow/rules/submissions.smk"
include: "workflow/rules/sweep.smk"
include: "workflow/rules/fuel.smk"
include: "workflow/rules/zermelo.smk"
include: "workflow/rules/run.smk"


rule all:
    """The report, with every analysis that the study supports, and the maps."""
    default_target: True
    input:
        REPORT,
        expand(MAP, forcing=study.forcings, odp=plan.labels["odp"]),
    localrule: True
