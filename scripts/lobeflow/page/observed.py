"""The table of a binary as it would be observed."""

from lobeflow.analysis.runaway import runaway
from lobeflow.common.text import number
from lobeflow.observed.lisa import MISSION_YEARS
from lobeflow.observed.observation import Observation, why_unobservable
from lobeflow.observed.summary import hastening
from lobeflow.outputs.run import Run
from lobeflow.page.tables import Table

TITLE = "As it would be observed"


def as_observed(run: Run) -> Table:
    """Empty unless the run is of a binary in physical units."""
    if why_unobservable(run):
        return Table(TITLE, [], [])
    seen = run.observed
    if runaway(run):
        entries = _peaks(seen) | _first_orbit(seen)
    else:
        entries = _light(seen) | _first_orbit(seen) | _derivatives(seen)
    entries |= {"has merged by": _text(seen.merger_time, "s", 5)} | _wave(seen)
    rows = [[name, text] for name, text in entries.items() if text]
    return Table(TITLE, ["", "value"], rows, " ".join(_notes(seen)))


def _text(value: float | None, unit: str = "", digits: int = 3) -> str:
    return "" if value is None else f"{number(value, digits)} {unit}".strip()


def _luminosity(cgs: float | None, solar: float | None) -> str:
    return "" if cgs is None else f"{_text(cgs, 'erg s⁻¹')} = {_text(solar, 'L☉')}"


def _light(seen: Observation) -> dict[str, str]:
    summary = seen.summary
    rate = _text(summary.rate, "M☉ yr⁻¹")
    accretion = _luminosity(summary.accretion_luminosity, summary.accretion_luminosity_solar)
    if summary.rate is not None and not seen.has_stream:
        rate, accretion = f"none above {_text(seen.least_rate, 'M☉ yr⁻¹', 1)}", ""
    return {
        "transfer rate": rate,
        "accretion luminosity": accretion,
        "escaping light": _luminosity(summary.luminosity, summary.luminosity_solar),
    }


def _peaks(seen: Observation) -> dict[str, str]:
    peaks = {
        "highest transfer rate": _text(seen.rate.max(), "M☉ yr⁻¹"),
        "highest accretion luminosity": _luminosity(
            seen.accretion_luminosity.max(), seen.accretion_luminosity_solar.max()
        ),
    }
    if seen.has_radiation:
        # The first row has no light.
        light = seen.luminosity[1:].max(), seen.luminosity_solar[1:].max()
        peaks["highest escaping light"] = _luminosity(*light)
    return peaks


def _first_orbit(seen: Observation) -> dict[str, str]:
    summary = seen.summary
    return {
        "period": _text(summary.period, "s", 5),
        "eccentricity": "" if summary.eccentricity is None else f"{summary.eccentricity:.4f}",
    }


def _derivatives(seen: Observation) -> dict[str, str]:
    summary = seen.summary
    return {
        "period's derivative, from the angular momentum": _text(
            summary.period_derivative, "s s⁻¹", 4
        ),
        "the same, scaled back to nature's waves": _text(
            summary.natural_period_derivative, "s s⁻¹", 4
        ),
        "period's derivative, by timing": _text(summary.timed_period_derivative, "s s⁻¹"),
    }


def _wave(seen: Observation) -> dict[str, str]:
    summary, observer = seen.summary, seen.observer
    return {
        "wave's frequency": _text(summary.frequency and 1e3 * summary.frequency, "mHz", 5),
        "distance": _text(observer.distance_kpc, "kpc", 4),
        "inclination": f"{number(observer.inclination)}°" if observer.distance_kpc else "",
        "strain's amplitude on the axis": _text(summary.amplitude),
        "amplitude of h₊": _text(summary.h_plus),
        "amplitude of h×": _text(summary.h_cross),
        f"characteristic strain in {MISSION_YEARS} years": _text(summary.characteristic_strain),
        "LISA's signal-to-noise ratio": _text(summary.signal_to_noise, digits=4),
    }


def _notes(seen: Observation) -> list[str]:
    notes = [
        "The period, the eccentricity and the wave are those of the first orbit.",
        "The transfer runs away, so means would mislead. The peaks are those before any merger."
        if runaway(seen.run)
        else "The rest are means over the whole orbits, or over all of a shorter run.",
    ]
    if factor := hastening(seen):
        notes.append(
            f"The waves' reaction is {number(factor)} times nature's (binary.gravitational_waves). "
            "Scaling back divides by that, which is right only if the waves alone change the orbit."
        )
    if "angular_momentum_added_driving" in seen.run.columns:
        notes.append("The orbit was also changed by binary.driving_rate, which is artificial.")
    if seen.summary.signal_to_noise is not None:
        merges = ", though this pair merges" if seen.merger_time else ""
        notes.append(f"LISA's figures take the first orbit to last for the mission{merges}.")
    return [*notes, *seen.summary.missing]
