"""The figures of a binary, on a folder whose every number is known in closed form."""

import dataclasses
import json
from pathlib import Path

import h5py
import numpy as np
import pytest
from scipy.optimize import minimize_scalar

from lobeflow import Grid, Run, RunError
from lobeflow.analysis.averaging import running_mean
from lobeflow.analysis.ledger import budgets
from lobeflow.analysis.planes import Equator, Meridian
from lobeflow.common.checkout import overrides
from lobeflow.figures.animation import Animation
from lobeflow.figures.catalogue import comparison_figures, run_figures
from lobeflow.figures.maps import show
from lobeflow.page import tables
from lobeflow.transfer.roche import roche_geometry
from support.driver import grid_keys, write_fields

# Nothing is of order one, as in a run in cgs. G is 1.
A, DONOR, ACCRETOR, PEAK = 2e9, 4e25, 6e25, 3e6
OMEGA = np.sqrt((DONOR + ACCRETOR) / A**3)
PERIOD = 2 * np.pi / OMEGA
GRID = Grid(nr=64, nphi=96, nz=12, r_max=1.6 * A, z_min=0, z_max=0.3 * A, equatorial_symmetry=True)
STRETCHED = dataclasses.replace(GRID, nr=40, r_max=A, extent=4 * A, growth=1.05)
# Its axis goes through the accretor.
CENTRED = dataclasses.replace(GRID, nphi=160, r_max=2 * A, grading=2.0, fine_radius=0.1 * A)
UNITS = {"length": 3.0, "mass": 5.0, "time": 7.0, "temperature": None, "fixed_by": "decree"}
RATE = 1e-3 * DONOR / PERIOD
ORBITS = 4


def stars(time):
    """The pair turns against the grid, a quarter of a turn in all."""
    along = np.exp(0.5j * np.pi * time / (ORBITS * PERIOD))
    return 0.6 * A * along, -0.4 * A * along


def potential(point, time, z=0.0):
    """Of point masses."""
    distances = [np.hypot(np.abs(point - star), z) for star in stars(time)]
    return -DONOR / distances[0] - ACCRETOR / distances[1]


def effective(point, time, z=0.0):
    return potential(point, time, z) - 0.5 * (OMEGA * np.abs(point)) ** 2


def lagrange(*bounds):
    found = minimize_scalar(lambda x: -effective(x * A, 0), bounds=bounds, method="bounded")
    return -found.fun


L1, L2 = lagrange(-0.3, 0.5), lagrange(0.7, 1.6)


def history(merger):
    time = PERIOD * ORBITS * np.linspace(0, 1, 801) ** 1.2
    wobble, (donor, accretor) = np.sin(OMEGA * time), stars(time)
    lost = RATE * (time + 5 * wobble / OMEGA)
    apart = time < merger * PERIOD
    donor_mass = (DONOR - lost) * apart
    return {
        "donor_mass": donor_mass,
        "transfer_rate": np.append(0, -np.diff(donor_mass) / np.diff(time)),
        "accretor_mass": ACCRETOR + 0.9 * lost,
        "separation": A * (1 - 0.01 * time / PERIOD + 0.05 * wobble) * apart,
        "donor_x": donor.real,
        "donor_y": donor.imag,
        "accretor_x": accretor.real,
        "accretor_y": accretor.imag,
        "com_x": 0,
        "com_y": 0,
        "orbital_frequency": OMEGA,
        "l1_potential": L1,
        "l2_potential": L2,
        "accretor_potential": 3 * L1,
        "envelope_mass": 1e-4 * DONOR,
        "envelope_kinetic_energy": 1e-4 * DONOR * -L1,
        "envelope_internal_energy": 1e-4 * DONOR * -L1 * 0.2,
        "envelope_radiation_energy": 1e-4 * DONOR * -L1 * 0.4,
        "envelope_binding_energy": 1e-4 * DONOR * L1 * 0.7,
        "unbound_mass": 2e-5 * DONOR,
        "accretion_luminosity": 6e30,
        "eddington_luminosity": 2e28,
        "time": time,
    }


