# The three voyages on which Bu (2024) compares the methods, in tables 4.1 to 4.3. Those tables are
# headed 6, 12 and 24 knots, but their times are for 3, 6 and 10 m/s.
# It downloads its weather. `seaway plan config/thesis.yaml` says how much.
weather:
  currents: {copernicus: cmems_mod_glo_phy-cur_anfc_0.083deg_P1D-m}
  waves: {copernicus: cmems_mod_glo_wav_anfc_0.083deg_PT3H-i}
ports:  # From Precioso et al. (2024).
  CHARLESTON: [32.7, -79.7]
  AZORES: [38.5, -29.5]
  SOMALIA: [-1.66, 42.39]
  MYANMAR: [10.21, 98.14]
  PANAMA: [9.7, -80.0]
  HOUSTON: [29.0, -94.7]
odps: [CHARLESTON-AZORES, SOMALIA-MYANMAR, PANAMA-HOUSTON]
departures: {first: 2023-01-01, every_days: 7, count: 52}
speeds: [3m/s, 6m/s, 10m/s]
methods: [astar, astar_fms, hybrid, bees, front]
ship: {wave_model: thesis}
