"""Run.observed, on histories of two point masses whose every number is known from theory."""

import json

import numpy as np
import pytest
from scipy.integrate import solve_ivp
from scipy.special import jv

from lobeflow import Run, RunError
from lobeflow.figures.catalogue import comparison_figures, run_figures
from lobeflow.observed import lisa
from lobeflow.page.observed import as_observed

G, C, SUN, KPC, YEAR = 6.6743e-8, 2.99792458e10, 1.98841e33, 3.08568e21, 3.15576e7
# ZTF J1539+5027 (Burdge et al. 2019).
DONOR, ACCRETOR, PERIOD, DISTANCE, INCLINATION = 0.21 * SUN, 0.61 * SUN, 414.79, 2.34, 84.15
GM, REDUCED = G * (DONOR + ACCRETOR), DONOR * ACCRETOR / (DONOR + ACCRETOR)
CHIRP_TIME = G * REDUCED**0.6 * (DONOR + ACCRETOR) ** 0.4 / C**3
AMPLITUDE = 4 * CHIRP_TIME ** (5 / 3) * (2 * np.pi / PERIOD) ** (2 / 3) * C / (DISTANCE * KPC)
# The code units, in cgs. None is 1, and nor is G in them.
L, M, T = 3e9, 2e33, 50.0
FLOW, FALL, LIGHT = 1e-3 * SUN / YEAR, 1e17, 5e37
SEEN = {"observer.distance": DISTANCE * KPC, "observer.inclination": INCLINATION}


def peters_derivative(e):
    """Peters & Mathews (1963)."""
    enhancement = (1 + 73 / 24 * e**2 + 37 / 96 * e**4) / (1 - e**2) ** 3.5
    return -192 * np.pi / 5 * (2 * np.pi * CHIRP_TIME / PERIOD) ** (5 / 3) * enhancement


def motion(time, e, hastening, pull, kick):
    """The separation and its two derivatives, as x + iy, from the far point."""

    def acceleration(z, v):
        r, speed2 = abs(z), abs(v) ** 2
        outward = (v * np.conj(z)).real / r
        # The waves' reaction, at 2.5 post-Newtonian order.
        reaction = (3 * speed2 + 17 / 3 * GM / r) * outward * z / r - (speed2 + 3 * GM / r) * v
        return (hastening * 1.6 * G * REDUCED * GM / C**5 * reaction - pull * GM * z) / r**3

    axis = (pull * GM * (PERIOD / (2 * np.pi)) ** 2) ** (1 / 3)
    speed = np.sqrt(pull * GM / axis * (1 - e) / (1 + e))
    z, v = solve_ivp(
        lambda _, state: [state[1], acceleration(*state)],
        (0, time[-1] + 1),
        [axis * (1 + e), (1j + kick) * speed],
        method="DOP853",
        t_eval=time,
        rtol=1e-12,
    ).y
    return z, v, acceleration(z, v)


@pytest.fixture
def pair(tmp_path_factory):
    def write(orbits=2.0, e=0.0, hastening=0, pull=1.0, kick=0.0, keys=SEEN, **options):
        """`pull` is over that of point masses. The rows are uneven, and the grid slips."""
        rows = int(orbits * options.get("rows_an_orbit", 40)) + 1
        time = orbits * PERIOD * np.linspace(0, 1, rows) ** 1.1
        z, v, a = motion(time, e, hastening, pull, kick)
        if options.get("clockwise"):
            z, v, a = np.conj([z, v, a])
        light_speed = options.get("light_speed")
        strain = 2 * G * REDUCED * (v**2 + z * a) / (light_speed or C) ** 4 / L
        grid_angle = 0.6 * 2 * np.pi * time / PERIOD
        on_grid = z * np.exp(-1j * grid_angle) / L / (DONOR + ACCRETOR)
        apart = time < options.get("merger", np.inf) * PERIOD
        columns = {
            "time": time / T,
            "separation": abs(z) / L * apart,
            "orbital_angular_momentum": REDUCED * (v * np.conj(z)).imag / (M * L**2 / T) * apart,
            "grid_angle": grid_angle,
            "donor_mass": DONOR / M * apart,
            "accretor_mass": ACCRETOR / M,
            "donor_x": ACCRETOR * on_grid.real,
            "donor_y": ACCRETOR * on_grid.imag,
            "accretor_x": -DONOR * on_grid.real,
            "accretor_y": -DONOR * on_grid.imag,
            "l1_flux": options.get("flow", FLOW) * (1 + np.sin(2 * np.pi * time / PERIOD)) * T / M,
            "l1_potential": -FALL * (T / L) ** 2,
            "accretor_potential": -2 * FALL * (T / L) ** 2,
            "strain_plus": strain.real,
            "strain_cross": strain.imag,
        }
        for total in ("mass", "angular_momentum", "energy"):
            columns |= {total: 1, f"{total}_outflow": 0}
        keys = {"problem.name": "binary", "gravity.G": G * M * T**2 / L**3} | keys
        keys |= {f"grid.{key}": 4 for key in ("nr", "nphi", "nz", "r_max", "z_max")}
        keys |= {"grid.z_min": 0, "grid.equatorial_symmetry": "true"}
        if hastening:
            keys["binary.gravitational_waves"] = hastening
        if e:
            keys["binary.eccentricity"] = e
        if light_speed:
            keys["radiation.c"] = light_speed * T / L
            columns["luminosity"] = LIGHT / (M * L**2 / T**3)
        return write_run(tmp_path_factory.mktemp("pair"), keys, columns)

    return write


