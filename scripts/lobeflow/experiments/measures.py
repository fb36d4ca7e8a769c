"""What the experiments' tables hold. Rates are in first donor masses an orbit."""

from typing import NamedTuple, SupportsFloat

import numpy as np

from lobeflow.analysis.averaging import running_mean
from lobeflow.analysis.ledger import budgets
from lobeflow.analysis.pair import rows_apart, unbound_share
from lobeflow.common.arrays import Array
from lobeflow.common.text_table import Column
from lobeflow.outputs.run import Run
from lobeflow.outputs.snapshot import Snapshot
from lobeflow.transfer import predict

LONGEST_PREDICTION = 100  # orbits
STREAM_DENSITY = 10.0  # g/cm^3: under that of the helium stream, and over that of its spray
BESIDE_ACCRETOR = 1.3  # of its radius: the gas within that has been accreted


class Number(str):
    """A cell of a table that can have an error, which is found from `value` and not from the text.
    `is_amount` marks what may grow many times over on each finer grid."""

    value: float
    is_amount: bool

    def __new__(cls, value: SupportsFloat, form: str, is_amount: bool = False) -> "Number":
        number = super().__new__(cls, format(float(value), form))
        number.value, number.is_amount = float(value), is_amount
        return number


def orbits(run: Run) -> Array:
    return run.history["time"] / run.scf_number("period")


def rate_unit(run: Run) -> float:
    return run.scf_number("donor", "mass") / run.scf_number("period")


def orbits_apart(run: Run) -> float:
    """Until the merger, or the end."""
    return float(orbits(run)[rows_apart(run)][-1])


def _integral(run: Run, values: Array, rows: slice) -> float:
    time, values = run.history["time"][rows], values[rows]
    return float(np.sum(0.5 * (values[1:] + values[:-1]) * np.diff(time)))


def late_mean(run: Run, values: Array) -> float:
    """Over the second half of the run."""
    time = run.history["time"]
    rows = slice(min(int(np.searchsorted(time, time[-1] / 2)), len(time) - 2), None)
    return _integral(run, values, rows) / float(np.ptp(time[rows]))


def _common(run: Run) -> Column:
    grid, length = run.grid, float(orbits(run)[-1])
    worst = max(budget.worst_error for budget in budgets(run).values())
    return {
        "main cells": f"{grid.nr}x{grid.nphi}x{grid.nz}",
        "orbits": f"{length:.3g}",
        "steps": f"{run.history['step'][-1]:.0f}",
        "ledger's error, an orbit": f"{worst / max(length, 1):.0e}",
    }


def _predicted_merger(run: Run, keeps_spin: bool) -> str:
    track = predict(run, LONGEST_PREDICTION, keeps_spin)
    if track is None:
        return "-"
    return (
        "none" if track.merger is None else Number(track.merger / run.scf_number("period"), ".1f")
    )


def transfer(run: Run) -> Column:
    history, time, apart = run.history, orbits(run), rows_apart(run)
    rate = history["l1_flux"] / rate_unit(run)
    window = min(1.0, orbits_apart(run) / 4)
    mean = running_mean(time[apart], rate[apart], window)
    whole = np.flatnonzero(np.isfinite(mean))
    peak, last = int(np.nanargmax(mean)), len(mean) - 1
    total, spin = history["angular_momentum"][0], history["accretor_spin"]
    ratio = history["donor_mass"][last] / history["accretor_mass"][last]
    drift = np.hypot(history["com_x"], history["com_y"]).max() / history["separation"][0]
    return _common(run) | {
        "rate in the second orbit": Number(np.interp(1.5, time[whole], mean[whole]), ".2e"),
        "merges at": "none" if apart.stop is None else Number(orbits_apart(run), ".2f"),
        "model, gas takes the donor's spin": _predicted_merger(run, keeps_spin=False),
        "model, donor keeps its spin": _predicted_merger(run, keeps_spin=True),
        "self-torque taken back, over J": Number(history["self_torque"][last] / total, ".3f"),
        "envelope at the end": Number(history["envelope_mass"][-1] / history["mass"][0], ".2g"),
        "unbound at the end": Number(unbound_share(run)[-1], ".1e", is_amount=True),
        "all that has left the grid": Number(
            history["mass_outflow"][-1] / history["mass"][0], ".1e"
        ),
        "centre's drift, over the separation": Number(drift, ".3f"),
        "while apart: the highest rate": Number(mean[peak], ".2e"),
        "in orbit": Number(time[peak], ".1f"),
        "last rate": Number(mean[whole[-1]], ".2e"),
        "last mass ratio": Number(ratio, ".3f"),
        "last separation": Number(history["separation"][last] / history["separation"][0], ".3f"),
        "accretor's gain of spin, over J": Number((spin[last] - spin[0]) / total, ".3f"),
    }