def write_run(folder, diagnostics=True, merger=np.inf, units=UNITS, grid=GRID):
    folder.mkdir()
    keys = {name.removeprefix("grid."): value for name, value in grid_keys(grid).items()}
    lines = ["[problem]", "name = binary", "[boundary]", "z_lower = reflect"]
    lines += ["[grid]", *overrides(keys)]
    (folder / "parameters.ini").write_text("\n".join(lines))
    (folder / "scf.json").write_text(json.dumps({"period": PERIOD}))
    if units:
        (folder / "units.json").write_text(json.dumps(units))

    columns = history(merger)
    time = columns["time"]
    if not diagnostics:
        columns = {"time": time}
    for total in ("mass", "angular_momentum", "energy", "donor_material"):
        columns |= {total: DONOR + ACCRETOR, f"{total}_outflow": 0}
    columns["donor_material_added_floor"] = 1e-6 * (DONOR + ACCRETOR) * time / time[-1]
    table = np.column_stack([np.broadcast_to(column, time.shape) for column in columns.values()])
    np.savetxt(folder / "history.csv", table, delimiter=",", header=",".join(columns), comments="")

    for orbit in range(ORBITS + 1):
        now, path = orbit * PERIOD, folder / f"snapshot_{orbit:05}.h5"
        barycentre = -stars(now)[1] if grid.is_graded else 0j
        points = grid.x + 1j * grid.y - barycentre
        donor, accretor = (np.hypot(np.abs(points - star), grid.z) / A for star in stars(now))
        fields = {
            "density": PEAK * (0.5 * np.exp(-80 * donor**2) + np.exp(-80 * accretor**2) + 1e-14),
            "gravitational_potential": potential(points, now, grid.z),
            "eddington_ratio": 10 * (grid.r / A) ** 2,
        }
        fields |= dict.fromkeys(["pressure", "velocity_r", "velocity_theta", "velocity_z"], 0)
        write_fields(path, grid.shape, fields)
        with h5py.File(path, "a") as file:
            file.attrs["omega"] = OMEGA
            if barycentre:
                file.attrs.update(barycentre_x=barycentre.real, barycentre_y=barycentre.imag)
            file.create_group("simulation_parameters").attrs["current_time"] = now
    return Run(folder)


@pytest.fixture(scope="module")
def binary(tmp_path_factory):
    return write_run(tmp_path_factory.mktemp("binary") / "run")


@pytest.fixture(scope="module")
def centred(tmp_path_factory):
    return write_run(tmp_path_factory.mktemp("centred") / "run", grid=CENTRED)


def brightest(image):
    """The middle of the brightest pixels, as x + iy."""
    light, (left, right, bottom, top) = image.get_array()[..., :3].sum(axis=2), image.get_extent()
    up, across = (np.argwhere(light == light.max()).mean(axis=0) + 0.5) / light.shape
    return complex(left + across * (right - left), bottom + up * (top - bottom))


def contour(panel, name):
    (line,) = (line for line in panel.lines if line.get_gid() == name)
    across, up = line.get_xydata()[np.isfinite(line.get_xdata())].T
    assert len(across) > 20
    return across, up


def means(figure, label):
    """The bold lines of the first panel with that label, without their gaps."""
    panel = next(panel for panel in figure.axes if panel.get_ylabel().startswith(label))
    lines = [line.get_xydata() for line in panel.lines if line.get_alpha() is None]
    return [line[np.isfinite(line[:, 1])].T for line in lines]


def test_a_running_mean_of_a_cosine_has_the_known_amplitude():
    time = np.sort(np.random.default_rng(1).uniform(0, 20, 3000))
    mean = running_mean(time, np.cos(time), window=2.0)
    inside = (time > time[0] + 1) & (time < time[-1] - 1)
    assert mean[inside] == pytest.approx(np.sin(1) * np.cos(time[inside]), abs=2e-4)
    assert np.isnan(mean[~inside]).all()


def test_a_faint_signal_survives_a_bright_one_before_it():
    time = np.arange(100.0)
    assert running_mean(time, np.where(time < 5, 1e30, 1.0), window=4.0)[50] == 1


