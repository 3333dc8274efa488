"""Finite elements: a member as a row of equal elements with assumed shapes, reduced to its two ends.

An element stretches linearly and deflects as a cubic. With shear strain, Φ = 12EI/(GAₛh²) enters the cubics.
"""

from typing import NamedTuple

import numpy as np

from solvers.arrays import Floats, Ints, sum_by
from solvers.functions.piecewise import Pieces
from solvers.members.loads import Concentrated, MemberLoads
from solvers.members.profile import Property
from solvers.members.statics import intensities
from solvers.members.table import Members


def gauss(count: int) -> tuple[Floats, Floats]:
    """Points and weights from 0 to 1."""
    points, weights = np.polynomial.legendre.leggauss(count)
    return (points + 1) / 2, weights / 2


# Exact for a quartic EI, and for a quadratic load on a cubic.
FOR_STIFFNESS, FOR_LOADS = gauss(4), gauss(3)


def shapes(xi: Floats, h: Floats, phi: Floats) -> Floats:
    """u, v and θ at ξ = x/h, for a unit of each of the six end movements, shape (places, 3, 6)."""
    found, mu, bulge = np.zeros((len(xi), 3, 6)), 1 / (1 + phi), xi * (1 - xi)
    rise = mu * (3 * xi**2 - 2 * xi**3 + phi * xi)
    found[:, 0, 0], found[:, 0, 3] = 1 - xi, xi
    found[:, 1, 1], found[:, 1, 4] = 1 - rise, rise
    found[:, 1, 2], found[:, 1, 5] = mu * h * bulge * (1 - xi + phi / 2), -mu * h * bulge * (xi + phi / 2)
    found[:, 2, 1], found[:, 2, 4] = -6 * mu * bulge / h, 6 * mu * bulge / h
    found[:, 2, 2], found[:, 2, 5] = 1 - xi - 3 * mu * bulge, xi - 3 * mu * bulge
    return found


def curvatures(xi: Floats, h: Floats, phi: Floats) -> Floats:
    """B for the rotation of each end from the chord, in a last axis."""
    return np.stack([6 * xi - 4 - phi, 6 * xi - 2 + phi], axis=-1) / (h * (1 + phi))[..., None]


class Sections:
    """The members' properties as functions, which are quick to read at the many points of a fine mesh."""

    def __init__(self, members: Members) -> None:
        pieces = members.pieces
        names: tuple[Property, ...] = ("1/EA", "1/EI", "1/GAs", "alpha/depth")
        self.members, self._functions = members, {name: members.along(name, pieces) for name in names}

    def at(self, name: Property, member: Ints, share: Floats) -> Floats:
        """`share` has a row for each of `member`."""
        at = share * self.members.length[member, None]
        return self._functions[name].at(np.repeat(member, at.shape[1]), at.ravel()).reshape(at.shape)

    def rigidity(self, name: Property, member: Ints, share: Floats) -> Floats:
        """EA, EI or GAₛ from its inverse; 0 where the section has none."""
        inverse = self.at(name, member, share)
        return np.divide(1.0, inverse, out=np.zeros_like(inverse), where=inverse > 0)


class Fields(NamedTuple):
    deflection: Floats
    """From the member's chord."""
    moment: Floats
    pull: Floats


