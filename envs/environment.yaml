# For conda users, from the root of a checkout: conda env create --file envs/environment.yaml
name: seaway
channels: [conda-forge]
dependencies:
  - python=3.11
  - pip
  - pip:
      - --constraint requirements.txt
      - --editable ..
