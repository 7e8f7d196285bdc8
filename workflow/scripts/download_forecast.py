"""Fetch one step of ECMWF's open forecast."""

from pathlib import Path

from seaway.study.running import job_log
from seaway.weather.sources.ecmwf.client import download

with job_log(snakemake.log[0]):
    download(snakemake.params.step, Path(snakemake.output[0]))
