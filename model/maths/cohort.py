"""Following a population, day by day."""

from dataclasses import replace

import numpy as np

from ..aliases import Array
from . import chain
from .lifecycle import Rates, growth_rate


def simulate(rates: Rates, schedule: Array, founding_stage: int) -> tuple[Array, Array]:
    """Grow one founder through `schedule`, which gives for each day the index of its water in `rates`.

    Returns ln(total) and the share in each stage, on day 0 and at the end of each day. Keeping the total as
    a logarithm lets a run last any number of years without overflow.
    """
    steps, starts = chain.propagator(rates, 1.0), chain.first_states(rates)
    states = np.zeros((len(schedule) + 1, steps.shape[-1]))
    states[0, starts[founding_stage]] = 1
    totals = np.ones(len(schedule) + 1)
    for day, water in enumerate(schedule, start=1):
        state = steps[water] @ states[day - 1]
        totals[day] = state.sum()
        states[day] = state / totals[day]
    growth = np.concatenate([[0], growth_rate(rates)[schedule]])
    return np.cumsum(np.log(totals) + growth), np.add.reduceat(states, starts, axis=-1)


def egg_cohort(rates: Rates, step: float, count: int) -> Array:
    """(count + 1, ..., stages): the share of a batch of eggs in each stage, every `step` days from day 0.

    There are no births, and mortality cancels out of shares, so they are sums of states of exp(A₀t)e₁.
    """
    advance = chain.propagator(replace(rates, fecundity=0 * rates.fecundity), step)
    states = np.zeros((count + 1, *advance.shape[:-1]))
    states[0, ..., 0] = 1
    for index in range(count):
        states[index + 1] = (advance @ states[index][..., None])[..., 0]
    return np.add.reduceat(states, chain.first_states(rates), axis=-1)
