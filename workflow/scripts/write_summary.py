from pathlib import Path

from seaway.analysis.summary import write_summary
from seaway.study.logs import reported

with reported(snakemake.log[0]):
    write_summary(map(Path, snakemake.input), Path(snakemake.output[0]))