@pytest.mark.parametrize("grid", [GRID, STRETCHED, CENTRED], ids=["even", "stretched", "centred"])
@pytest.mark.parametrize("diagnostics", [True, False])
def test_the_roche_contours_are_those_of_point_masses(tmp_path, diagnostics, grid):
    run = write_run(tmp_path / "run", diagnostics, grid=grid)
    panel = run_figures(run, times=[3])["equatorial"]().axes[0]
    for name, level in (("L1", L1), ("L2", L2)):
        x, y = contour(panel, name)
        assert effective(x + 1j * y, 3 * PERIOD, grid.z.min()) == pytest.approx(level, rel=0.005)


def test_the_vertical_slice_passes_through_both_stars_with_the_donor_on_the_right(binary):
    distance, z = contour(run_figures(binary, times=[3])["vertical"]().axes[0], "L1")
    assert effective(distance, 0, z) == pytest.approx(L1, rel=0.01)

    roche = roche_geometry(binary, binary.snapshot(3))
    plane = Meridian(GRID, binary.snapshot(3), roche.centre, roche.donor - roche.accretor)
    for place, peak in ((0.6, 0.5), (-0.4, 1.0)):
        nearest = np.argmin(np.abs(plane.across[0] - place * A))
        assert plane.cells("density")[0, nearest] == pytest.approx(peak * PEAK, rel=0.06)


def test_slices_share_one_frame_while_the_axis_moves(centred):
    figures, orbits = run_figures(centred, times=[0, 2, 4]), (0, 2, 4)
    above, beside = (figures[name]().axes[:3] for name in ("equatorial", "vertical"))
    for orbit, top, side in zip(orbits, above, beside, strict=True):
        assert (top.axis(), side.axis()) == (above[0].axis(), beside[0].axis())
        assert brightest(top.images[0]) == pytest.approx(stars(orbit * PERIOD)[1], abs=0.01 * A)
        assert brightest(side.images[0]).real == pytest.approx(-0.4 * A, abs=0.01 * A)
        distance, z = contour(side, "L1")
        assert effective(distance, 0, z) == pytest.approx(L1, rel=0.01)


def test_the_films_frame_stands_still_while_the_axis_moves(centred, monkeypatch):
    images = []

    def recording(*arguments):
        images.append(show(*arguments))
        return images[-1]

    monkeypatch.setattr("lobeflow.figures.maps.show", recording)
    Animation(centred)
    assert len({tuple(image.get_extent()) for image in images}) == 1
    assert brightest(images[-1]) == pytest.approx(-0.4j * A, abs=0.01 * A)


def test_the_close_up_is_on_the_pair(centred):
    panel = run_figures(centred)["close_up"]().axes[0]
    assert np.array(panel.axis()) / A == pytest.approx([-1, 1, -0.9, 1.1])
    x, y = contour(panel, "Eddington")
    assert np.hypot(x, y + 0.4 * A) == pytest.approx(A / np.sqrt(10), rel=0.01)


def test_a_remnant_is_sliced_through_its_core(tmp_path):
    run = write_run(tmp_path / "run", merger=1, grid=CENTRED)
    (image,) = run_figures(run, times=[3])["vertical"]().axes[0].images
    assert brightest(image).real == pytest.approx(0.4 * A, abs=0.01 * A)


def test_the_super_eddington_contours_are_at_one_and_ten(binary):
    panel = run_figures(binary, times=[1])["equatorial_thin"]().axes[0]
    for name, radius in (("Eddington", A / np.sqrt(10)), ("10 × Eddington", A)):
        assert np.hypot(*contour(panel, name)) == pytest.approx(radius, rel=0.01)


