"""A shock tube's last snapshot along z, against the exact solution."""

import numpy as np
from matplotlib.figure import Figure

from lobeflow.parameters import Parameters
from lobeflow.riemann import RiemannProblem, State
from lobeflow.run import Run


def _problem(parameters: Parameters) -> RiemannProblem:
    lower, upper = (
        State(*(parameters.number(f"sod.{name}_{side}") for name in State._fields))
        for side in ("lower", "upper")
    )
    gamma, interface = parameters.number("gas.gamma"), parameters.number("sod.interface")
    return RiemannProblem(lower, upper, gamma, interface)


def draw(run: Run) -> Figure:
    grid, last, problem = run.grid, run.snapshot(-1), _problem(run.parameters)
    fine_z = np.linspace(grid.z_min, grid.z_max, 4001)
    exact = problem.sample(fine_z, last.time)

    figure = Figure(figsize=(12.0, 4.0), layout="constrained")
    panels = figure.subplots(1, 3)
    for panel, name, curve in zip(
        panels, ("density", "velocity_z", "pressure"), exact, strict=True
    ):
        panel.plot(fine_z, curve, color="black", linewidth=1.0, label="exact, for an endless tube")
        panel.plot(
            grid.z.ravel(), last[name].mean(axis=(0, 2)), ".", markersize=4, label="lobeflow"
        )
        panel.set(xlabel="z", ylabel=name)
    panels[0].legend()

    miss = last["density"].mean(axis=(0, 2)) - problem.mean_density(grid.z_faces, last.time)
    figure.suptitle(
        f"Shock tube at t = {last.time:.4g}: L1 density error {np.abs(miss).mean():.2e}"
    )
    return figure
