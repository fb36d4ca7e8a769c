"""Each rank's share of the machine and of the work."""

import csv
import re

import pytest

# hwloc takes this in place of the real machine.
LARGE_NODE = "package:2 numa:1 l2:{cores}(size={l2}) core:1 pu:2"


def pretend(monkeypatch, cores=4, l2=2**20):
    monkeypatch.setenv("HWLOC_SYNTHETIC", LARGE_NODE.format(cores=cores, l2=l2))
    monkeypatch.setenv("OMPI_MCA_hwloc_base_binding_policy", "none")


def info(lobeflow, ranks=1):
    process = lobeflow.call("info", ranks=ranks)
    assert process.returncode == 0, process.stderr
    return process.stdout


def test_ranks_on_a_node_get_disjoint_cores(lobeflow, monkeypatch):
    pretend(monkeypatch)
    text = info(lobeflow, ranks=2)
    assert re.findall(r"hardware threads (\S+),", text) == ["0-7", "8-15"]
    assert text.count("4 CPU, each pinned") == 2


def test_a_rank_with_enough_cores_keeps_one_for_messages(lobeflow, monkeypatch):
    pretend(monkeypatch, cores=8)
    assert info(lobeflow, ranks=2).count("a core for the MPI thread") == 2
    assert "MPI thread" not in info(lobeflow)


def test_more_ranks_than_cores_are_not_pinned(lobeflow, monkeypatch):
    pretend(monkeypatch, cores=1)
    assert info(lobeflow, ranks=3).count("1 CPU, not pinned") == 3


def test_a_lone_rank_takes_every_core_that_starpu_can_use(lobeflow, monkeypatch):
    pretend(monkeypatch)
    text = info(lobeflow)
    limit = int(re.search(r"at most (\d+) CPU workers", text)[1])
    assert f"{min(limit, 8)} CPU," in text
    assert ("--enable-maxcpus" in text) == (limit < 8)


def test_default_tiles_follow_the_cache_and_the_workers(lobeflow, monkeypatch):
    def tiles(l2, cpus):
        pretend(monkeypatch, l2=l2)
        text = lobeflow.attempt("check", "q07b", {"tasks.cpus": cpus}).stdout
        assert f"cache_kib = {l2 // 1024}" in text
        return int(re.search(r"# tiles: (\d+)", text)[1])

    assert tiles(2**23, 1) < min(tiles(2**23, 4), tiles(2**19, 1))


def test_memory_and_tasks_fall_as_one_over_the_ranks(lobeflow):
    keys = {"grid.nr": 24, "grid.nphi": 64, "grid.nz": 12, "tasks.tile_r": 6, "tasks.tile_z": 6}
    keys |= {"gravity.enabled": True, "time.max_steps": 1, "tasks.cpus": 1}
    keys |= {"tasks.trace": True}  # so that every tile has all its halos

    def rows(ranks):
        with (lobeflow.run("sod", keys, ranks).folder / "ranks.csv").open() as file:
            return [
                {name: int(value) for name, value in row.items()} for row in csv.DictReader(file)
            ]

    (alone,) = rows(1)
    assert alone["sends"] == alone["copy_bytes"] == 0
    for ranks in (2, 4):
        shared = rows(ranks)
        # In each of two solves, a task packs a parcel for every other rank, there and back.
        packs = 2 * 2 * (ranks - 1)
        assert sum(row["tasks"] - packs for row in shared) == alone["tasks"]
        for row in shared:
            assert row["tasks"] - packs == pytest.approx(alone["tasks"] / ranks, rel=0.05)
            assert row["data_bytes"] == pytest.approx(alone["data_bytes"] / ranks, rel=0.05)
        assert all(0 < row["copy_bytes"] < 0.25 * row["data_bytes"] for row in shared)
        assert sum(row["sends"] for row in shared) == sum(row["receives"] for row in shared)
