"""The work in the hot kernels, for each cell and step of the binary.

Bytes count each field that a task reads or writes once, as if the cache held all else. Flops count
additions, multiplications, divisions, roots, minima and maxima; a fused multiply-add is two. Those
of lobeflow's own loops are rounded from callgrind's instruction counts for an AVX2 build, in
developed flows at half the paper's resolution. The fluxes' depend on how much of the gas is thin.
"""

import math
from dataclasses import dataclass

from lobeflow.outputs.grid import Grid

PADDING_MODES = 25  # what the space above the grid adds to gravity's eigenvectors


@dataclass(frozen=True)
class Work:
    bytes: float
    flops: float


# Of the fluxes, the update, close and settle; by whether the scheme is balanced, and radiates.
FLOPS = {
    (False, False): (930, 195, 185, 0),
    (False, True): (890, 280, 215, 280),
    (True, False): (670, 285, 315, 0),
    (True, True): (1140, 395, 370, 370),
}


def _work(passes: float, fields: float, flops: float) -> Work:
    return Work(passes * 8 * fields, passes * flops)


def work_of(
    grid: Grid, iterations: dict[str, float], stages: int, solves: int, balanced: bool
) -> dict[str, Work]:
    """By the kind of task, or by the start of several kinds' names."""
    newton, linear = iterations["newton_iterations"], iterations["linear_iterations"]
    radiates = newton > 0
    flux, update, close, settle = FLOPS[balanced, radiates]
    conserved, primitive = (8, 11) if radiates else (7, 8)
    if balanced:
        primitive += 7 if radiates else 3
    rates, modes = conserved + 2, grid.nz + PADDING_MODES
    transform = _work(solves, 2, 2.5 * math.log2(grid.nphi))
    work = {
        "reconstruct_flux": _work(stages, primitive + rates, flux),
        "update": _work(stages, conserved + rates + 2 * primitive + 2, update),
        "close": _work(1, conserved + primitive + 5, close),
        "gravity_fft": transform,
        "gravity_solve": _work(solves, 2 + modes / grid.nz, 4 * modes),
        "gravity_inverse_fft": transform,
    }
    if radiates:
        work |= {
            "radiation_coefficients": _work(1, 15, 310),
            "radiation_relax": _work(newton + 1, 16, 145),
            "radiation_operator": _work(linear, 9, 28),
            "radiation_descend": _work(linear, 10, 7),
            "radiation_settle": _work(1, conserved + primitive + 8, settle),
            "multigrid": _work(linear, 35, 52),
        }
    return work
