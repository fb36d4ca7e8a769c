"""The conservation errors, beside the outflow and the additions that they already allow for."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from lobeflow.arrays import Array
from lobeflow.ledger import Budget, budgets
from lobeflow.run import Run

# Well below the round-off of a total. Anything smaller, zero included, is drawn here.
SMALLEST = 1e-18


def draw(run: Run) -> Figure:
    time = run.history["time"] / (run.period or 1.0)
    books = budgets(run)
    figure = Figure(figsize=(12.0, 4.4), layout="constrained")
    panels = figure.subplots(1, len(books), sharey=True)
    for panel, (total, budget) in zip(panels, books.items(), strict=True):
        _draw_budget(panel, time, budget)
        panel.set_xlabel("orbits" if run.period else "time")
        panel.set_title(f"{total.replace('_', ' ')}: error ≤ {budget.worst_error:.1e}")
        panel.set_ylabel(f"magnitude / {budget.scale:.4g}")
    panels[0].set_ylim(SMALLEST / 3, max(panels[0].get_ylim()[1], 1e-12))
    panels[0].legend()
    figure.suptitle("Conservation: error = X(t) - X(0) + outflow - added")
    return figure


def _draw_budget(panel: Axes, time: Array, budget: Budget) -> None:
    def plot(values: Array, label: str, **style: object) -> None:
        marker = "." if len(time) < 20 else ""
        magnitude = np.maximum(np.abs(values), SMALLEST)
        panel.semilogy(time, magnitude, label=label, marker=marker, **style)

    plot(budget.error, "error", color="black", linewidth=1.0, zorder=3)
    plot(budget.outflow, "outflow")
    for cause, added in budget.added.items():
        plot(added, f"added by {cause.replace('_', ' ')}", linestyle="--")
    panel.grid(alpha=0.3)
