# WeatherRouting Bench 1.0: 10 ODPs, 52 Sundays from 2023-01-01 and 3 speeds, so 1,560 instances.
# It downloads its weather. `seaway plan config/bench.yaml` says how much.
weather:
  currents: {copernicus: cmems_mod_glo_phy-cur_anfc_0.083deg_P1D-m}
  waves: {copernicus: cmems_mod_glo_wav_anfc_0.083deg_PT3H-i}
  # If you have the benchmark's own files, use these two lines instead:
  # currents: {files: "data/currents/*.nc", daily_means: true}
  # waves: {files: "data/waves/*.nc"}
odps:
  - DEHAM-USNYC
  - USNYC-DEHAM
  - PAONX-USNYC
  - USNYC-PAONX
  - PABLB-PECLL
  - PECLL-PABLB
  - MYKUL-EGHRG
  - EGHRG-MYKUL
  - EGPSD-ESALG
  - ESALG-EGPSD
departures: {first: 2023-01-01, every_days: 7, count: 52}
speeds: [6, 12, 24]
methods: [astar_fms, front]  # The paper's method, and the reference. Add any other.
# For the paper's table 7, currents against waves, add these. They more than double the jobs.
# forcings: [both, currents, waves]
# forcing_methods: [astar_fms]
