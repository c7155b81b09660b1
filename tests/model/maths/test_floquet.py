"""The exact method for many years, against dense matrices."""

from functools import partial

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.linalg import expm
from scipy.special import expit

from copepod_atlas.model.maths import floquet, floquet_grid
from copepod_atlas.model.maths.cycle import Bank
from copepod_atlas.model.maths.floquet_grid import lambda_exact_grid
from copepod_atlas.model.maths.lifecycle import Rates
from copepod_atlas.model.maths.seasons import lambda_exact
from copepod_atlas.model.maths.sinusoid import sinusoid
from copepod_atlas.model.maths.staged import Staged
from copepod_atlas.model.ocean.datasets import load_ocean
from copepod_atlas.model.species import draw_values, edited, life_cycle, preset, without_resting_eggs
from copepod_atlas.model.units import MONTH_DAYS

KINDS = ["one mortality", "mortality by stage", "bank"]


def random_cycle(seed, kind, most_states=16):
    """Temperature to a life cycle: fast or slow, with heat, a kink in its eggs, and a bank that may hardly be used."""
    random = np.random.default_rng(seed)
    uniform = random.uniform

    def spread(low, high, count=None):
        return np.exp(uniform(np.log(low), np.log(high), count))

    k = int(random.integers(1, 5))
    stages = int(random.integers(1, most_states // k + 1))
    threshold, exponent = uniform(-5, 7), uniform(0.5, 2.5)
    rate_at_20 = k / (spread(4, 200) * random.dirichlet(np.full(stages, 4)))
    eggs, optimum, width, hungry = spread(0.3, 80), uniform(5, 30), spread(10, 300), uniform(5, 25)
    deaths, rise, lethal, steepness = spread(0.003, 0.1), uniform(0, 0.1), uniform(18, 45), uniform(0.5, 2)
    multiples = np.where(random.random(stages + 1) < 0.4, spread(0.2, 20, stages + 1), 1)
    switch, sharpness = uniform(2, 25), random.choice([-1, 1]) / spread(0.2, 5)
    hatching, loss = spread(0.003, 1), spread(0.0005, 0.05)

    def cycle_at(t):
        pace = (np.maximum(t - threshold, 0) / (20 - threshold)) ** exponent
        rate = pace[..., None] * rate_at_20
        shape = np.full(rate.shape, float(k))
        fecundity = eggs * np.exp(-((t - optimum) ** 2) / width - 0.1 * np.maximum(t - hungry, 0))
        mortality, heat = deaths * np.exp(rise * t), np.logaddexp(0, steepness * (t - lethal))
        if kind == "one mortality":
            return Rates(fecundity, mortality + heat, shape, rate)
        share = expit(sharpness * (t - switch))
        bank = Bank(share=share, hatching=hatching * (1 - share), loss=np.full_like(share, loss))
        return Staged(
            fecundity=fecundity,
            shape=shape,
            rate=rate,
            deaths=mortality[..., None] * multiples + heat[..., None],
            bank=bank if kind == "bank" else None,
        )

    return cycle_at


def mixed_years(seed=0, count=60):
    """Years of a real ocean, wide and narrow sinusoids, and years that jump about."""
    random = np.random.default_rng(seed)
    real = random.choice(load_ocean().sea_temperature, count)
    seasonal = sinusoid(random.uniform(-2, 30, count), 12 * random.random(count) ** 2)
    return np.concatenate([real, np.maximum(seasonal, -2), random.uniform(-2, 35, (count // 6, 12))])


def by_scipy(cycle):
    year, log_size = np.eye(cycle.states), 0
    for system, days in zip(cycle.generator(), MONTH_DAYS, strict=True):
        year = expm(system * days) @ year
        log_size, year = log_size + np.log(year.max()), year / year.max()
    return (log_size + np.log(np.abs(np.linalg.eigvals(year)).max())) / 365


def check(cycle_at, years, days=MONTH_DAYS, every=1):
    expected = lambda_exact(cycle_at(years[::every]), days)
    assert lambda_exact_grid(cycle_at, years, days)[::every] == pytest.approx(expected, abs=1e-5)


@pytest.mark.parametrize("kind", KINDS)
@settings(max_examples=8)
@given(seed=st.integers(0, 10**6))
def test_any_life_cycle_matches_the_dense_method(kind, seed):
    cycle_at, years = random_cycle(seed, kind), mixed_years(seed)
    expected = lambda_exact(cycle_at(years), MONTH_DAYS)
    assert lambda_exact_grid(cycle_at, years, MONTH_DAYS) == pytest.approx(expected, abs=1e-5)
    assert floquet.exponent(cycle_at(years), MONTH_DAYS) == pytest.approx(expected, abs=2e-6)


@pytest.mark.parametrize(
    ("seed", "kind"),
    [(3, "bank"), (48, "bank"), (7, "bank"), (96, "mortality by stage")],
    ids=["steep panel edge", "steep panel", "crowded multipliers", "cancelling coordinates"],
)
def test_life_cycles_whose_errors_are_easy_to_underestimate(seed, kind):
    check(random_cycle(seed, kind), mixed_years(seed, 300))


def test_double_precision_follows_plankton_that_dies_far_faster_than_its_bank():
    cycle = random_cycle(48, "bank")(np.array([30.3]))
    growth = floquet.rough_growth(cycle)
    expected = expm((cycle.generator()[0] - growth * np.eye(cycle.states)) * 31)
    (step,) = floquet.propagators_over(cycle, growth, np.array([31.0]), np.float64)
    assert expected[-2, -2] < 1e-25 * expected[-1, -1]
    assert step[0, -2, -2] == pytest.approx(expected[-2, -2], rel=1e-5, abs=0)


def test_rounding_does_not_spoil_coordinates_that_nearly_cancel():
    check(random_cycle(468, "one mortality"), mixed_years(468, 200))


@pytest.mark.parametrize("name", ["a-tonsa", "a-hudsonica"])
@settings(max_examples=6)
@given(
    changes=st.fixed_dictionaries(
        {"k": st.integers(1, 3)},
        optional={
            "mortality.c0": st.floats(-4.5, -2.3),
            "heat.t50": st.floats(15, 40),
            "dormancy.midpoint": st.floats(-2, 32),
            "bank.hatching": st.floats(0.005, 0.5),
            "bank.loss": st.floats(0.001, 0.1),
        },
    ),
    rests=st.booleans(),
    warming=st.floats(0, 6),
)
def test_an_acartia_matches_wherever_its_sliders_stand(name, changes, rests, warming):
    species = edited(preset(name), changes)
    species = species if rests else without_resting_eggs(species)
    check(partial(life_cycle, species), load_ocean().sea_temperature[::100] + warming, every=6)


@pytest.mark.parametrize(
    ("name", "changes"),
    [
        ("p-marinus-2017", {"k": 10}),
        ("p-marinus-2017", {"k": 1, "exponent": 0.2}),
        ("p-marinus-2017", {"fecundity.width": 0.02, "fecundity.optimum": 17.3}),
        ("p-marinus-2017", {"fecundity.peak": 5_000, "exponent": 3}),
        ("p-marinus-2017", {"fecundity.peak": 0.001}),
        ("p-marinus-2017", {"threshold": 50}),
        ("a-tonsa", {"k": 1, "dormancy.midpoint": 17.25, "dormancy.width": 0.01}),
        ("a-tonsa", {"k": 1, "dormancy.midpoint": -200, "mortality.c0": -7, "heat.t50": 26}),
        ("a-hudsonica", {"k": 1, "heat.t50": -5}),
    ],
    ids=str,
)
def test_extreme_species_match_too(name, changes):
    cycle_at = partial(life_cycle, edited(preset(name), changes))
    years = np.concatenate([sinusoid([17.3, 17.2], [0.2, 0.1]), mixed_years(count=40)])
    check(cycle_at, years, every=12 if changes.get("k") == 10 else 1)


@pytest.mark.parametrize("name", ["p-marinus-2017", "a-tonsa"])
@pytest.mark.parametrize("days", [[100.5, 264.5], [365], [0.25, 3, 20], [1, 3, 20]], ids=str)
def test_any_intervals_will_do(name, days):
    years = np.random.default_rng(1).uniform(-2, 30, (100, len(days)))
    check(partial(life_cycle, preset(name)), years, np.array(days, dtype=float), every=2)


@pytest.mark.parametrize("name", ["p-marinus-2017", "a-tonsa", "a-hudsonica"])
def test_a_real_ocean_matches_scipy_from_pole_to_pole_with_few_full_matrices(name, monkeypatch):
    years, shares, in_full = load_ocean().sea_temperature.copy(), [], []
    years[5, 2] = np.nan

    def counted(cycle, days):
        in_full.append(len(cycle.fecundity))
        return floquet.exponent(cycle, days)

    monkeypatch.setattr(floquet_grid, "exponent", counted)
    cycle_at = partial(life_cycle, preset(name))
    result = lambda_exact_grid(cycle_at, years, MONTH_DAYS, lambda share, _: shares.append(share))
    assert np.isnan(result).nonzero()[0].tolist() == [5]
    assert shares == sorted(shares) and len(shares) > 1
    assert sum(in_full) < 100
    # SciPy's eigenvalues lose their digits in the coldest water.
    for row in np.argsort(years.max(axis=-1))[8_000:-1:1_500]:
        assert result[row] == pytest.approx(by_scipy(cycle_at(years[row])), abs=1e-5)


@pytest.mark.parametrize("fault", [{"basis": 1.0}, {"table": 1e-2}], ids=str)
def test_the_check_of_each_year_catches_a_poor_basis_or_table(monkeypatch, fault):
    cycle_at, years = partial(life_cycle, edited(preset("a-tonsa"), {"k": 2})), mixed_years()
    monkeypatch.setattr(floquet_grid, "_FIRST", floquet_grid._FIRST._replace(**fault))
    monkeypatch.setattr(floquet_grid, "_GROUPS", ())
    expected = lambda_exact(cycle_at(years), MONTH_DAYS)
    assert lambda_exact_grid(cycle_at, years, MONTH_DAYS) == pytest.approx(expected, abs=1e-5)
    monkeypatch.setattr(floquet_grid, "_TOLERANCE", 1)
    assert np.abs(lambda_exact_grid(cycle_at, years, MONTH_DAYS) - expected).max() > 1e-5


def test_years_with_no_basis_get_the_full_matrix(monkeypatch):
    def overflowing(*_):
        raise np.linalg.LinAlgError

    monkeypatch.setattr(floquet_grid, "fitted_basis", overflowing)
    check(random_cycle(0, "bank"), mixed_years())


def test_years_that_are_all_missing_or_all_alike():
    for name in ("p-marinus-2017", "a-tonsa"):
        cycle_at = partial(life_cycle, preset(name))
        assert np.isnan(lambda_exact_grid(cycle_at, np.full((3, 12), np.nan), MONTH_DAYS)).all()
        for warmth in (-1.8, 17.0):
            result = lambda_exact_grid(cycle_at, np.full((200, 12), warmth), MONTH_DAYS)
            assert result == pytest.approx(float(cycle_at(np.array(warmth)).growth_rate()), abs=1e-5)


@pytest.mark.parametrize("name", ["a-tonsa", "a-hudsonica"])
def test_draws_in_years_of_their_own_match_scipy(name):
    species, years = preset(name), sinusoid(np.linspace(2, 29, 12), 3)
    years[3, 4] = np.nan
    values = {key: column[:12] for key, column in draw_values(species).items()}
    cycle = life_cycle(species, years, values=values)
    expected = [np.nan if draw == 3 else by_scipy(cycle[draw]) for draw in range(12)]
    assert floquet.exponent(cycle, MONTH_DAYS) == pytest.approx(expected, abs=1e-6, nan_ok=True)
    assert floquet.exponent(cycle[0], MONTH_DAYS) == pytest.approx(expected[0], abs=1e-6)