class Mesh:
    """`count` elements in each member. Arrays have a row for each member, and then one for each of its elements."""

    def __init__(self, sections: Sections, loads: MemberLoads, count: int) -> None:
        self.members = members = sections.members
        self._sections, self.loads, self.count = sections, loads, count
        rows, (xi, weights) = np.arange(len(members)), FOR_STIFFNESS
        self.h = h = np.repeat(members.length[:, None] / count, count, axis=1)
        middles = np.tile((np.arange(count) + 0.5) / count, (len(rows), 1))
        bends = ~members.truss[:, None]
        self.phi = 12 * bends * sections.rigidity("1/EI", rows, middles) * sections.at("1/GAs", rows, middles) / h**2
        shares = (middles[:, :, None] + (xi - 0.5) / count).reshape(len(rows), -1)
        self.ea, self.ei, self.gas = (
            sections.rigidity(name, rows, shares).reshape(*h.shape, -1) for name in ("1/EA", "1/EI", "1/GAs")
        )
        b, lengths = curvatures(xi, h[..., None], self.phi[..., None]), h[..., None] * weights
        self.stiffness = np.zeros((*h.shape, 3, 3))
        """Against an element's stretch, and the rotations of its ends from its chord."""
        self.stiffness[..., 0, 0] = self.ea @ weights / h
        self.stiffness[..., 1:, 1:] = np.einsum("meg,megi,megj->meij", self.ei * lengths, b, b)
        slip = self.phi / (2 + 2 * self.phi)
        self.stiffness[..., 1:, 1:] += (h * (self.gas @ weights) * slip**2)[..., None, None]
        self.stiffness[members.truss, :, 1:, 1:] = 0.0
        free = (sections.at("alpha/depth", rows, shares) * loads.gradient[:, None]).reshape(self.ei.shape)
        self.by_heat = np.zeros((*h.shape, 3))
        """∫ B EI κ₀ dx, as basic forces."""
        self.by_heat[..., 1:] = np.einsum("meg,megi->mei", self.ei * free * lengths, b) * bends[..., None]
        self._give = np.zeros_like(self.stiffness)
        self._give[..., 0, 0] = 1 / self.stiffness[..., 0, 0]
        self._give[~members.truss, :, 1:, 1:] = np.linalg.inv(self.stiffness[~members.truss, :, 1:, 1:])
        start, end = middles[0] - 0.5 / count, middles[0] + 0.5 / count
        self._transfer = np.zeros((count, 3, 3))
        """From a member's basic forces to its elements'."""
        self._transfer[:, 0, 0] = 1.0
        self._transfer[:, 1:, 1:] = np.moveaxis(np.array([[1 - start, -start], [end - 1, end]]), 2, 0)
        self._loaded = self._simply_supported() + self.by_heat

    def _as_points(self) -> Concentrated:
        """The loads, with each line load as its Gauss points in each element."""
        members, (xi, weights) = self.members, FOR_LOADS
        member, at = self.loads.breaks()
        nodes = (self.h * np.arange(self.count)).ravel()
        pieces = Pieces.cut(
            members.length, np.append(member, np.arange(self.h.size) // self.count), np.append(at, nodes)
        )
        piece, t = np.repeat(np.arange(len(pieces)), len(xi)), np.tile(xi, len(pieces))
        along, across = (each.on(piece, t) for each in intensities(pieces, self.loads.lines))
        forces = np.column_stack([along, across, 0 * t]) * np.outer(pieces.width, weights).reshape(-1, 1)
        spread = pieces.line[piece], pieces.distance(piece, t), forces
        columns: list[np.ndarray] = [np.concatenate(pair) for pair in zip(self.loads.points, spread, strict=True)]
        return Concentrated(*columns)

    def _locate(self, member: Ints, at: Floats) -> tuple[Ints, Floats]:
        place = at / self.h[member, 0]
        element = np.minimum(place.astype(np.intp), self.count - 1)
        return element, place - element

    def _simply_supported(self) -> Floats:
        """The elements' basic forces under the consistent loads alone, by statics."""
        member, at, value = self._as_points()
        element, xi = self._locate(member, at)
        on_ends = np.einsum("pi,pij->pj", value, shapes(xi, self.h[member, 0], self.phi[member, element]))
        nodes = (member * (self.count + 1) + element)[:, None] + np.arange(2)
        nodal = sum_by(nodes.ravel(), on_ends.reshape(-1, 3), len(self.h) * (self.count + 1))
        fx, fy, mz = np.moveaxis(nodal.reshape(len(self.h), -1, 3), 2, 0)
        reaction = mz.sum(axis=1) / self.members.length - fy @ np.linspace(1, 0, self.count + 1)
        gain = (reaction[:, None] + fy.cumsum(axis=1)[:, :-1]) * self.h
        at_end = (gain - mz[:, :-1]).cumsum(axis=1)
        return np.stack([fx.sum(axis=1)[:, None] - fx.cumsum(axis=1)[:, :-1], gain - at_end, at_end], axis=2)

    def condensed(self) -> tuple[Floats, Floats]:
        """Each member's flexibility with its end springs, and how its loads deform it when simply supported."""
        flexibility = (self._transfer.transpose(0, 2, 1) @ self._give @ self._transfer).sum(axis=1)
        flexibility[:, [1, 2], [1, 2]] += self.members.joint_flexibility
        return flexibility, np.einsum("eij,mei->mj", self._transfer, self._strains(np.zeros((len(self.h), 3))))

    def _strains(self, basic: Floats) -> Floats:
        forces = self._loaded + np.einsum("eij,mj->mei", self._transfer, basic)
        return np.asarray(np.einsum("meij,mej->mei", self._give, forces))

    def fields(self, basic: Floats, member: Ints, at: Floats) -> Fields:
        """What the shape functions give at some places, with these basic forces in the members."""
        strains, (element, xi) = self._strains(basic), self._locate(member, at)
        # An element's chord turns from the one before by the two end rotations at the node that they share.
        chords = (np.pad(strains[:, :-1, 2], ((0, 0), (1, 0))) - strains[..., 1]).cumsum(axis=1)
        chords -= chords.mean(axis=1, keepdims=True)
        starts = (chords.cumsum(axis=1) - chords) * self.h
        own, h, phi = strains[member, element], self.h[member, 0], self.phi[member, element]
        bow = (shapes(xi, h, phi)[:, 1, [2, 5]] * own[:, 1:]).sum(axis=1)
        share = (at / self.members.length[member])[:, None]
        ea, ei = (self._sections.rigidity(name, member, share)[:, 0] for name in ("1/EA", "1/EI"))
        free = self._sections.at("alpha/depth", member, share)[:, 0] * self.loads.gradient[member]
        curvature = (curvatures(xi, h, phi) * own[:, 1:]).sum(axis=1) - free
        return Fields(
            starts[member, element] + chords[member, element] * h * xi + bow, ei * curvature, ea * own[:, 0] / h
        )
