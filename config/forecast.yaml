# How much of hindsight's gain survives on a forecast. The weather and the forecasts are synthetic.
weather:
  currents: {synthetic: {seed: 2023, resolution_deg: 0.25}}
  waves: {synthetic: {seed: 2023, resolution_deg: 0.5}}
odps: [PAONX-USNYC]
departures: {first: 2023-01-01, every_days: 91, count: 4}
speeds: [12]
ship: {roll_period_s: 14}
methods: [astar_fms, front]
forecasts: [perfect, persistence, synthetic]
replan_hours: [48, 96]
horizon_days: [1, 3, 10]
max_duration_factor: 1.5
