# The sample study. Its weather is synthetic, so it needs no account and no download.
# docs/config.md describes every key.
weather:
  currents: {synthetic: {seed: 2023, resolution_deg: 0.25}}
  waves: {synthetic: {seed: 2023, resolution_deg: 0.5}}
odps: [DEHAM-USNYC, PAONX-USNYC, USNYC-PAONX]
departures: {first: 2023-01-01, every_days: 91, count: 4}
speeds: [12, 24]
methods: [astar, astar_fms, hybrid, bees, front]
forcings: [both, currents, waves]
forcing_methods: [astar_fms]
max_duration_factor: 1.5
