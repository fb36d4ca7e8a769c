"""The few figures by which a run is known, in physical units where it has them."""

from typing import NamedTuple

from lobeflow.analysis.runaway import FAINTEST_STREAM, flow, runaway
from lobeflow.analysis.timescale import timescale
from lobeflow.burning.yields import yields
from lobeflow.common.arrays import Array
from lobeflow.common.constants import SOLAR_LUMINOSITY, SOLAR_MASS, YEAR
from lobeflow.common.text import number
from lobeflow.observed.observation import why_unobservable
from lobeflow.outputs import units
from lobeflow.outputs.run import Run

# As many as one screen holds. Each kind of run lists its most telling first.
MOST_FIGURES = 8
# Of all the mass. Less is the floors' gas.
LEAST_UNBOUND = 1e-9
ASTRONOMERS = {
    units.MASS: (SOLAR_MASS, "M☉"),
    units.LENGTH: (1e5, "km"),
    units.MASS_RATE: (SOLAR_MASS / YEAR, "M☉ yr⁻¹"),
    units.LUMINOSITY: (SOLAR_LUMINOSITY, "L☉"),
}


class Headline(NamedTuple):
    name: str
    value: str


def headlines(run: Run) -> list[Headline]:
    if run.is_zone:
        found = _zone(run)
    elif run.period:
        found = _masses(run) | _period(run) | _rate(run) | _heat(run) | _unbound(run)
        found |= _light(run) | _observed(run) | _separation(run)
    else:
        found = _star(run) if run.is_single_star else {}
        found |= _gas(run) | _heat(run) | _light(run)
    return [Headline(*entry) for entry in found.items()][:MOST_FIGURES]


def quantity(run: Run, dimension: units.Dimension, *values: float, digits: int = 3) -> str:
    """As "0.45 M☉", or "0.45 → 0.3 M☉" for a first and a last value that differ."""
    size, unit = run.cgs(dimension), ""
    if size:
        measure, unit = ASTRONOMERS.get(dimension, (1.0, dimension.symbol))
        size /= measure
    texts = dict.fromkeys(_plain(value * (size or 1.0), digits) for value in values)
    return f"{' → '.join(texts)} {unit}".strip()


def _plain(value: float, digits: int) -> str:
    """As 8530, and not 8.53×10³."""
    return number(float(f"{value:.{digits}g}"), max(digits, 5))


def _ends(run: Run, column: str) -> Array:
    return run.history[column][[0, -1]]


def _masses(run: Run) -> dict[str, str]:
    found = {}
    merged = "separation" in run.columns and not run.history["separation"][-1] > 0
    for star in ("donor", "accretor"):
        if f"{star}_mass" in run.columns:
            masses = list(_ends(run, f"{star}_mass"))[: 1 if merged else 2]
        elif run.parameters["problem.name"] == "binary" and star in run.scf:
            masses = [run.scf_number(star, "mass")]
        else:
            continue
        name = "point mass" if star == "accretor" and run.has_point_mass else star
        found[f"{name} at the start" if merged else name] = quantity(run, units.MASS, *masses)
    return found


def _period(run: Run) -> dict[str, str]:
    return {"period at the start": quantity(run, units.TIME, timescale(run).length, digits=5)}


def _rate(run: Run) -> dict[str, str]:
    stream, period = flow(run), timescale(run).length
    if stream:
        donor, end = run.history["donor_mass"][0], stream.time[-1:]
        if runaway(run):
            name, rate = "highest transfer rate", stream.rate.max()
        elif end[0] - period >= stream.time[0]:
            name, rate = "transfer rate, last orbit", stream.mean(end - period, end)[0]
        else:
            # The stream takes a tenth of an orbit to start.
            middle = (stream.time[:1] + end) / 2
            name, rate = "transfer rate, run's last half", stream.mean(middle, end)[0]
    elif run.parameters["problem.name"] == "binary" and run.scf.get("predicted_transfer_rate"):
        donor = run.scf_number("donor", "mass")
        name = "predicted transfer rate"
        rate = run.scf_number("predicted_transfer_rate") * donor / period
    else:
        return {}
    least = FAINTEST_STREAM * donor / period
    bound, rate, digits = ("under ", least, 1) if abs(rate) < least else ("", rate, 3)
    if run.units:
        return {name: bound + quantity(run, units.MASS_RATE, rate, digits=digits)}
    return {name: f"{bound}{number(rate * period / donor, digits)} of the donor an orbit"}


