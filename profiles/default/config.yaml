# Snakemake reads this profile by itself. Options on the command line override it.
cores: all
keep-going: true
rerun-incomplete: true
# With thousands of ready jobs the default scheduler starts two a second.
scheduler: greedy
scheduler-subsample: 50
