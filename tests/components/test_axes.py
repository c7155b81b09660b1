from itertools import pairwise

import numpy as np
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

from copepod_atlas.components.figures.base import hatching, steady


@given(st.lists(st.floats(-1e12, 1e12).map(lambda value: round(value, 9)), min_size=1, max_size=5))
def test_steady_limits_hold_the_values_without_much_to_spare(values):
    low, high = steady(values, np.nan, np.inf)
    slack = 1e-12 * max(map(abs, values))
    assert low - slack <= min(values) <= max(values) <= high + slack
    assert low < high
    assert np.ptp(values) < 1e6 * slack or np.ptp(values) == 0 or high - low < 1.5 * np.ptp(values)


def test_steady_limits_hold_still_through_small_edits():
    assert steady([9.0, 28.0]) == steady([8.9, 28.1]) == [8, 30]
    assert steady(0, 282) == steady(0, 260) == [0, 300]


@given(arrays(bool, (7, 9)))
def test_hatching_covers_just_the_cells_of_its_mask(inner):
    mask, x, y = np.pad(inner, 1), np.arange(11.0), np.arange(9.0)
    crossings = np.zeros(mask.shape, dtype=int)
    for trace in hatching(x, y, mask, "Mask"):
        points = np.column_stack([trace["x"], trace["y"]])
        for (x0, y0), (x1, y1) in pairwise(points):
            for row in y[(y0 <= y) != (y1 <= y)] if np.isfinite(y0 + y1) else []:
                crossings[int(row)] += x > x0 + (x1 - x0) * (row - y0) / (y1 - y0)
    assert (crossings % 2 == mask).all()