def _heat(run: Run) -> dict[str, str]:
    found = {}
    if "max_temperature" in run.columns:
        hottest = run.history["max_temperature"].max()
        found["peak temperature"] = quantity(run, units.TEMPERATURE, hottest)
    if "energy_added_burning" in run.columns:
        released = run.history["energy_added_burning"][-1]
        found["released by burning"] = quantity(run, units.ENERGY, released)
    return found


def _unbound(run: Run) -> dict[str, str]:
    if "unbound_mass" not in run.columns:
        return {}
    parts = {"unbound_mass", "mass_outflow_unbound"} & set(run.columns)
    mass, least = sum(run.history[p][-1] for p in parts), LEAST_UNBOUND * run.history["mass"][0]
    if mass < least:
        return {"unbound mass": f"under {quantity(run, units.MASS, least, digits=1)}"}
    return {"unbound mass": quantity(run, units.MASS, mass, digits=2)}


def _light(run: Run) -> dict[str, str]:
    if "luminosity" not in run.columns or len(run.history) < 2:
        return {}
    light = run.history["luminosity"][-1]
    return {"escaping light, at the end": quantity(run, units.LUMINOSITY, light)}


def _observed(run: Run) -> dict[str, str]:
    """A pair that runs away keeps neither its derivative nor its wave."""
    if why_unobservable(run) or runaway(run):
        return {}
    summary, found = run.observed.summary, {}
    # Scaling back is right only if the waves alone change the orbit.
    waves_alone = not (run.observed.has_stream or "angular_momentum_added_driving" in run.columns)
    if waves_alone and summary.natural_period_derivative is not None:
        found["dP/dt, at nature's waves"] = f"{number(summary.natural_period_derivative, 3)} s s⁻¹"
    elif summary.period_derivative is not None:
        found["dP/dt"] = f"{number(summary.period_derivative, 3)} s s⁻¹"
    if summary.signal_to_noise is not None:
        found["LISA's signal-to-noise ratio"] = _plain(summary.signal_to_noise, 3)
    return found


def _separation(run: Run) -> dict[str, str]:
    if "separation" in run.columns:
        first, last = _ends(run, "separation")
    elif run.parameters["problem.name"] == "binary" and "separation" in run.scf:
        first, last = run.scf_number("separation"), 0.0
    else:
        return {}
    if last > 0:
        return {"separation": quantity(run, units.LENGTH, first, last)}
    return {"separation at the start": quantity(run, units.LENGTH, first)}


def _star(run: Run) -> dict[str, str]:
    return {
        "mass": quantity(run, units.MASS, run.scf_number("star", "mass")),
        "radius at the start": quantity(run, units.LENGTH, run.scf_number("star", "radius")),
        "peak density": quantity(run, units.DENSITY, run.scf_number("star", "max_density")),
        "dynamical time": quantity(run, units.TIME, timescale(run).length),
    }


def _gas(run: Run) -> dict[str, str]:
    of_gas = {"mass": units.MASS, "max_density": units.DENSITY, "energy": units.ENERGY}
    return {
        name.replace("max_", "peak "): quantity(run, dimension, *_ends(run, name))
        for name, dimension in of_gas.items()
        if name in run.columns
    }


def _zone(run: Run) -> dict[str, str]:
    if not run.has_history:
        return {}
    history = run.history
    found = {
        "density": quantity(run, units.DENSITY, history["max_density"][0]),
        "temperature": quantity(run, units.TEMPERATURE, *_ends(run, "max_temperature")),
    }
    if run.burns:
        released = history["energy_added_burning"][-1] / history["mass"][0]
        fractions = {name: float(nuclide.mass[-1]) for name, nuclide in yields(run).items()}
        most = max(fractions, key=lambda name: fractions[name])
        found["released by burning"] = f"{number(released, 3)} erg g⁻¹"
        found["commonest at the end"] = f"{most}, {fractions[most]:.1%} by mass"
    return found
