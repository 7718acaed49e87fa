from math import inf

import numpy as np
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from mdgvrp_core.model.traffic import Traffic, drive

profiles = st.dictionaries(
    st.integers(0, 1440), st.integers(20, 150).map(lambda percent: percent / 100), min_size=1
).map(lambda knots: Traffic(tuple(sorted(knots.items()))))
lengths = st.floats(0.01, 300)
free_speeds = st.floats(20, 120)
caps = st.sampled_from([inf, 30, 60, 90])
starts = st.floats(0, 3000)


def drive_in_small_steps(traffic, km, free_kmh, cap_kmh, start, step=0.01):
    times = start + step * (np.arange(int(60 * km / (0.2 * free_kmh) / step) + 2) + 0.5)
    kmh = np.minimum(cap_kmh, free_kmh * np.interp(times % 1440, *zip(*traffic.knots, strict=True)))
    covered = np.concatenate([[0], np.cumsum(kmh * step / 60)])
    drag = np.concatenate([[0], np.cumsum(1000 * kmh * step / 60 * (kmh / 3.6) ** 2)])
    return np.interp(km, covered, step * np.arange(len(covered))), np.interp(km, covered, drag)


@given(profiles, st.floats(1, 300), free_speeds, caps, st.integers(0, 3000))
def test_the_closed_form_agrees_with_numeric_integration(traffic, km, free_kmh, cap, start):
    expected = drive_in_small_steps(traffic, km, free_kmh, cap, start)
    assert drive(traffic, km, 60 * km / free_kmh, cap, start) == approx(expected, rel=1e-3)


@given(profiles, lengths, free_speeds, caps, starts, st.floats(0, 120))
def test_leaving_later_never_arrives_sooner(traffic, km, free_kmh, cap, start, delay):
    sooner, later = (
        leave + drive(traffic, km, 60 * km / free_kmh, cap, leave)[0]
        for leave in (start, start + delay)
    )
    assert later >= sooner - 1e-6


@given(lengths, free_speeds, caps, starts)
def test_a_factor_of_one_is_no_traffic(km, free_kmh, cap, start):
    leg = km, 60 * km / free_kmh, cap, start
    assert drive(Traffic(((600, 1.0),)), *leg) == approx(drive(None, *leg))


def test_a_slowdown_worked_by_hand():
    """From 60 to 30 km/h over an hour covers 45 km; the last 15 km then take 30 minutes."""
    minutes, _ = drive(Traffic(((480, 1.0), (540, 0.5))), 60, 60, inf, 480)
    assert minutes == approx(90)


def test_no_distance_takes_no_time():
    assert drive(Traffic(((0, 0.5),)), 0, 5, inf, 100) == (0, 0)
