"""Small models that several test files use."""

import numpy as np

from relib import Gumbel, Lognormal, Model, Normal
from relib_book.truss.cost import TrussProblem
from relib_book.truss.mechanics import Truss, solve


def N(mean, std):
    return Normal(mean=mean, std=std)


def standard(n):
    return Model({f"U{i + 1}": N(0, 1) for i in range(n)})


FOOTING = Model(
    {
        "phi": Lognormal(mean=32, std=1.5),
        "c": Lognormal(mean=8, std=2),
        "V": Gumbel(mean=649, std=129.8),
    }
)


def footing(figures):
    """A bearing capacity as a solver prints it, to so many significant figures, less the load."""

    def g(phi, c, V):
        t = np.tan(np.radians(phi))
        Nq = np.exp(np.pi * t) * np.tan(np.radians(45 + phi / 2)) ** 2
        capacity = 2 * (c * (Nq - 1) / t + 18 * Nq + 36 * (Nq - 1) * t)
        return np.array([float(f"{x:.{figures}g}") for x in capacity]) - V

    return g


def lattice_girder(panels):
    """A simply supported truss with crossed diagonals, of 5 × panels + 1 members."""
    nodes = {
        f"{row}{i}": (3000 * i, y) for row, y in (("b", 0), ("t", 5000)) for i in range(panels + 1)
    }
    members = [(f"b{i}", f"t{i}") for i in range(panels + 1)]
    members += [(f"{a}{i}", f"{b}{i + 1}") for i in range(panels) for a in "bt" for b in "bt"]
    return Truss(nodes, members, {"b0": "pin", f"b{panels}": "roller"}, 21000, 7.85e-6)


def hundred_members():
    truss, deck = lattice_girder(20), [f"b{i}" for i in range(1, 20)]
    forces = solve(truss, np.full(101, 1e4), dict.fromkeys(deck, (0, -1e4))).forces
    struts = tuple(np.flatnonzero(forces < 0) + 1)
    return TrussProblem(
        truss, dict.fromkeys(deck, 7875), dict.fromkeys(deck, N(4520, 2590)), struts
    )
