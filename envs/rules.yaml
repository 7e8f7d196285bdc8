# The rules' environment under `--software-deployment-method conda`. Snakemake copies this file
# elsewhere, so the checkout is named by a variable that the workflow sets and pip expands.
channels: [conda-forge]
dependencies:
  - python=3.11
  - pip
  - pip:
      - --constraint ${SEAWAY_ROOT}/envs/requirements.txt
      - --editable ${SEAWAY_ROOT}[copernicus,fit,grib]
