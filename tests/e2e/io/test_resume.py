"""A resumed run is the run that was never stopped."""

import shutil

import h5py
import numpy as np
import pytest

from lobeflow import Run
from support.checks import assert_books_close
from support.driver import REPO, grid_keys
from support.light import ONE_WORKER
from support.restarts import (
    EVERYTHING,
    assert_same_end,
    assert_same_output,
    checkpoints,
    files,
    resume,
    rough_config,
    saved_state,
    step_of,
)
from support.states import binary_grid

KEYS = EVERYTHING | {"output.snapshot_every": 0.002}
HALF, WHOLE = {"time.max_steps": 9}, {"time.max_steps": 18}
FIXTURES = sorted((REPO / "tests" / "fixtures").glob("checkpoint_v*.h5"))


@pytest.fixture(scope="module")
def config(module_lobeflow):
    return rough_config(module_lobeflow)


@pytest.fixture(scope="module")
def whole(module_lobeflow, config):
    return module_lobeflow.run(config, KEYS | WHOLE | {"output.checkpoint_every": 0}).folder


@pytest.fixture(scope="module")
def first_half(module_lobeflow, config):
    return module_lobeflow.run(config, KEYS | HALF).folder


@pytest.fixture
def half(first_half, tmp_path):
    """Moved, as a user might."""
    return shutil.copytree(first_half, tmp_path / "moved run")


@pytest.fixture
def finished(whole, tmp_path):
    return shutil.copytree(whole, tmp_path / "finished")


@pytest.mark.parametrize(
    ("keys", "ranks"),
    [({}, 1), ({"tasks.tile_r": 3, "tasks.tile_z": 4, "tasks.fuse": False}, 2)],
    ids=["alike", "other tiles and ranks"],
)
def test_two_halves_make_the_whole(lobeflow, half, whole, keys, ranks):
    resume(lobeflow, half, WHOLE | keys, ranks)
    assert_same_end(half, whole)
    assert list(Run(half).history["step"]) == [0, 4, 8, 12, 16, 18]
    assert (Run(half).summary["first_step"], Run(half).summary["steps"]) == (9, 18)


def test_a_checkpoint_from_three_ranks_resumes_on_one(lobeflow, config, whole):
    run = lobeflow.run(config, KEYS | HALF | {"tasks.tile_r": 3, "tasks.tile_z": 4}, ranks=3)
    resume(lobeflow, run.folder, WHOLE | {"tasks.tile_r": "auto", "tasks.tile_z": "auto"})
    assert_same_end(run.folder, whole)


@pytest.mark.parametrize(
    ("name", "keys"),
    [("q07a", grid_keys(binary_grid(64, 13))), ("marshak", {})],
    ids=["radiating binary", "still gas"],
)
def test_shipped_problems(lobeflow, name, keys):
    direct, parts = (lobeflow.run(name, keys | ONE_WORKER | {"time.max_steps": n}) for n in (6, 3))
    resume(lobeflow, parts.folder, {"time.max_steps": 6})
    assert_same_end(parts.folder, direct.folder)


def test_the_last_snapshot_of_a_leg_stays_and_the_numbers_go_on(lobeflow, half, whole):
    before = [snapshot.time for snapshot in Run(half).snapshots]
    resume(lobeflow, half, WHOLE)
    after = Run(half).snapshots
    direct = [snapshot.time for snapshot in Run(whole).snapshots]
    assert [snapshot.time for snapshot in after] == sorted({*before, *direct})
    assert after[-1].path.name == f"snapshot_{len(direct):05}.h5"
    assert (half / "snapshots.xdmf").read_text().count("<Time ") == len(after)


def test_a_leg_that_ends_at_a_snapshot_time_leaves_no_trace(lobeflow):
    keys = ONE_WORKER | {"output.snapshot_every": 0.05}
    direct, parts = (lobeflow.run("sod", keys | {"time.end": end}) for end in (0.2, 0.1))
    resume(lobeflow, parts.folder, {"time.end": 0.2})
    assert_same_output(parts.folder, direct.folder)


