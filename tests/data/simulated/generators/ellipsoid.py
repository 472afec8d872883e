"""The modes of a triaxial ellipsoid of volume 4π/3, from the wave equation and with no formula for its shape.

A field is a sum of spherical waves. Its boundary condition is projected on spherical harmonics, and k is where the
matrix of those projections is singular.
"""
from typing import Callable

import numpy as np
from numpy.typing import NDArray
from scipy.linalg import eigvals
from scipy.special import sph_harm_y, spherical_jn

Matrix = NDArray[np.complex128]
HIGHEST_DEGREE = 7


class Ellipsoid:
    def __init__(self, epsilon_1: float, epsilon_2: float) -> None:
        axes = np.array([1 + epsilon_1, 1 + epsilon_2, 1.0])
        axes /= np.cbrt(axes.prod())
        cosines, weights = np.polynomial.legendre.leggauss(16)
        theta, phi = (grid.ravel() for grid in np.meshgrid(np.arccos(cosines), np.arange(32) * np.pi / 16))
        self.weights = np.tile(weights, 32)
        outward = np.stack([np.sin(theta) * np.cos(phi), np.sin(theta) * np.sin(phi), np.cos(theta)], 1)
        southward = np.stack([np.cos(theta) * np.cos(phi), np.cos(theta) * np.sin(phi), -np.sin(theta)], 1)
        eastward = np.cross(outward, southward)
        self.distance = ((outward / axes) ** 2).sum(1) ** -0.5
        self.normal = outward / axes**2
        pairs = [(l, m) for l in range(HIGHEST_DEGREE + 1) for m in range(-l, l + 1)]
        self.degrees = np.array([l for l, _ in pairs])[:, None]
        harmonics = [sph_harm_y(l, m, theta, phi, diff_n=1) for l, m in pairs]
        # Y, and the vector harmonics Y r̂, r ∇Y and r̂ × r ∇Y.
        self.scalar = np.array([value for value, _ in harmonics])
        self.radial = self.scalar[..., None] * outward
        self.gradient = np.array([slope[:, :1] * southward + slope[:, 1:] / np.sin(theta)[:, None] * eastward for _, slope in harmonics])
        self.curl = np.cross(outward, self.gradient)

    def waves(self, k: float) -> tuple[Matrix, Matrix]:
        """j_l(kr)/kr and j_l′(kr) on the wall."""
        x = k * self.distance
        return (spherical_jn(self.degrees, x) / x)[..., None], spherical_jn(self.degrees, x, derivative=True)[..., None]

    def rigid_wall(self, k: float) -> Matrix:
        over_x, slope = self.waves(k)
        velocity = ((slope * self.radial + over_x * self.gradient) * self.normal).sum(2)
        return (self.scalar.conj() * self.weights) @ velocity.T

    def conducting_wall(self, k: float) -> Matrix:
        over_x, slope = self.waves(k)
        electric = over_x * (k * self.distance)[:, None] * self.curl
        magnetic = (self.degrees * (self.degrees + 1))[..., None] * over_x * self.radial + (over_x + slope) * self.gradient
        tangential = np.cross(self.normal, np.concatenate([electric[1:], magnetic[1:]]))
        tests = np.concatenate([self.gradient[1:], self.curl[1:]]).conj() * self.weights[:, None]
        return tests.reshape(len(tests), -1) @ tangential.reshape(len(tests), -1).T


def wavenumbers(wall: Callable[[float], Matrix], near: float, count: int) -> list[float]:
    """The `count` roots that are nearest to the sphere's, by Newton's method on the matrix."""

    def steps(k: float) -> list[float]:
        slope = (wall(k + 1e-5) - wall(k - 1e-5)) / 2e-5
        return [step.real for step in sorted(eigvals(wall(k), -slope), key=abs)]

    roots = [near + step for step in steps(near)[:count]]
    for _ in range(2):
        roots = [k + steps(k)[0] for k in roots]
    return sorted(roots)
