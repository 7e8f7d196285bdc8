# Least fuel by a deadline, on the voyage and with the ship of Grandcolas (2024), and the studies of
# Vanackere (2022). The weather is synthetic and the sensor log is simulated.
objective: fuel
weather:
  # This seed was picked since its best passage is not the shortest, which is what wrm_rs is for.
  waves: {synthetic: {seed: 9}}
  wind: {synthetic: {seed: 9}}
ports: {MARSEILLE: [43.05, 5.05], BEIRUT: [33.85, 35.2]}
odps: [MARSEILLE-BEIRUT]
departures: [2022-02-12T07:00]
# Each speed sets a deadline. The first gives the paper's 126 hours, and is that of the paired seeds.
speeds: [12.417, 10, 11, 13.5, 15]
engine: {model: wind_assisted}
methods: [shortest_adjusted, fuel_astar, fuel_annealing, wrm, wrm_rs, front]
studies: [power_by_weather, robustness, annealing, paired_seeds]
max_duration_factor: 1
