"""Writes strain-gauges.csv: twelve simulated gauges on a cantilever that carries two loads. Nothing is measured."""

import random
from pathlib import Path

ROWS = 1200
GAUGES = 12
MICROSTRAIN_PER_NEWTON_METRE = 4.0
MICROSTRAIN_PER_KELVIN = 1.5
NOISE_MICROSTRAIN = 3.0
DROPOUT = -999
DROPOUT_SHARE = 0.001


def strain(place: float, tip: float, middle: float, warming: float) -> float:
    """The reading at a place on a beam of 1 m: the bending moment there, and thermal expansion."""
    moment = tip * (1 - place) + middle * max(0.0, 0.5 - place)
    return MICROSTRAIN_PER_NEWTON_METRE * moment + MICROSTRAIN_PER_KELVIN * warming


def row(index: int, chance: random.Random) -> str:
    tip, middle, warming = chance.gauss(40, 10), chance.gauss(60, 15), chance.gauss(0, 2)
    gauges = [strain(i / GAUGES, tip, middle, warming) + chance.gauss(0, NOISE_MICROSTRAIN) for i in range(GAUGES)]
    cells = [str(DROPOUT) if chance.random() < DROPOUT_SHARE else f"{gauge:.1f}" for gauge in gauges]
    return ",".join([f"{index / 10:.1f}", *cells, f"{tip:.2f}", f"{middle:.2f}"])


def main() -> None:
    chance = random.Random(1)
    names = ["time", *(f"gauge{i + 1}" for i in range(GAUGES)), "tip", "middle"]
    units = ["s", *["um/m"] * GAUGES, "N", "N"]
    lines = ["Simulated cantilever", ",".join(names), ",".join(units), *(row(i, chance) for i in range(ROWS))]
    Path(__file__).with_name("strain-gauges.csv").write_text("\n".join(lines) + "\n", encoding="utf-8")


if __name__ == "__main__":
    main()
