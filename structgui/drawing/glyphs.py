"""Symbols, in pixels. A support's x axis points from its node to the ground."""

from functools import lru_cache

import numpy as np

from solvers.arrays import Floats
from structgui.drawing.primitives import chain


def _path(*points: tuple[float, float]) -> Floats:
    return chain(np.array(points, dtype=float))


@lru_cache(maxsize=64)
def disc(radius: float, x: float = 0.0, y: float = 0.0, corners: int = 16) -> Floats:
    angles = np.linspace(0, 2 * np.pi, corners, endpoint=False)
    return np.column_stack([x + radius * np.cos(angles), y + radius * np.sin(angles)])


def outline(corners: Floats) -> Floats:
    return chain(np.vstack([corners, corners[:1]]))


@lru_cache(maxsize=64)
def ring(radius: float, x: float = 0.0, y: float = 0.0) -> Floats:
    return outline(disc(radius, x, y, 20 if radius > 4 else 10))


def ground(x: float, half: float = 15.0) -> Floats:
    hatches = [_path((x, y), (x + 6, y - 5)) for y in np.linspace(5 - half, half, round(half / 2.6))]
    return np.concatenate([_path((x, -half), (x, half)), *hatches])


def _spiral(turns: float, radius: float, x: float = 0.0) -> Floats:
    angles = np.linspace(-2 * np.pi * turns, 0, 36)
    radii = np.linspace(0.2 * radius, radius, 36)
    return chain(np.column_stack([x + radii * np.cos(angles), radii * np.sin(angles)]))


PIN = np.concatenate([outline(np.array([(0, 0), (18, 11), (18, -11)], dtype=float)), ground(18)])
ROLLER = np.concatenate(
    [outline(np.array([(0, 0), (14, 10), (14, -10)], dtype=float)), ring(3, 17, 5.5), ring(3, 17, -5.5), ground(20)]
)
FIXED = ground(0, 18)
GUIDED = np.concatenate([_path((0, -14), (0, 14)), ring(3.5, 4.5, 8), ring(3.5, 4.5, -8), ground(8, 18)])
# Held against turning, and free to move: a square clamp round the node.
CLAMP = outline(np.array([(-7, -7), (7, -7), (7, 7), (-7, 7)], dtype=float))
SPRING = np.concatenate(
    [_path((0, 0), (7, 0), (9, 6), (13, -6), (17, 6), (21, -6), (25, 6), (27, 0), (32, 0)), ground(32, 11)]
)
# In space, along the axis that is held: a pin-ended bar, and a shaft that cannot turn.
LINK = np.concatenate([_path((0, 0), (21, 0)), ring(3, 24), ground(27, 9)])
TWIST_LOCK = np.concatenate([_path((0, 0), (15, 0)), CLAMP * 0.55 + (19, 0)])
TURNING_SPRING = np.concatenate([_spiral(1.75, 15), _path((15, 0), (23, 0)), ground(23, 8)])

# On a member's end; x points from the node along the member.
END_SPRING = _spiral(2, 7, 13)
SHEAR_RELEASE = np.concatenate([_path((19, -8), (19, 8)), _path((24, -8), (24, 8))])
SHEAR_RELEASE_GAP = np.array([(19, -4), (24, -4), (24, 4), (19, 4)], dtype=float)
AXIAL_RELEASE = _path((42, 4.5), (29, 4.5), (29, -4.5), (42, -4.5))
AXIAL_RELEASE_GAP = np.array([(29, -3), (34, -3), (34, 3), (29, 3)], dtype=float)

# With the tip at the origin, pointing along x.
ARROW_HEAD = np.array([(0, 0), (-11, 4), (-11, -4)], dtype=float)
BARBS = _path((-5.5, 2.5), (0, 0), (-5.5, -2.5))
TICK = _path((-3.5, -3.5), (3.5, 3.5))
CUT = _path((0, -11), (0, 11))
