# The public interface of commit f6fffb7. Later releases may add to it, and take nothing away.
names: Constraints Engine InputError Instance Result Ship route score __version__
signatures: {route: '(origin, destination, *, speed=None, depart=None, currents=None, waves=None,
    method=None, settings=None, ship=None, constraints=None, objective=''time'', arrive_by=None, wind=None,
    engine=None)', score: '(waypoints, *, speed=None, origin=None, destination=None, depart=None,
    currents=None, waves=None, ship=None, constraints=None, objective=''time'', arrive_by=None, wind=None,
    engine=None)', Ship: '(length_m=220.0, displacement_m3=36500.0, wave_model=''paper'', speed_loss=None)',
  Engine: '(*, model=''corrected'', loading=''laden'', min_kw=None, max_kw=None, fuel_g_per_kwh=170.0,
    co2_per_fuel=3.114)', Constraints: '(*, no_go=(), clearance_km=0.0, max_wave_height_m=None, via=(),
    canals=())', Result.to_dict: (self), Result.write: '(self, path)', Instance.is_open: '(self, track)',
  Instance.hours: '(self, track)', Instance.currents: '(self, lat, lon, hours)', Instance.waves: '(self,
    lat, lon, hours)'}
result_attributes: arrival baseline_energy_kwh baseline_hours baseline_overpowered_hours co2_tonnes
  compute_seconds energy_kwh fuel_tonnes gain_percent hours km notes overpowered_hours reason start
  status synthetic to_dict waypoints write
result_keys: status reason hours km baseline_hours gain_percent compute_seconds overpowered_hours
  baseline_overpowered_hours synthetic notes
commands: {run: --directory, plan: --directory, route: --from --to --method --speed --depart --currents
    --waves --current-variables --wave-variables --wave-direction --daily-means --no-daily-means --wave-model
    --length --displacement --speed-loss --objective --arrive-by --wind --power-model --ballast --min-power
    --max-power --fuel-rate --no-go --clearance --max-wave-height --via --canal --out --json, score: --from
    --to --speed --depart --currents --waves --current-variables --wave-variables --wave-direction
    --daily-means --no-daily-means --wave-model --length --displacement --speed-loss --objective --arrive-by
    --wind --power-model --ballast --min-power --max-power --fuel-rate --no-go --clearance --max-wave-height
    --via --canal --out --json, inspect: --current-variables --wave-variables --wave-direction --json,
  fit: --sample --out --length --displacement --json, zermelo: --method --out --plot --json}
methods:
  time:
    shortest: {}
    astar: {resolution: 4, rings: 3, weight: 0.5}
    astar_fms: {resolution: 4, rings: 3, weight: 0.5, damping: 0.9, max_iterations: 2000, patience: 20}
    hybrid: {damping: 0.9, max_iterations: 2000, patience: 20, shots: 21, cone_deg: 180.0, refinement: 0.2,
      deviation_deg: 90.0, step_seconds: 600.0, check_seconds: 7200.0, goal_km: 10.0}
    bees: {control_points: 6, population: 24, sigma: 0.2, generations: 150, restarts: 3, seed: 0}
    bees_fms: {control_points: 6, population: 24, sigma: 0.2, generations: 150, restarts: 3, seed: 0,
      damping: 0.9, max_iterations: 2000, patience: 20}
    front: {cells: 80000, candidates: 6}
  fuel:
    shortest: {}
    shortest_adjusted: {seed: 0, effort: 1.0, max_turn_deg: 180.0, max_power_change_kw: 1000000.0}
    fuel_astar: {knots: 0.0, cells: 20000, rings: 3}
    fuel_annealing: {knots: 0.0, cells: 20000, rings: 3, seed: 0, effort: 8.0}
    wrm: {seed: 0, effort: 1.0, max_turn_deg: 180.0, max_power_change_kw: 1000000.0}
    wrm_rs: {seed: 0, effort: 1.0, max_turn_deg: 180.0, max_power_change_kw: 1000000.0}
fuel_result_keys: energy_kwh baseline_energy_kwh fuel_tonnes co2_tonnes start arrival
instance_attributes: origin destination baseline knots
targets: all routes downloads zermelo summary report fit astar_sweep methods speed odp season weekly
  forcings conditions best_voyage wave_loss power_by_weather robustness annealing