def test_round_off_in_the_end_time_gives_no_second_snapshot(lobeflow):
    run = lobeflow.run("sod", ONE_WORKER | {"output.snapshot_every": 0.1, "time.end": 0.3})
    resume(lobeflow, run.folder, {"time.end": 0.4})
    assert [snapshot.time for snapshot in Run(run.folder).snapshots] == [0, 0.1, 0.2, 0.3, 0.4]


def test_the_two_newest_checkpoints_are_kept(whole, first_half):
    assert [step_of(path) for path in checkpoints(whole)] == [17, 18]
    assert [step_of(path) for path in checkpoints(first_half)] == [0, 9]


def test_an_older_checkpoint_rewinds_the_folder(lobeflow, half, whole):
    with (half / "history.csv").open("a") as history:
        history.write("1")  # as a kill leaves it
    resume(lobeflow, checkpoints(half)[0], WHOLE)
    assert_same_output(half, whole)


def test_another_folder_takes_a_branch(lobeflow, half, whole):
    before = files(half)
    resume(lobeflow, half, WHOLE | {"output.dir": "branch"})
    branch = lobeflow.folder / "branch"
    assert files(half) == before
    assert saved_state(checkpoints(branch)[-1]) == saved_state(checkpoints(whole)[-1])
    assert list(Run(branch).history["step"]) == [12, 16, 18]
    assert (branch / "snapshots.xdmf").read_text().count("<Time ") == len(Run(branch).snapshots)
    taken = resume(lobeflow, half, WHOLE | {"output.dir": "branch"}, status=2)
    assert "already holds a run" in taken.stderr


def test_with_nothing_left_to_do_no_file_changes(lobeflow, finished):
    before = files(finished)
    unchanged = KEYS | WHOLE | {"grid.nr": 9}
    assert "nothing left to do" in resume(lobeflow, finished, unchanged).stdout
    assert files(finished) == before


@pytest.mark.parametrize(
    ("key", "value"), [("grid.nr", 18), ("gas.gamma", 1.4), ("gravity.enabled", False)]
)
def test_what_cannot_change_is_refused_by_name(lobeflow, half, key, value):
    before = files(half)
    assert f"{key} cannot change" in resume(lobeflow, half, WHOLE | {key: value}, status=2).stderr
    assert files(half) == before


def flip(data, at):
    return data[:at] + bytes([data[at] ^ 1]) + data[at:][1:]


