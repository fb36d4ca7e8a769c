"""A Marshak wave's last snapshot along z, against Su & Olson's solution where that applies."""

import numpy as np
from matplotlib.figure import Figure

from lobeflow.arrays import Array
from lobeflow.parameters import Parameters
from lobeflow.run import Run
from lobeflow.su_olson import Wave, marshak_wave


def _is_su_and_olsons(parameters: Parameters) -> bool:
    number = parameters.number
    return (
        parameters["radiation.limiter"] == "none"
        and parameters["boundary.z_lower"] == "marshak"
        and number("radiation.scattering") == number("radiation.temperature_power") == 0
        and number("radiation.flux_opacity") == number("radiation.absorption_opacity")
    )


def _exact(parameters: Parameters, depth: Array, time: float) -> Wave:
    number = parameters.number
    law = number("marshak.density") ** number("radiation.density_power")
    kappa, epsilon = number("radiation.absorption_opacity") * law, number("marshak.epsilon")
    tau = epsilon * number("radiation.c") * kappa * time
    return marshak_wave(np.sqrt(3) * kappa * depth, tau, epsilon)


def draw(run: Run) -> Figure:
    last, number, z = run.snapshot(-1), run.parameters.number, run.grid.z.ravel()
    flux = number("radiation.incident_flux")
    fields = {
        "radiation, u = c E / 4F": number("radiation.c") * last["radiation_energy_density"] / 4,
        "gas, v = σ T⁴ / F": number("radiation.sigma") * last["temperature"] ** 4,
    }
    figure = Figure(figsize=(10.0, 4.0), layout="constrained")
    panels = figure.subplots(1, 2)
    for panel, (label, field) in zip(panels, fields.items(), strict=True):
        panel.plot(z, field.mean(axis=(0, 2)) / flux, ".", markersize=4, label="lobeflow")
        panel.set(xlabel="z", ylabel=label)
    if _is_su_and_olsons(run.parameters):
        exact = _exact(run.parameters, z - run.grid.z_min, last.time)
        for panel, curve in zip(panels, exact, strict=True):
            panel.plot(z, curve, color="black", linewidth=1.0, label="exact, for an endless slab")
    panels[0].legend()
    figure.suptitle(f"Marshak wave at t = {last.time:.4g}")
    return figure
