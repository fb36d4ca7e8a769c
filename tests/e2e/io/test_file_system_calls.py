"""What checkpoints and snapshots ask of the file system, counted and thwarted by strace."""

import dataclasses
import re
import shlex
import subprocess

import h5py
import pytest

from support.driver import Driver
from support.restarts import assert_same_output, checkpoints, resume

MANY_TILES = {"grid.nr": 33, "grid.nphi": 32, "grid.nz": 44, "tasks.tile_r": 3, "tasks.tile_z": 6}
MANY_TILES |= {"tasks.cpus": 1, "time.max_steps": 0, "output.dir": "out"}
CHECKPOINT, SNAPSHOT = "checkpoint_000000000.h5", "snapshot_00000.h5"
WRITES, READS = "write,writev,pwrite64,pwritev", "read,readv,pread64,preadv"
AS_ON_NFS = "--inject=fallocate:error=EOPNOTSUPP"


@dataclasses.dataclass
class Call:
    name: str
    result: int


def under(lobeflow, *words):
    """A driver whose every rank runs under this command."""
    path = lobeflow.folder / "wrapper"
    command = shlex.join(str(word) for word in (*words, lobeflow.executable))
    path.write_text(f'#!/bin/sh\nexec {command} "$@"\n')
    path.chmod(0o755)
    return Driver(path, lobeflow.folder)


def strace(calls, *options):
    return ["strace", "-ffy", "-s0", "--seccomp-bpf", "-o", "calls", f"--trace={calls}", *options]


def calls_on(lobeflow, name):
    text = "".join(path.read_text() for path in sorted(lobeflow.folder.glob("calls.*")))
    found = re.findall(rf"(?m)^(\w+)\(\d+<[^>]*/{name}[^>]*>.* = (-?\d+)", text)
    return [Call(call, int(result)) for call, result in found]


def datasets_in(path):
    with h5py.File(path) as file:
        items = []
        file.visititems(lambda _, item: items.append(isinstance(item, h5py.Dataset)))
    return sum(items)


@pytest.mark.parametrize("ranks", [1, 2, 3])
def test_writes_are_few_however_many_the_tiles_even_without_fallocate(lobeflow, ranks):
    traced = under(lobeflow, *strace(f"{WRITES},fallocate", AS_ON_NFS))
    process = traced.attempt("run", "sod", MANY_TILES, ranks)
    assert process.returncode == 0, process.stderr
    for name in (CHECKPOINT, SNAPSHOT):
        path, calls = lobeflow.folder / "out" / name, calls_on(lobeflow, name)
        assert [call.result for call in calls if call.name == "fallocate"] == [-1]
        sizes = [call.result for call in calls if call.name != "fallocate"]
        print(f"{name}: {len(sizes)} writes for {datasets_in(path)} datasets")
        assert sum(sizes) == pytest.approx(path.stat().st_size, rel=0.02)
        assert len(sizes) <= datasets_in(path) + 20  # the layout takes about 15


def test_a_resume_reads_each_dataset_at_once(lobeflow):
    assert lobeflow.attempt("run", "sod", MANY_TILES).returncode == 0
    resume(under(lobeflow, *strace(READS)), "out", {"time.max_steps": 1})
    field_bytes = 8 * 33 * 32 * 44
    sizes = [call.result for call in calls_on(lobeflow, CHECKPOINT + "(?=>)")]
    with h5py.File(lobeflow.folder / "out" / CHECKPOINT) as file:
        assert sizes.count(field_bytes) == len(file["conserved"])


@pytest.mark.parametrize("fault", ["error=EDQUOT", "retval={size}"], ids=["refused", "lost"])
def test_a_write_that_fails_within_mpi_ends_the_run(lobeflow, fault):
    draft = lobeflow.folder / "out" / f"{CHECKPOINT}.partial"
    watch = strace("pwrite64", "-P", draft)
    assert under(lobeflow, *watch).attempt("run", "sod", MANY_TILES, 2).returncode == 0
    sizes = [call.result for call in calls_on(lobeflow, CHECKPOINT)]
    first_field = sizes.index(max(sizes)) + 1

    thwart = f"--inject=pwrite64:{fault.format(size=max(sizes))}:when={first_field}"
    again = MANY_TILES | {"output.overwrite": True}
    process = under(lobeflow, *watch, thwart).attempt("run", "sod", again, 2)
    assert process.returncode == 1
    assert f"cannot write out/{draft.name}" in process.stderr
    assert not checkpoints(draft.parent)


def test_a_full_disk_is_named_even_without_fallocate(lobeflow):
    (lobeflow.folder / "small").mkdir()
    mount = 'mount -t tmpfs -o size=1m none small && exec "$@"'
    on_small_disk = ["unshare", "--map-root-user", "--mount", "sh", "-c", mount, "sh"]
    if subprocess.run([*on_small_disk, "true"], cwd=lobeflow.folder, check=False).returncode != 0:
        pytest.skip("cannot mount a small disk")
    traced = under(lobeflow, *on_small_disk, *strace(f"{WRITES},fallocate", AS_ON_NFS))
    process = traced.attempt("run", "sod", MANY_TILES | {"output.dir": "small/out"})
    assert process.returncode == 1
    assert re.search(r"cannot write small/out/\S+: No space left on device", process.stderr)
    assert sum(call.result for call in calls_on(lobeflow, r"\w+\.h5")) < 1e5


@pytest.mark.full
def test_fields_that_take_several_batches_on_some_ranks(large_lobeflow):
    """Five rows of tiles, each over half of a batch, cannot be dealt evenly to two ranks."""
    keys = {"grid.nr": 100, "grid.nphi": 256, "grid.nz": 110, "tasks.tile_r": 20}
    keys |= {"scf.tolerance": 0.1, "tasks.cpus": 1}
    whole = large_lobeflow.run("polytrope_offcentre", keys | {"time.max_steps": 2})
    keys |= {"tasks.tile_z": 110, "time.max_steps": 0}
    parted = large_lobeflow.run("polytrope_offcentre", keys, ranks=2)
    resume(large_lobeflow, parted.folder, {"time.max_steps": 2, "tasks.tile_z": 30}, ranks=3)
    assert_same_output(whole.folder, parted.folder)
