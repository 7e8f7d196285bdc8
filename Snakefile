import json
import re
import sys
from pathlib import Path

from snakemake.utils import min_version

from seaway.config import parse_study, read_config
from seaway.digest import code_digest
from seaway.errors import InputError
from seaway.geo.grid import Region
from seaway.study.plan import CUBE, MAP, ROUTE, SUMMARY, SYNTHETIC, TILE, Job, Plan

min_version("9.27")

# Snakemake merges config files. A user's study must inherit nothing from the sample.
if not workflow.config_settings.configfiles:

    configfile: Path(workflow.basedir) / "config" / "config.yaml"


try:
    for path in workflow.configfiles:
        read_config(Path(path))  # Stricter than Snakemake's reader.
    study = parse_study(config, ", ".join(map(str, dict.fromkeys(workflow.configfiles))))
    plan = Plan(study)
except InputError as error:
    print(f"Error: {error}", file=sys.stderr)
    sys.exit(2)


wildcard_constraints:
    **{name: "|".join(map(re.escape, labels)) for name, labels in plan.labels.items()},
    field="currents|waves",


include: "workflow/rules/jobs.smk"
include: "workflow/rules/synthetic.smk"
include: "workflow/rules/cubes.smk"
include: "workflow/rules/tiles.smk"
include: "workflow/rules/routes.smk"
include: "workflow/rules/analysis.smk"
include: "workflow/rules/zermelo.smk"


rule all:
    """The summary table and the maps."""
    default_target: True
    input:
        SUMMARY,
        expand(MAP, forcing=study.forcings, odp=study.odps),
    localrule: True


onsuccess:
    from seaway.analysis.summary import outcome

    if Path(SUMMARY).exists():
        print(f"{Path(SUMMARY).resolve()}: {outcome(Path(SUMMARY))}", file=sys.stderr)