def test_orbit_averages_remove_the_epicycle_and_have_the_papers_scales(binary):
    figures = run_figures(binary)
    transfer = figures["transfer"]()
    ((orbits, separation),) = means(transfer, "separation")
    assert orbits[[0, -1]] == pytest.approx([0.5, ORBITS - 0.5], abs=0.01)
    assert separation == pytest.approx(1 - 0.01 * orbits, abs=1e-5)

    envelope, energy = figures["envelope"](), figures["envelope_energy"]()
    for figure, label, expected in [
        (transfer, "transfer rate", [1e-3]),
        (envelope, "envelope mass", [1e-4]),
        (envelope, "share of the donor's loss", [0.1]),
        (envelope, "unbound mass / transfer", [0.02]),
        (energy, "energy /", [0.5, 0.3]),
        (energy, "binding energy", [-0.7]),
        (figures["luminosity"](), "luminosity / Eddington", [300]),
    ]:
        for (_, mean), value in zip(means(figure, label), expected, strict=True):
            assert len(mean) > 100
            assert mean == pytest.approx(value, rel=2e-3), label


def test_the_second_scales_are_in_cgs(binary):
    figure = run_figures(binary)["transfer"]()
    figure.draw_without_rendering()
    rate = figure.axes[0]
    grams, seconds = rate.child_axes
    assert (grams.get_ylabel(), seconds.get_xlabel()) == ("g s⁻¹", "s")
    assert grams.get_ylim() == pytest.approx(np.array(rate.get_ylim()) * DONOR * 5 / (PERIOD * 7))
    assert seconds.get_xlim() == pytest.approx(np.array(rate.get_xlim()) * PERIOD * 7)
    assert ["density", "0.1852 g cm⁻³"] in tables.code_units(binary).rows


def test_an_overlay_shows_a_merger_and_claims_no_units_that_one_run_lacks(binary, tmp_path):
    merged = write_run(tmp_path / "merged", merger=2.5, units=None)
    figure = comparison_figures([binary, merged])["transfer"]()
    (whole, _), (rows, _), (short, rate) = means(figure, "transfer rate")
    assert rows[[0, -1]] == pytest.approx([2.0, 2.5], abs=0.02)
    assert (whole[-1], short[-1]) == pytest.approx((3.5, 2.0), abs=0.02)
    assert rate == pytest.approx(1e-3, rel=2e-3)
    assert not any(panel.child_axes for panel in figure.axes)
    found = [roche_geometry(merged, snapshot) is not None for snapshot in merged.snapshots]
    assert found == [True, True, True, False, False]


def test_the_ledger_has_the_donors_material(binary):
    assert budgets(binary)["donor_material"].error[-1] == pytest.approx(-1e-6)
    assert ["added by floor", "", "", "", "1×10⁻⁶"] in tables.ledger(binary).rows


def test_a_plane_is_drawn_the_right_way_up(binary):
    plane = Equator(GRID, binary.snapshot(-1))
    grey = (255 * plane.cells("density") / PEAK).astype(np.uint8)
    image = plane.image(np.stack([grey] * 4, axis=-1))[..., 0]
    up, across = (np.argwhere(image == image.max()).mean(axis=0) / len(image) - 0.5) * 3.2
    assert (across, up) == pytest.approx((0, -0.4), abs=0.03)


def test_a_plane_is_read_without_the_rest_of_its_field(binary):
    def bytes_read():
        return int(Path("/proc/self/io").read_text().split()[1])

    snapshot, before = binary.snapshot(1), bytes_read()
    plane = snapshot.plane("density", 2)
    assert bytes_read() - before < 2 * plane.nbytes
    assert np.array_equal(plane, snapshot["density"][:, 2])


@pytest.mark.full
def test_a_long_run_is_thinned_to_frames_from_first_to_last(binary, monkeypatch):
    monkeypatch.setattr("lobeflow.figures.animation.MOST_FRAMES", 3)
    animation = Animation(binary)
    assert [caption.split(",")[0] for caption in animation.captions] == [
        f"{orbit} orbits" for orbit in (0, 2, 4)
    ]
    assert len({frame.crop((0, 50, 400, 500)).tobytes() for frame in animation.frames}) == 3


@pytest.mark.parametrize("length", [None, "far", -1])
def test_damaged_units_are_named(binary, tmp_path, length):
    (tmp_path / "parameters.ini").symlink_to(binary.folder / "parameters.ini")
    (tmp_path / "units.json").write_text(json.dumps(UNITS | {"length": length}))
    with pytest.raises(RunError, match=r"units\.json: length must be a positive number"):
        tables.code_units(Run(tmp_path))
