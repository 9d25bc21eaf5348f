"""The 23-bar Warren truss, in newtons and metres: by finite elements, and by virtual work."""

import math

from relib._types import Array

__all__ = ["deflection", "fe_deflection"]

# The nodes zigzag from the left support, so the odd ones are on the upper chord.
NODES = [(2.0 * i, 2.0 * (i % 2)) for i in range(13)]
CHORDS = [(i, i + 2) for i in range(11)]
DIAGONALS = [(i, i + 1) for i in range(12)]
MIDSPAN = 6

# Σ N n L over the chords and over the diagonals, where N is from 1 N at each upper node in turn,
# and n from 1 N at midspan.
CHORD_WORK = (36, 100, 140, 140, 100, 36)
DIAGONAL_WORK = tuple(math.sqrt(2) * each for each in (2, 6, 10, 10, 6, 2))


def deflection(E1: Array, A1: Array, E2: Array, A2: Array, *loads: Array) -> Array:
    """The deflection at midspan by virtual work. The arguments may be arrays.

    The chords have E1 and A1, and the diagonals E2 and A2. The six loads go from left to right.

    Examples
    --------
    >>> round(deflection(2.1e11, 2e-3, 2.1e11, 1e-3, *[50e3] * 6), 6)
    0.077836
    """
    chords = sum(work * load for work, load in zip(CHORD_WORK, loads, strict=True))
    diagonals = sum(work * load for work, load in zip(DIAGONAL_WORK, loads, strict=True))
    return chords / (E1 * A1) + diagonals / (E2 * A2)


def fe_deflection(E1: float, A1: float, E2: float, A2: float, *loads: float) -> float:
    """The same from one run of the finite-element package PyNiteFEA, for plain numbers."""
    from Pynite import FEModel3D  # here, since it takes a second to load

    truss = FEModel3D()
    for i, (x, y) in enumerate(NODES):
        truss.add_node(f"N{i}", x, y, 0)
        # Hold each node in the plane and against turning. The ends have a pin and a roller.
        truss.def_support(f"N{i}", i == 0, i in (0, len(NODES) - 1), True, True, True, True)
    for kind, bars, E, A in (("chord", CHORDS, E1, A1), ("diagonal", DIAGONALS, E2, A2)):
        truss.add_material(kind, E, E / 2.6, 0.3, 0)
        truss.add_section(kind, A, 1e-6, 1e-6, 1e-6)  # pinned bars neither bend nor twist
        for i, j in bars:
            bar = truss.add_member(f"{i}-{j}", f"N{i}", f"N{j}", kind, kind)
            truss.def_releases(bar, Rzi=True, Rzj=True)
    for i, load in zip(range(1, len(NODES), 2), loads, strict=True):
        truss.add_node_load(f"N{i}", "FY", -load)
    truss.analyze_linear(check_stability=False, sparse=False)
    return -float(truss.nodes[f"N{MIDSPAN}"].DY["Combo 1"])