def write_run(folder, keys, columns):
    sections = {}
    for name, value in keys.items():
        section, key = name.split(".")
        sections[section] = sections.get(section, f"[{section}]\n") + f"{key} = {value}\n"
    (folder / "parameters.ini").write_text("".join(sections.values()))
    (folder / "scf.json").write_text(json.dumps({"period": PERIOD / T}))
    (folder / "units.json").write_text(json.dumps({"length": L, "mass": M, "time": T}))
    table = np.column_stack(np.broadcast_arrays(*columns.values()))
    np.savetxt(folder / "history.csv", table, delimiter=",", header=",".join(columns), comments="")
    return Run(folder)


def near(expected, rel):
    """pytest's own absolute tolerance would pass any strain."""
    return pytest.approx(expected, rel=rel, abs=0)


@pytest.mark.parametrize("pull", [1.0, 0.98])
@pytest.mark.parametrize(("e", "rows"), [(0.0, 5), (0.3, 12), (0.7, 60)])
def test_a_kepler_orbit_has_its_whole_period_and_no_derivative(pair, e, rows, pull):
    seen = pair(2.6, e, pull=pull, rows_an_orbit=rows).observed
    summary, fitted = seen.summary, np.isfinite(seen.period)
    assert summary.period == near(PERIOD, 1e-9)
    assert summary.eccentricity == pytest.approx(e, abs=1e-9)
    assert abs(summary.period_derivative) + abs(summary.timed_period_derivative) < 1e-9
    assert fitted.sum() > rows
    assert seen.frequency[fitted] == near(2 / PERIOD, 1e-9)
    assert seen.eccentricity[fitted] == pytest.approx(e, abs=1e-9)


@pytest.mark.parametrize("orbits", [1.98, 2, 2.5, 3])
@pytest.mark.parametrize(("e", "kick"), [(0, 0), (0, 1e-3), (0.3, 0), (0.6, 0)])
def test_hastened_waves_give_peters_derivative(pair, orbits, e, kick):
    summary = pair(orbits, e, hastening=1e6, kick=kick).observed.summary
    print(f"error {summary.natural_period_derivative / peters_derivative(e) - 1:.1e}")
    assert summary.period_derivative == near(1e6 * peters_derivative(e), 1e-2)
    assert summary.timed_period_derivative == near(1e6 * peters_derivative(e), 1e-2)
    assert summary.natural_period_derivative == near(peters_derivative(e), 1e-2)


@pytest.mark.parametrize("e", [0, 0.3])
def test_the_derivative_is_right_at_each_row_that_has_one(pair, e):
    derivative = pair(3, e, hastening=1e6).observed.period_derivative
    assert np.isfinite(derivative).sum() > 30
    assert derivative[np.isfinite(derivative)] == near(1e6 * peters_derivative(e), 5e-3)


def test_the_table_says_what_was_scaled_back(pair):
    table = as_observed(pair(hastening=1e6))
    assert dict(table.rows)["the same, scaled back to nature's waves"].endswith("×10⁻¹¹ s s⁻¹")
    assert "1×10⁶ times nature's" in table.note
    natural = pair(hastening=1)
    assert natural.observed.summary.natural_period_derivative is None
    assert "nature" not in str(as_observed(natural))


