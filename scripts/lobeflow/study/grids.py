"""Grids that refine in all three directions together: choosing them, and telling them."""

import math
from typing import NamedTuple

import numpy as np

from lobeflow.outputs.grid import Grid
from lobeflow.study.keys import Keys

# lobeflow rounds nphi up to a multiple of the first, which is too rough for coarse grids.
OWN_MULTIPLE, MULTIPLE = 16, 4
# A direction keeps pace if it refines by the mean ratio to a power between these.
SLOWEST, FASTEST = 0.5, 1.5
# Between closer grids, how the stars lie on the cells matters more than the cells' size.
LEAST_RATIO = 1.1


class Spacing(NamedTuple):
    """The narrowest and the widest main cell along each direction that the problem has."""

    widths: dict[str, tuple[float, float]]

    @property
    def mean(self) -> float:
        """Geometric. Only its ratio to another grid's means anything."""
        return float(np.exp(np.mean(np.log(list(self.widths.values())))))


def is_axisymmetric(resolved: Keys) -> bool:
    lone = resolved["problem.name"] in ("polytrope", "star")
    return lone and float(resolved.get("polytrope.offset_x", 0)) == 0


def spacing_of(grid: Grid, resolved: Keys) -> Spacing:
    z = grid.z_faces[int(np.argmin(np.abs(grid.z_faces - grid.z_min))) :]
    main = {"R": np.diff(grid.r_faces[: grid.nr + 1]), "z": np.diff(z[: grid.nz + 1])}
    if not is_axisymmetric(resolved):
        main["phi"] = np.diff(grid.phi_faces)
    return Spacing({name: (float(w.min()), float(w.max())) for name, w in main.items()})


def why_uneven(coarse: Spacing, fine: Spacing) -> str | None:
    """None if the second refines the first."""
    ratio = coarse.mean / fine.mean
    if ratio < LEAST_RATIO:
        return f"the cells shrink by only {ratio:.2f}, and {LEAST_RATIO} is needed"
    each = sorted(
        (before / after, name)
        for name, widths in coarse.widths.items()
        for before, after in zip(widths, fine.widths[name], strict=True)
    )
    for own, name in each:
        if not ratio**SLOWEST <= own <= ratio**FASTEST:
            return f"cells shrink by {own:.2f} along {name}, and {ratio:.2f} in all"
    return None


def proportional_nphi(own: int, of_fine_grid: int, share: float) -> int:
    """For a grid with that share of a much finer one's cells in radius.

    It depends on no other grid of the study, so that more can be added. `own` is kept if the
    config fixed it, or if a heavy white dwarf needs that many.
    """
    least = own - OWN_MULTIPLE
    if own == of_fine_grid or of_fine_grid * share <= least:
        return own
    needed = (of_fine_grid - OWN_MULTIPLE / 2) * share
    nphi = MULTIPLE * math.ceil(needed / MULTIPLE)
    return max(nphi, least + MULTIPLE, OWN_MULTIPLE)