DAMAGE = {
    "empty": lambda data: b"",
    "cut short": lambda data: data[: len(data) // 2],
    "a bit of HDF5's structure": lambda data: flip(data, 100),
    "a bit of the gas": lambda data: flip(data, len(data) // 2),
    "a bit of the checksum": lambda data: flip(data, len(data) - 3),
}


@pytest.mark.parametrize("damage", DAMAGE)
def test_a_damaged_checkpoint_falls_back_to_the_previous(lobeflow, finished, whole, damage):
    newest = checkpoints(finished)[-1]
    newest.write_bytes(DAMAGE[damage](newest.read_bytes()))
    process = resume(lobeflow, finished)
    assert f"{newest} is damaged" in process.stderr
    assert "at step 17" in process.stdout
    assert_same_output(finished, whole)


def test_with_no_sound_checkpoint_nothing_is_touched(lobeflow, finished):
    for path in checkpoints(finished):
        path.write_bytes(flip(path.read_bytes(), 5000))
    before = files(finished)
    assert "every checkpoint" in resume(lobeflow, finished, status=2).stderr
    assert "not a checkpoint" in resume(lobeflow, finished / "grid.h5", status=2).stderr
    assert files(finished) == before
    for path in checkpoints(finished):
        path.unlink()
    assert "no checkpoint" in resume(lobeflow, finished, status=2).stderr


def test_a_run_killed_before_its_first_checkpoint_starts_again(lobeflow, whole):
    folder = lobeflow.folder / "early"
    folder.mkdir()
    shutil.copy(whole / "parameters.ini", folder)
    (folder / "checkpoint_000000000.h5.partial").write_text("half of it")
    assert "starts again" in resume(lobeflow, folder).stderr
    assert_same_output(folder, whole)


def seal(data):
    """As docs/restart.md defines it."""
    words = np.frombuffer(data + bytes(-len(data) % 8), "<u8")
    x = words + np.arange(1, len(words) + 1, dtype=np.uint64) * np.uint64(0x9E3779B97F4A7C15)
    for shift, factor in ((30, 0xBF58476D1CE4E5B9), (27, 0x94D049BB133111EB), (31, 1)):
        x = (x ^ x >> np.uint64(shift)) * np.uint64(factor)
    return f"\nlobeflow seal: bytes {len(data):016x} checksum {int(x.sum()):016x}\n".encode()


def test_a_format_from_the_future_is_refused(lobeflow, half):
    newest = checkpoints(half)[-1]
    newest.write_bytes(newest.read_bytes()[:-65])
    with h5py.File(newest, "r+") as file:
        file.attrs["format_version"] = 99
    newest.write_bytes(newest.read_bytes() + seal(newest.read_bytes()))
    assert "format version 99" in resume(lobeflow, half, WHOLE, status=2).stderr


def test_every_format_version_has_a_fixture(whole):
    with h5py.File(checkpoints(whole)[-1]) as file:
        newest = file.attrs["format_version"]
    assert {path.stem for path in FIXTURES} == {f"checkpoint_v{n + 1}" for n in range(newest)}


@pytest.mark.parametrize("fixture", FIXTURES, ids=lambda path: path.stem)
def test_released_formats_still_resume(lobeflow, fixture):
    resume(lobeflow, fixture, {"output.dir": "on", "time.max_steps": 8})
    run = Run(lobeflow.folder / "on")
    assert list(run.history["step"]) == [4, 5, 6, 7, 8]
    assert_books_close(run)
    if fixture.stem in ("checkpoint_v1", "checkpoint_v2"):  # they name none of these
        numerics = [run.parameters[key] for key in ("gas.scheme", "time.integrator")]
        assert [*numerics, run.parameters["grid.follow_orbit"]] == ["central", "rk3", "false"]
    assert run.parameters.number("gas.thin_density") == 0
    with h5py.File(fixture) as old, h5py.File(checkpoints(run.folder)[0]) as new:
        assert run.history["mass_outflow"][0] == pytest.approx(old["rings/mass_outflow"][...].sum())
        for group in ("conserved", "boundary", "rings"):
            for data in old[group].values():
                assert np.array_equal(data, new[data.name]), data.name


def test_a_star_from_before_the_diagnostics_keeps_its_columns(lobeflow):
    folder = shutil.copytree(REPO / "tests" / "fixtures" / "star_v1", lobeflow.folder / "old")
    before = (folder / "history.csv").read_text().splitlines()
    resume(lobeflow, folder, {"time.max_steps": 8})
    assert (folder / "history.csv").read_text().splitlines()[:5] == before[:5]
    assert list(Run(folder).history["step"]) == list(range(9))
    assert_books_close(Run(folder))


def test_a_binary_from_before_l1_flux_keeps_its_columns(lobeflow):
    resume(lobeflow, FIXTURES[1], {"output.dir": "on", "time.max_steps": 6})
    history = lobeflow.folder / "on" / "history.csv"
    rows = [line.split(",") for line in history.read_text().splitlines()]
    released = rows[0].index("strain_cross") + 1
    assert "l1_flux" in rows[0][released:]
    history.write_text("".join(",".join(row[:released]) + "\n" for row in rows))
    resume(lobeflow, history.parent, {"time.max_steps": 8})
    run = Run(history.parent)
    assert list(run.history.names) == rows[0][:released]
    assert list(run.history["step"]) == [4, 5, 6, 7, 8]
