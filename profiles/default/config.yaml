# Snakemake reads this profile by itself. Options on the command line override it.
cores: all
keep-going: true
rerun-incomplete: true
# With thousands of ready jobs the default scheduler starts two a second.
scheduler: greedy
scheduler-subsample: 50
# The rules' params hold digests of their code. The trigger `code` would rerun a touched script.
rerun-triggers: [mtime, params, input, software-env]
show-failed-logs: true
