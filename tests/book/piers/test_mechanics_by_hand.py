import pytest

from relib_book.piers.mechanics import Pier


def test_base_stress_is_force_over_area_plus_moment_over_modulus():
    area = 4 * 1.5 * 0.02  # 0.12 m²
    inertia = 2 * 0.02 * 1.5**3 / 12 + 2 * 1.5 * 0.02 * 0.75**2  # webs and flanges: 0.045 m⁴
    moment = 1200 * 0.5 + 100 * 10  # kN·m
    stress = (1200 / area + moment * 0.75 / inertia) / 1000  # 10 + 26.67 = 36.67 MPa
    assert Pier(10, 1.5, 0.02).base_stress(1200, 0.5, 100) == pytest.approx(stress)
