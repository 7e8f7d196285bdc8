from pathlib import Path

from seaway.study.logs import reported
from seaway.zermelo.outputs import write_plot, write_table
from seaway.zermelo.plane import Plane
from seaway.zermelo.problems import PROBLEMS

with reported(snakemake.log[0]):
    plane = Plane(PROBLEMS[snakemake.wildcards.problem])
    answers = {
        entry["name"]: plane.solve(plane.method(entry["method"], entry["settings"]))
        for entry in snakemake.params.methods
    }
    write_table(answers, Path(snakemake.output.table))
    write_plot(snakemake.wildcards.problem, answers, Path(snakemake.output.plot))
