"""A radiating shock's last snapshot along z."""

from matplotlib.figure import Figure

from lobeflow.run import Run


def draw(run: Run) -> Figure:
    last, number, z = run.snapshot(-1), run.parameters.number, run.grid.z.ravel()
    a = 4 * number("radiation.sigma") / number("radiation.c")
    density, temperature, energy = (
        last[name].mean(axis=(0, 2))
        for name in ("density", "temperature", "radiation_energy_density")
    )
    figure = Figure(figsize=(10.0, 4.0), layout="constrained")
    left, right = figure.subplots(1, 2)
    left.plot(z, density, ".-", markersize=4)
    left.set(xlabel="z", ylabel="density")
    right.plot(z, temperature, ".-", markersize=4, label="gas")
    right.plot(z, (energy / a) ** 0.25, "--", label="radiation")
    right.set(xlabel="z", ylabel="temperature")
    right.legend()
    figure.suptitle(f"Radiating shock at t = {last.time:.4g}")
    return figure
