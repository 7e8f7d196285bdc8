"""Fetch one subset from the Copernicus Marine Service."""

from pathlib import Path

from seaway.study.running import job_log
from seaway.weather.sources.copernicus.datasets import DATASETS
from seaway.weather.sources.copernicus.download import download

with job_log(snakemake.log[0]):
    subset = snakemake.params.subset
    config = snakemake.params.weather[DATASETS[subset.dataset].field]["copernicus"]
    download(subset, config["max_missing_share"], Path(snakemake.output[0]))
