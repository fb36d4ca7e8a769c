"""The experiments. Each is a few studies of a shipped config, with some keys changed."""

from collections.abc import Callable
from dataclasses import dataclass, field

from matplotlib.figure import Figure

from lobeflow.common.checkout import CONFIGS, Keys
from lobeflow.common.text_table import Column
from lobeflow.experiments import fates, figures, measures
from lobeflow.outputs.parameters import Parameters
from lobeflow.outputs.run import Run
from lobeflow.study.keys import RESOLUTION

OPACITIES = ("radiation.scattering", "radiation.flux_opacity", "radiation.absorption_opacity")
WIND_OPACITIES = ("radiation.scattering", "radiation.absorption_opacity")
TRUE_OPACITY = 2500  # the paper's, over those of eddington.ini
EDDINGTON_RATE = 1.5e-7  # donor masses an orbit, with those


@dataclass(frozen=True)
class Recipe:
    """One study."""

    config: str
    label: str  # of each run, with {} for each of its varied values
    keys: Keys = field(default_factory=dict)
    varied: dict[str, tuple[object, ...]] = field(default_factory=dict)  # the last one refines


@dataclass(frozen=True)
class Experiment:
    about: str
    recipes: dict[str, Recipe]  # by the names of their folders
    measure: Callable[[Run], Column]
    pictures: dict[str, Callable[[dict[str, Run]], Figure]]  # each takes the runs, by label


def _refined(config: str, *cells: int) -> Recipe:
    return Recipe(config, "{} cells", varied={RESOLUTION: cells})


def _scaled(config: str, keys: tuple[str, ...], factor: float) -> Keys:
    shipped = Parameters(CONFIGS / f"{config}.ini")
    return {key: f"{factor * shipped.number(key):g}" for key in keys}


def _opacity(factor: float) -> Keys:
    return _scaled("eddington", OPACITIES, factor)


def _similar(factor: float) -> Keys:
    """The stream of wind.ini then stands for a true one that is this many times stronger."""
    dimmer = _scaled("wind", ("radiation.sigma",), 1 / factor)
    return dimmer | _scaled("wind", WIND_OPACITIES, factor)


CENTRED: Keys = {"grid.centre": "accretor", "grid.growth": 1.5}  # as a belt needs
MASSES = {
    "binary.donor_mass": ("0.15Msun", "0.25Msun", "0.35Msun", "0.45Msun"),
    "binary.accretor_mass": ("0.5Msun", "0.65Msun", "0.8Msun"),
}
RADIATING: Keys = {"radiation.enabled": True, "gas.gamma": 1.671}
SHALLOWER: Keys = {RESOLUTION: 6, "binary.donor_fill": 1.12, "time.orbits": 30}

EXPERIMENTS = {
    "j0651": Experiment(
        "an observed pair, from deep contact to its fate",
        {"j0651": _refined("j0651", 5, 6, 8, 11)},
        measures.transfer,
        {"j0651": figures.draw_merger},
    ),
    "fates": Experiment(
        "a dozen pairs of white dwarfs, beside the limits of stability",
        {"fates": Recipe("fates", "{} + {}, {} cells", varied={**MASSES, RESOLUTION: (5, 7)})},
        fates.measure,
        {"fates": fates.draw},
    ),
    "q07_merger": Experiment(
        "q = 0.7, through its merger",
        {
            "q07_radiation": Recipe("q07_merger", "8, radiating", RADIATING),
            "q07": _refined("q07_merger", 8, 11, 15, 20),
        },
        measures.transfer,
        {"q07_merger": figures.draw_merger},
    ),
    "q13": Experiment(
        "q = 1.3, through its merger",
        {"q13": _refined("q13", 6, 8, 12)},
        measures.transfer,
        {"q13": figures.draw_merger},
    ),
    "q04": Experiment(
        "q = 0.4, with and without shock heating",
        {
            "q04_heat": Recipe("q04", "6, heated", {"gas.energy_scheme": "estar"}),
            "q04": _refined("q04", 6, 8, 11),
        },
        measures.transfer,
        {"q04": figures.draw_transfer},
    ),
    "q04_deep": Experiment(
        "q = 0.4, in contact so deep that a disc forms",
        {
            "q04_deep_12": Recipe("q04_deep", "6, from 12% over", SHALLOWER),
            "q04_deep": _refined("q04_deep", 6, 8, 11),
        },
        measures.transfer,
        {"q04_deep": figures.draw_widening},
    ),
    "wind": Experiment(
        "white dwarfs under and over Eddington's limit, with the belt resolved",
        {
            "wind_0.6": Recipe("wind", "0.6, belt 4", _similar(0.1)),
            "wind_60": Recipe("wind", "60, belt 4", _similar(10)),
            "wind_6": Recipe("wind", "6, belt {}", varied={"grid.belt": (1, 2, 4, 6)}),
        },
        measures.wind,
        {"wind": figures.draw_wind},
    ),
    "eddington": Experiment(
        "the same question of the paper's pair, with its constants",
        {
            "eddington_0.3": Recipe(
                "eddington", "0.3, thinned", _opacity(0.3) | CENTRED | {"grid.belt": 4}
            ),
            "eddington_true": Recipe(
                "eddington",
                "0.6",
                _opacity(TRUE_OPACITY) | {RESOLUTION: 8, "binary.transfer_rate": EDDINGTON_RATE},
            ),
            "eddington_70": Recipe(
                "eddington",
                "70, belt {}",
                _opacity(TRUE_OPACITY) | CENTRED | {"binary.transfer_rate": 1.5e-5},
                {"grid.belt": (1, 2, 4)},
            ),
        },
        measures.light,
        {"eddington": figures.draw_eddington},
    ),
    "helium_impact": Experiment(
        "helium falls on to carbon and oxygen",
        {"helium_impact": _refined("helium_impact", 6, 8, 11)},
        measures.impact,
        {"helium_impact": figures.draw_impact, "stream": figures.draw_stream},
    ),
}