@pytest.mark.parametrize("clockwise", [False, True])
def test_the_strain_is_that_of_two_point_masses(pair, clockwise):
    seen = pair(clockwise=clockwise).observed
    cosine, phase = np.cos(np.radians(INCLINATION)), 4 * np.pi * seen.time / PERIOD
    plus, cross = (1 + cosine**2) / 2, cosine
    assert seen.h_plus / AMPLITUDE == pytest.approx(-plus * np.cos(phase), abs=1e-5)
    sense = -1 if clockwise else 1
    assert seen.h_cross / AMPLITUDE == pytest.approx(-sense * cross * np.sin(phase), abs=1e-5)
    assert seen.amplitude == near(AMPLITUDE, 1e-5)
    summary = seen.summary
    assert summary.period == near(PERIOD, 1e-9)
    assert (summary.h_plus, summary.h_cross) == near((plus * AMPLITUDE, cross * AMPLITUDE), 1e-5)
    cycles = 4 * YEAR * 2 / PERIOD
    expected = AMPLITUDE * np.hypot(plus, cross) * np.sqrt(cycles)
    assert summary.characteristic_strain == near(expected, 1e-5)
    assert seen.characteristic_strain[40] == near(expected, 1e-5)


def test_an_eccentric_orbit_has_the_harmonics_of_peters_and_mathews(pair):
    """Their g(n, e) is the power, in which the breathing mode that the axis misses is under 1%."""
    n, e = np.arange(2, 7), 0.3
    below2, below, at, above, above2 = (jv(n + step, n * e) for step in range(-2, 3))
    power = (below2 - 2 * e * below + 2 / n * at + 2 * e * above - above2) ** 2
    power += (1 - e**2) * (below2 - 2 * at + above2) ** 2 + 4 / (3 * n**2) * at**2
    spectrum = pair(e=e).observed.spectrum
    assert spectrum.frequency[1:6] == near(n / PERIOD, 1e-9)
    assert spectrum.amplitude[1:6] == near(AMPLITUDE * 2 / n * np.sqrt(n**4 / 32 * power), 0.01)


def test_lisas_noise_is_that_of_another_implementation():
    """LEGWORK 1.0.0: psd.lisa_psd(f, approximate_R=True, confusion_noise="robson19")."""
    frequency = np.array([1e-4, 5e-4, 1e-3, 2e-3, 3e-3, 1e-2, 1e-1])
    density = [2.14184e-33, 9.08501e-37, 8.29651e-38, 1.86036e-39, 3.1257e-40, 1.44317e-40]
    assert lisa.noise_strain(frequency) ** 2 / frequency == near([*density, 2.12958e-39], 1e-5)


def test_the_signal_to_noise_of_ztf_j1539(pair):
    """LEGWORK 1.0.0 has 160.45 with that noise, as a root mean square over inclinations.

    Burdge et al. have about 140 at the true one, with another noise and the true place in the sky.
    """
    seen = pair().observed
    cosines, weights = np.polynomial.legendre.leggauss(3)
    views = [seen.seen_from(inclination=np.degrees(np.arccos(cosine))) for cosine in cosines]
    squares = [view.summary.signal_to_noise**2 for view in views]
    assert np.sqrt(np.average(squares, weights=weights)) == near(160.45, 2e-4)
    assert 140 / 1.6 < seen.summary.signal_to_noise < 140 * 1.6


def test_the_figure_has_the_source_that_far_above_the_noise(pair):
    run = pair()
    source, noise, _ = run_figures(run)["lisa"]().axes[0].lines
    ((frequency, strain),) = source.get_xydata()
    assert frequency == near(2 / PERIOD, 1e-9)
    height = strain / np.interp(frequency, *noise.get_data())
    assert height == near(run.observed.summary.signal_to_noise, 1e-3)


def test_an_overlay_has_the_runs_that_can_be_seen(pair):
    figures = comparison_figures([pair(keys={}), pair(e=0.3), pair(merger=1.7)])
    sources = [line for line in figures["lisa"]().axes[0].lines if line.get_gid() == "source"]
    assert [(line.get_color(), len(line.get_xdata()) > 1) for line in sources] == [
        ("C1", True),
        ("C2", False),
    ]
    (period,) = (plot for plot in figures["observed"]().axes if plot.get_ylabel() == "period (s)")
    assert [np.nanmean(line.get_ydata()) for line in period.lines] == near([PERIOD] * 3, 1e-9)


def test_the_rate_and_the_light_are_means_over_whole_orbits(pair):
    seen = pair(2.5, light_speed=C / 100).observed
    summary = seen.summary
    assert seen.rate == pytest.approx(1e-3 * (1 + np.sin(2 * np.pi * seen.time / PERIOD)))
    assert summary.rate == near(1e-3, 1e-3)
    assert summary.accretion_luminosity == near(FLOW * FALL, 1e-3)
    assert summary.accretion_luminosity_solar == near(FLOW * FALL / 3.828e33, 1e-3)
    assert (summary.luminosity, summary.luminosity_solar) == near((LIGHT, LIGHT / 3.828e33), 1e-9)
    assert summary.amplitude == near(AMPLITUDE, 1e-5), "slowed light must not swell the strain"