class Light(NamedTuple):
    """Luminosities are over Eddington's, and `unbound` is over the mass that has passed L1."""

    accretion: float
    escaping: float
    unbound: float
    fall: float  # from L1 to the accretor's surface, over the depth of that surface


def han_webbink(accretion: Array, fall: float) -> Array:
    """The share that is expelled, if all the power beyond Eddington's lifts gas to infinity."""
    return np.asarray(fall * np.maximum(1 - 1 / accretion, 0))


def _drop(run: Run) -> Array:
    """Of the potential, from L1 to the accretor's surface."""
    return run.history["l1_potential"] - run.history["accretor_potential"]


def _passed(run: Run) -> float:
    """The mass that has crossed L1."""
    return _integral(run, run.history["l1_flux"], slice(None))


def light_of(run: Run) -> Light:
    history = run.history
    eddington = late_mean(run, history["eddington_luminosity"])
    drop = _drop(run)
    return Light(
        accretion=late_mean(run, history["l1_flux"] * drop) / eddington,
        escaping=late_mean(run, history["luminosity"]) / eddington,
        unbound=float(unbound_share(run)[-1] * history["mass"][0] / _passed(run)),
        fall=late_mean(run, drop / -history["accretor_potential"]),
    )


def _beside_accretor(run: Run) -> Array:
    """Each cell's mass in the last snapshot, or 0 if it is far from the accretor."""
    last = run.snapshot(-1)
    x, y = (np.interp(last.time, run.history["time"], run.history[f"accretor_{a}"]) for a in "xy")
    at_x, at_y, at_z = last.inertial_positions()
    distance = np.sqrt((at_x - x) ** 2 + (at_y - y) ** 2 + at_z**2)
    near = distance < BESIDE_ACCRETOR * run.scf_number("accretor", "radius")
    return np.asarray(last["density"] * run.grid.volume * near)


def _median(values: Array, weights: Array) -> float:
    order = np.argsort(values, axis=None)
    below = np.cumsum(weights.ravel()[order])
    return float(values.ravel()[order][np.searchsorted(below, below[-1] / 2)])


def light(run: Run) -> Column:
    found, last = light_of(run), run.snapshot(-1)
    accreted = _beside_accretor(run) * last["donor_fraction"]
    scattering = run.parameters.number("radiation.scattering")
    width = np.diff(run.grid.r_faces)[:, None, None]
    cell = scattering * _median(last["density"] * width, accreted)
    of_light = last["radiation_energy_density"] / 3
    light_share = _median(of_light / (of_light + last["pressure"]), accreted)
    passed = _passed(run)
    mass = last["density"] * run.grid.volume
    surface = 4 * np.pi * run.scf_number("accretor", "radius") ** 2
    return _common(run) | {
        "rate": Number(late_mean(run, run.history["l1_flux"]) / rate_unit(run), ".2e"),
        "accretion, over Eddington's": Number(found.accretion, ".3g"),
        "escaping light, likewise": Number(found.escaping, ".2g"),
        "unbound, of what has passed": Number(found.unbound, ".1e", is_amount=True),
        "by Han & Webbink": Number(han_webbink(np.array(found.accretion), found.fall), ".2g"),
        "in the envelope, likewise": Number(run.history["envelope_mass"][-1] / passed, ".1e"),
        "pushed harder than pulled, likewise": Number(
            mass[last["eddington_ratio"] > 1].sum() / passed, ".1e", is_amount=True
        ),
        "optical depth of the accreted gas": Number(scattering * accreted.sum() / surface, ".0e"),
        "of a cell that it lies in": Number(cell, ".0e"),
        "its share of that cell": Number(_median(last["donor_fraction"], accreted), ".1e"),
        "light's share of the pressure there": Number(light_share, ".1e"),
    }


