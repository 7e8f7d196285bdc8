"""Simulate a ship's sensor log."""

from pathlib import Path

from seaway.ship.sensor_log import write_simulated_log
from seaway.study.running import job_log

with job_log(snakemake.log[0]):
    write_simulated_log(Path(snakemake.output[0]))
