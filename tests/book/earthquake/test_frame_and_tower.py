import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.linalg import eigvalsh

from relib import ModelError
from relib_book.earthquake.beam import GRAVITY, MODULUS, section_modulus
from relib_book.earthquake.frame import Frame
from relib_book.earthquake.tower import Tower


@given(ratio=st.floats(0.05, 20))
def test_portal_frame_by_slope_deflection(ratio):
    frame = Frame(5e-4, ratio * 5e-4)
    model, H = frame.lumped(), frame.height
    k = ratio * H / frame.span
    sway = H**3 / (12 * MODULUS * 5e-4) * (3 * k + 2) / (6 * k + 1)
    base, top = H / 2 * np.array([3 * k + 1, 3 * k]) / (6 * k + 1)
    moduli = [section_modulus(5e-4), section_modulus(5e-4), section_modulus(ratio * 5e-4), 1]
    responses = model.outputs @ np.linalg.solve(model.stiffness, [0, 0, 1])
    assert abs(responses) * moduli == pytest.approx([base, top, top, sway])


def test_tower_on_rock_is_a_fixed_pinned_column():
    tower = Tower(10, 30, 1e12, cable_load=1e-6)
    model = tower.lumped()
    mass_per_metre = tower.steel_weight / GRAVITY / 120
    exact = 15.418 * np.sqrt(MODULUS * 10 / mass_per_metre) / 120**2
    assert np.sqrt(eigvalsh(model.stiffness, model.mass)[0]) == pytest.approx(exact, rel=2e-3)
    assert tower.buckling_load == pytest.approx(20.191 * MODULUS * 10 / 120**2, rel=2e-3)


def test_a_pier_with_no_tower_slides_and_rocks_statically():
    tower = Tower(1e-12, 30, 1e5, cable_load=1e-15)
    model, (sliding, rocking) = tower.lumped(), tower.springs
    shear = tower.pier_weight / GRAVITY  # under a ground acceleration of 1 m/s²
    top, moment = (model.outputs @ np.linalg.solve(model.stiffness, model.mass @ model.ground))[-2:]
    assert (top, moment) == pytest.approx(
        (shear / sliding + shear * 20 * 40 / rocking, shear * 20), rel=1e-4
    )


def test_a_bad_size_is_named():
    with pytest.raises(ModelError, match="beam_inertia"):
        Frame(1e-3, 0)
