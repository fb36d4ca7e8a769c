"""The text that the benchmark prints. Each figure is the median of the rounds."""

from dataclasses import dataclass, field
from statistics import median

from lobeflow.benchmark.cases import BASELINE, CASES, REMAPPED
from lobeflow.benchmark.kernels import work_of
from lobeflow.benchmark.machine import Machine
from lobeflow.benchmark.runner import Sample
from lobeflow.common.text_table import Column, text_table
from lobeflow.outputs.grid import Grid

SNAPSHOTS_AN_ORBIT = 10
PEER_STAGES = 3  # so a stage counts as a third of its step


@dataclass
class Results:
    """Each list has an entry for every round."""

    samples: dict[str, list[Sample]]
    grids: dict[str, Grid] = field(default_factory=dict)
    peer: list[float] = field(default_factory=list)
    machines: list[Machine] = field(default_factory=list)
    scf_seconds: float = 0.0


def _with_range(values: list[float]) -> str:
    return f"{median(values):.2f} ({min(values):.2f}-{max(values):.2f})"


def _over(rates: list[float], others: list[float]) -> list[float]:
    return [rate / other for rate, other in zip(rates, others, strict=True)]


def _speed(results: Results, name: str) -> Column:
    samples = results.samples[name]
    rates, baseline = [s.rate for s in samples], [s.rate for s in results.samples[BASELINE]]
    orbit = median(s.step_seconds * s.steps_per_orbit for s in samples)
    snapshots = SNAPSHOTS_AN_ORBIT * median(s.summary["snapshot_seconds"] for s in samples)
    column = {
        "million cells": f"{samples[0].summary['cells'] / 1e6:.3g}",
        "cores": str(samples[0].cores),
        "million cell-steps a second": _with_range([rate / 1e6 for rate in rates]),
        f"rate over {BASELINE}'s": _with_range(_over(rates, baseline)),
    }
    if twin := CASES[name].twin:
        column["its twin"] = twin
        column["cost of a cell-step, over its twin's"] = _with_range(
            _over([s.rate for s in results.samples[twin]], rates)
        )
    if results.peer:
        in_thirds = [s.rate * s.stages / PEER_STAGES for s in samples]
        column["rate over the peer's"] = _with_range(_over(in_thirds, results.peer))
    column |= {
        "bytes a cell": f"{median(s.summary['bytes_per_cell'] for s in samples):.0f}",
        "idle, and the runtime": f"{median(1 - sum(s.shares.values()) for s in samples):.1%}",
        "steps an orbit, extrapolated": f"{samples[0].steps_per_orbit:.0f}",
        "minutes an orbit, extrapolated": f"{orbit / 60:.1f}",
        f"{SNAPSHOTS_AN_ORBIT} snapshots, over an orbit": f"{snapshots / orbit:.2%}",
    }
    return column | {
        f"{key.replace('_', ' ')} a step": f"{count:.1f}"
        for key, count in samples[0].iterations.items()
        if count > 0
    }


def _shares(samples: list[Sample]) -> Column:
    return {kind: f"{median(s.shares[kind] for s in samples):.1%}" for kind in samples[0].shares}


def _kernels(results: Results, name: str) -> str:
    samples, machines = results.samples[name], results.machines
    one = samples[0]
    work = work_of(results.grids[name], one.iterations, one.stages, one.solves, one.balanced)
    columns: dict[str, Column] = {
        heading: {} for heading in ("GB/s", "of the machine's", "GFLOP/s", "of its")
    }
    for kind, cost in work.items():
        busy = [s.rate / s.share_of(kind) for s in samples]  # were the cores to do nothing else
        moved, computed = ([rate * amount for rate in busy] for amount in (cost.bytes, cost.flops))
        figures = (
            f"{median(moved) / 1e9:.1f}",
            f"{median(_over(moved, [m.bytes_per_second for m in machines])):.0%}",
            f"{median(computed) / 1e9:.1f}",
            f"{median(_over(computed, [m.flops_per_second for m in machines])):.0%}",
        )
        for column, figure in zip(columns.values(), figures, strict=True):
            column[kind] = figure
    return text_table(f"Kernels of {name}", list(columns), list(columns.values()))


def report(results: Results) -> str:
    names, machines = list(results.samples), results.machines
    bandwidth = _with_range([m.bytes_per_second / 1e9 for m in machines])
    flop_rate = _with_range([m.flops_per_second / 1e9 for m in machines])
    lines = [
        f"Machine, on {machines[0].cores} cores: {bandwidth} GB/s, {flop_rate} GFLOP/s",
        f"SCF: {results.scf_seconds:.1f} s",
    ]
    if results.peer:
        peer = _with_range([rate / 1e6 for rate in results.peer])
        lines.append(f"Peer: {peer} million cell-steps a second")
    parts = [
        "\n".join(lines),
        text_table("Speed", names, [_speed(results, name) for name in names]),
        text_table(
            "Time by kind of task", names, [_shares(results.samples[name]) for name in names]
        ),
        *(_kernels(results, name) for name in REMAPPED if name in names),
    ]
    return "\n" + "\n\n".join(parts)
