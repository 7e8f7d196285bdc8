from seaway.study.logs import reported
from seaway.study.route_job import compile_method

with reported(snakemake.log[0]):
    compile_method(snakemake.params.method)
