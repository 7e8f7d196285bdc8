from pathlib import Path

from snakemake.utils import min_version

min_version("9.27")


report: "workflow/report/workflow.rst"


# Snakemake merges config files, and a user's study must inherit nothing from the sample.
if not workflow.overwrite_configfiles:

    configfile: f"{workflow.current_basedir}/config/config.yaml"


include: "workflow/rules/common.smk"
include: "workflow/rules/weather.smk"
include: "workflow/rules/routes.smk"
include: "workflow/rules/analysis.smk"
include: "workflow/rules/experiments.smk"


rule all:
    """The report, with every analysis that the study supports, the explorer and the maps."""
    default_target: True
    input:
        REPORT,
        EXPLORER,
        expand(MAP, forcing=study.forcings, odp=labels["odp"]),
    localrule: True


if rules.report.output[0] != REPORT:
    refuse("Seaway's rules take no prefix. Set the study's folder with 'workdir:' instead.")


onstart:
    check_account()


onsuccess:
    logger.info(describe_outcome(), extra={"show": "last"})
