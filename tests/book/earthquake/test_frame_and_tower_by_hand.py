import math
from dataclasses import replace

import numpy as np
import pytest
from scipy.linalg import eigvalsh

from relib_book.earthquake.beam import column, section_area, section_modulus
from relib_book.earthquake.frame import Frame
from relib_book.earthquake.tower import Tower

G = 9.80665
# Its section has an area of 0.8 × 4 = 3.2 m² and a modulus of 0.78 × 8 = 6.24 m³.
TOWER = Tower(inertia=16, width=20, soil_modulus=2.6e5)
STEEL, CONCRETE = 7.85 * 3.2 * 120, 2.3 * 20 * 50 * 40  # tf
ON_ROCK = replace(TOWER, soil_modulus=1e12, cable_load=1e-6)


def test_a_section_twice_the_size_has_four_times_the_area_and_eight_times_the_modulus():
    assert [section_area(1), section_area(2**4)] == pytest.approx([0.8, 4 * 0.8])
    assert [section_modulus(1), section_modulus(2**4)] == pytest.approx([0.78, 8 * 0.78])


def test_a_column_bent_into_a_cubic():
    x = np.array([0, 2, 4, 6])
    shape = np.column_stack([x**3, 3 * x**2]).ravel()  # w = x³, and its slope
    bending, softening, moments = column(6, 3)
    assert moments @ shape == pytest.approx(6 * x)  # w″
    assert shape @ bending @ shape == pytest.approx(36 * 6**3 / 3)  # ∫ w″² dx
    assert shape @ softening @ shape == pytest.approx(9 * 6**5 / 5)  # ∫ w′² dx


def test_the_frames_weight_and_masses():
    frame = Frame(1e-4, 4e-4)  # areas of 0.8 × 0.01 and 0.8 × 0.02 m²
    columns, beam = 7.85 * 2 * 0.008, 7.85 * 0.016 * 6  # tf per metre of height; tf
    assert frame.weight == pytest.approx(4.5 * columns + beam)
    # The nodes are 1.5 m apart, and each takes the columns halfway to its neighbours.
    weights = [1.5 * columns, 1.5 * columns, 0.75 * columns + beam + 60]
    assert frame.lumped().mass == pytest.approx(np.diag(weights) / G)
    assert frame.lumped().ground.tolist() == [1, 1, 1]  # every mass moves with the ground


def test_the_towers_weights_and_what_they_cause():
    assert (TOWER.steel_weight, TOWER.pier_weight) == pytest.approx((STEEL, CONCRETE))
    assert TOWER.axial_stress == pytest.approx((30_000 + STEEL) / 3.2)
    assert TOWER.restoring_moment == pytest.approx((30_000 + STEEL + CONCRETE) * 10)


def test_the_soil_springs_are_those_of_rigid_discs():
    shear_modulus = 1e5  # Es / 2(1 + 0.3)
    sliding_radius = math.sqrt(20 * 50 / math.pi)  # π r² is the base's area
    rocking_radius = (4 / math.pi * 50 * 20**3 / 12) ** 0.25  # π r⁴/4 is its second moment
    assert TOWER.springs == pytest.approx(
        (8 * shear_modulus * sliding_radius / 1.7, 8 * shear_modulus * rocking_radius**3 / 2.1)
    )


def test_the_piers_inertia_when_it_rocks_about_its_base():
    motion = np.array([40, 1, 0, 0, 0, 0, 0])
    block = CONCRETE * (20**2 / 12 + 40**2 / 3)
    foot = STEEL * 10 / 120 * 40**2  # the lowest 10 m of the tower ride on the pier
    assert motion @ TOWER.lumped().mass @ motion == pytest.approx((block + foot) / G)


def test_the_tower_on_rock_is_a_propped_cantilever():
    model = ON_ROCK.lumped()
    stresses = model.outputs[:6] @ np.linalg.solve(model.stiffness, [0, 0, 0, 0, 1, 0, 0])
    # Under 1 tf at mid-height, the cables pull back with 5/16 tf.
    moments = [max(60 - x, 0) - 5 / 16 * (120 - x) for x in range(0, 120, 20)]
    assert stresses == pytest.approx(np.divide(moments, 6.24), rel=1e-4)


def test_half_the_buckling_load_halves_the_squared_frequency():
    # Nearly so, since the tower buckles and vibrates in much the same shape.
    loaded = replace(ON_ROCK, cable_load=20.19 * 2.1e7 * 16 / 120**2 / 2)
    half, whole = (eigvalsh(m.stiffness, m.mass)[0] for m in (loaded.lumped(), ON_ROCK.lumped()))
    assert half / whole == pytest.approx(0.5, rel=0.03)


def test_a_rigid_tower_on_a_flat_footing_buckles_by_turning_about_its_top():
    tower = replace(TOWER, inertia=1e7, soil_modulus=100, pier_height=1e-6)
    sliding, rocking = tower.springs
    # Turning by θ slides the foot by 120 θ, and lowers the load by 120 θ²/2.
    assert tower.buckling_load == pytest.approx((sliding * 120**2 + rocking) / 120, rel=1e-3)
