# Snakemake reads this profile by itself. Options on the command line override it.
cores: all
keep-going: true
rerun-incomplete: true
# Rules hand their work to warm processes. Without this, each would start a Snakemake of its own.
force-use-threads: true
# With thousands of ready jobs the default scheduler starts two a second.
scheduler: greedy
scheduler-subsample: 50
