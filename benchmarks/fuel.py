"""Time the fuel methods from Marseille to Beirut in 126 hours, as Grandcolas (2024) does."""

import statistics
import tempfile
from pathlib import Path

from ocean import make_fields

from seaway.geo.passage import sea_passage
from seaway.geo.region import region_around
from seaway.io.times import HOUR
from seaway.methods.registry import load_method
from seaway.routing.referee import Referee
from seaway.ship.model import Engine, Ship
from seaway.study.config.reading import read_config
from seaway.study.config.study import parse_study

CONFIG = Path(__file__).parents[1] / "config" / "fuel.yaml"
REPEATS = 3


def main() -> None:
    study = parse_study(read_config(CONFIG), CONFIG)
    passage = sea_passage(*study.ports.values())
    region, departure = region_around([passage]), study.departures[0]
    with tempfile.TemporaryDirectory() as folder:
        fields = make_fields(
            Path(folder), region, departure - HOUR, 6, 0.25, names=("waves", "wind")
        )
    engine, deadline = Engine(**study.engine.model_dump()), departure + 126 * HOUR
    referee = FuelReferee(Referee(Ship(), 12.0, departure, fields), engine, deadline)
    compile_fuel_methods()
    print(
        "\nMarseille to Beirut, synthetic weather\n"
        f"  {'':18}{'CPU s':>7}{'x fuel_astar':>14}{'saved %':>9}"
    )
    runs = {
        name: [
            solve_fuel(referee, passage, region, load_method(name, {}, "fuel"))
            for _ in range(REPEATS)
        ]
        for name in FUEL_METHODS
    }
    seconds = {name: statistics.median(r.compute_seconds for r in runs[name]) for name in runs}
    for name, (result, *_) in runs.items():
        print(
            f"  {name:18}{seconds[name]:7.2f}{seconds[name] / seconds['fuel_astar']:14.2f}"
            f"{result.gain_percent:9.2f}"
        )


if __name__ == "__main__":
    main()