def test_round_off_is_not_shown_as_a_stream(pair):
    rows = dict(as_observed(pair(flow=1e-14 * DONOR / PERIOD)).rows)
    assert rows["transfer rate"] == "none above 2×10⁻⁸ M☉ yr⁻¹"
    assert "accretion luminosity" not in rows


def test_a_runaway_has_peaks_in_place_of_means(pair):
    run = pair(3, merger=1.2)
    rows = dict(as_observed(run).rows)
    assert rows["highest transfer rate"] == "0.002 M☉ yr⁻¹"
    assert not {"transfer rate", "accretion luminosity"} & set(rows)
    assert "period (s)" not in [panel.get_ylabel() for panel in run_figures(run)["observed"]().axes]


def test_nothing_follows_a_merger(pair):
    run = pair(4, hastening=1e6, merger=2.4)
    seen = run.observed
    assert seen.time[-1] < 2.4 * PERIOD < seen.merger_time < 2.45 * PERIOD
    assert len(seen.h_plus) == len(seen.period) == len(seen.rate) == len(seen.time)
    assert seen.summary.period_derivative == near(1e6 * peters_derivative(0), 1e-3)
    assert "though this pair merges" in as_observed(run).note


@pytest.mark.parametrize(
    ("options", "has_eccentricity", "has_wave", "cause"),
    [
        ({"orbits": 1.7}, True, True, "made 1.70"),
        ({"orbits": 0.99}, True, True, "made 0.99"),
        ({"orbits": 3, "merger": 0.5}, False, True, "initial model's"),
        ({"orbits": 0.01}, False, True, "initial model's"),
        ({"orbits": 0.5, "e": 0.3}, False, False, "harmonics need a whole orbit"),
        ({"orbits": 4, "rows_an_orbit": 2}, False, True, "output.history_every"),
        ({"keys": SEEN | {"relaxation.duration": 0.5 * PERIOD / T}}, True, True, "made 1.4"),
        ({"keys": SEEN | {"relaxation.duration": 3 * PERIOD / T}}, False, True, "made 0.00"),
    ],
)
def test_a_short_run_says_what_it_cannot_give(pair, options, has_eccentricity, has_wave, cause):
    run = pair(**options)
    summary = run.observed.summary
    assert summary.period == near(PERIOD, 1e-9)
    assert summary.period_derivative is None
    assert np.isnan(run.observed.period_derivative).all()
    assert (summary.eccentricity is not None) == has_eccentricity
    assert summary.amplitude == (near(AMPLITUDE, 1e-5) if has_wave else None)
    assert cause in as_observed(run).note


@pytest.mark.parametrize("keys", [{}, {"observer.distance": "none", "observer.inclination": 0}])
def test_without_a_distance_the_key_is_named_and_one_can_be_passed(pair, keys):
    run = pair(keys=keys)
    with pytest.raises(RunError, match=r"observer\.distance"):
        _ = run.observed.h_plus
    assert run.observed.summary.frequency == near(2 / PERIOD, 1e-9)
    assert run.observed.summary.signal_to_noise is None
    assert "observer.distance" in as_observed(run).note
    assert {"observed", "lisa"} & set(run_figures(run)) == {"observed"}
    farther = run.observed.seen_from(distance_kpc=2 * DISTANCE).seen_from(inclination=180)
    assert (farther.summary.h_plus, farther.summary.h_cross) == near([AMPLITUDE / 2] * 2, 1e-5)


def test_a_run_without_units_is_refused_and_its_report_leaves_the_part_out(pair):
    run = pair()
    (run.folder / "units.json").unlink()
    with pytest.raises(RunError, match="is not in physical units"):
        _ = run.observed
    assert not as_observed(run).rows
    assert not {"observed", "lisa"} & set(run_figures(run))


def test_bad_requests_name_their_cause(pair):
    seen = pair().observed
    for distance in (0, -1, np.nan, DISTANCE * KPC):
        with pytest.raises(ValueError, match=r"distance must be above 0 and under .* kpc"):
            seen.seen_from(distance_kpc=distance)
    with pytest.raises(ValueError, match="inclination must be from 0 to 180 degrees"):
        seen.seen_from(inclination=200)
    with pytest.raises(RunError, match=r"radiation\.enabled"):
        _ = seen.luminosity
    with pytest.raises(RunError, match=r"parameters\.ini: in \[observer\], the distance"):
        _ = pair(keys={"observer.distance": -1}).observed
    history = seen.run.folder / "history.csv"
    history.write_text("time,mass\n0,1\n")
    with pytest.raises(RunError, match=r"output\.diagnostics = binary"):
        _ = Run(history.parent).observed
