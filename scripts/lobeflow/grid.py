"""The cylindrical grid. Fields on it have the shape (nr, nz, nphi)."""

from dataclasses import dataclass

import numpy as np

from lobeflow.arrays import Array


def _midpoints(faces: Array) -> Array:
    return 0.5 * (faces[:-1] + faces[1:])


@dataclass(frozen=True)
class Grid:
    """The [grid] keys that fix the geometry. Centres and volumes broadcast against a field."""

    nr: int
    nphi: int
    nz: int
    r_max: float
    z_min: float
    z_max: float
    equatorial_symmetry: bool = False

    @property
    def shape(self) -> tuple[int, int, int]:
        return (self.nr, self.nz, self.nphi)

    @property
    def r_faces(self) -> Array:
        return np.linspace(0.0, self.r_max, self.nr + 1)

    @property
    def z_faces(self) -> Array:
        return np.linspace(self.z_min, self.z_max, self.nz + 1)

    @property
    def phi_faces(self) -> Array:
        return np.linspace(0.0, 2.0 * np.pi, self.nphi + 1)

    @property
    def r(self) -> Array:
        return _midpoints(self.r_faces).reshape(-1, 1, 1)

    @property
    def z(self) -> Array:
        return _midpoints(self.z_faces).reshape(1, -1, 1)

    @property
    def phi(self) -> Array:
        return _midpoints(self.phi_faces).reshape(1, 1, -1)

    @property
    def x(self) -> Array:
        return np.asarray(self.r * np.cos(self.phi))

    @property
    def y(self) -> Array:
        return np.asarray(self.r * np.sin(self.phi))

    @property
    def volume(self) -> Array:
        """What each cell stands for: with equatorial symmetry, its mirror image too."""
        halves = 2.0 if self.equatorial_symmetry else 1.0
        dr = np.diff(self.r_faces).reshape(-1, 1, 1)
        dz = np.diff(self.z_faces).reshape(1, -1, 1)
        return np.asarray(halves * self.r * dr * dz * (2.0 * np.pi / self.nphi))

    def integrate(self, field: Array) -> float:
        return float(np.sum(np.broadcast_to(field * self.volume, self.shape)))