def heat_over_fall(run: Run) -> float:
    """Of stars that began cold: their heat and all the light, over what the stream's fall freed."""
    history, last, number = run.history, run.snapshot(-1), run.parameters.number
    drop = _drop(run)
    capacity = number("gas.gas_constant") / (number("gas.gamma") - 1)
    heat = run.grid.integrate(capacity * last["density"] * last["temperature"])
    radiation = history["radiation_energy"][-1] + _integral(run, history["luminosity"], slice(None))
    return float(heat + radiation) / _integral(run, history["l1_flux"] * drop, slice(None))


def wind(run: Run) -> Column:
    return light(run) | {"heat and light, over the fall": Number(heat_over_fall(run), ".2f")}


def _impact_spot(run: Run) -> Array:
    """The temperature and density of the stream's hottest gas, in each late snapshot."""
    halfway = run.snapshot(-1).time / 2
    late = [each for each in run.snapshots if each.time >= halfway]
    spots = []
    for snapshot in late:
        temperature, density = snapshot["temperature"], snapshot["density"]
        hottest = np.argmax(temperature * (density > STREAM_DENSITY))
        spots.append((temperature.flat[hottest], density.flat[hottest]))
    return np.array(spots).T


def _layer_base(last: Snapshot, beside: Array, accreted: float) -> Column:
    """The grid mixes the layer with what lies below, so its base is found by weight: the density
    above which lies as much gas as has been accreted."""
    mass = beside.ravel()
    order = np.argsort(last["density"], axis=None)
    above = np.cumsum(mass[order]) / accreted
    first, last_cell = (int(np.searchsorted(above, share)) for share in (0.8, 1.2))
    cells = order[first : last_cell + 1]

    def mean(name: str) -> float:
        return float(np.average(last[name].ravel()[cells], weights=mass[cells]))

    return {
        "the layer's base: K": Number(mean("temperature"), ".2e"),
        "the layer's base: g/cm^3": Number(mean("density"), ".0f"),
        "the layer's base: the donor's share": Number(mean("donor_fraction"), ".2f"),
    }


def impact(run: Run) -> Column:
    history, (temperature, density) = run.history, _impact_spot(run)
    last, beside = run.snapshot(-1), _beside_accretor(run)
    accreted = beside * last["donor_fraction"]
    drop = late_mean(run, _drop(run))
    found = {
        "rate": Number(late_mean(run, history["l1_flux"]) / rate_unit(run), ".2e"),
        "speed of the fall, km/s": Number(np.sqrt(2 * drop) / 1e5, ".0f"),
        "hottest gas, K": Number(late_mean(run, history["max_temperature"]), ".2e"),
        "its density, g/cm^3": Number(late_mean(run, history["max_temperature_density"]), ".1e"),
        "the impact, K": Number(temperature.mean(), ".2e"),
        "its scatter, K": Number(temperature.std(), ".1e"),
        "the impact, g/cm^3": Number(density.mean(), ".0f"),
        "accreted gas: median K": Number(_median(last["temperature"], accreted), ".2e"),
    }
    return _common(run) | found | _layer_base(last, beside, float(accreted.sum()))
