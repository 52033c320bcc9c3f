"""A cheap forecast of where the probability lies. It is checked afterwards, so it bears only on speed.

A border's depth is minus the logarithm of the chance that it should leave outside. While every operator is
busy all rates are linear, and j and the queue are nearly Poisson with intensities that vary as Gaussians.
"""

import math
from typing import NamedTuple

from planner.model.centre import Centre, Floats
from planner.model.compiled import kernel
from planner.model.queue.chain import UNDERFLOW, span
from planner.model.queue.region import HIGH_J, HIGH_N, LOW_J, LOW_N, QueueProblem, Region
from planner.model.queue.stability import base_redialling, offered


class Count(NamedTuple):
    """Poisson with a Gaussian intensity, of which only the positive part counts."""

    mean: float
    variance: float  # of the intensity

    def fewest(self, depth: float) -> int:
        return int(max(self.mean - math.sqrt(2 * depth * (max(self.mean, 0) + self.variance)), 0))

    def most(self, depth: float) -> int:
        return math.ceil(_chernoff(float(self.mean), max(self.variance, 1e-6), depth))


@kernel
def _chernoff(mean: float, variance: float, depth: float) -> float:
    """Where Chernoff's bound on a count's tail reaches the depth, by bisection on the log of its tilt."""
    above, below = max(mean, 0.0), max(-mean, 0.0)
    low, high = -40.0, 24.0  # any tilt that a double can show; 20 halvings leave it four digits
    for _ in range(20):
        middle = (low + high) / 2
        step = math.exp(middle)
        tilt, intensity = below / variance + step, above + variance * step
        reached = intensity * ((1 + tilt) * math.log1p(tilt) - tilt) + step * (variance * step / 2 + below)
        low, high = (middle, high) if reached < depth else (low, middle)
    return intensity * (1 + tilt)


def choose_region(problem: QueueProblem, depths: Floats) -> Region:
    """`depths` has one entry for each side."""
    centre, operators, mean_redialling = problem.centre, problem.operators, problem.mean_redialling
    depth = depths.tolist()
    queue = operators, centre.places, centre.hang_up_rate
    flow = offered(problem.centre, mean_redialling)
    most_calls = span(flow, *queue, math.exp(-depth[HIGH_N]), UNDERFLOW)[1]
    counts, waiting = [Count(mean_redialling, 0.0)], Count(0.0, 0.0)
    if centre.hang_up_rate > 0:
        redialling, waiting = with_room(centre, operators)
        most_calls = max(most_calls, operators + int(min(waiting.most(depth[HIGH_N]), centre.places)))
        freed = operators + centre.places * centre.hang_up_rate
        # Where hang-ups free the places ten times as fast as they fill, a full queue is over at once.
        can_stay_full = most_calls >= operators + centre.places and freed < 10 * max(flow, operators)
        counts += _when_full(centre, operators, mean_redialling) if can_stay_full else [redialling]
    elif most_calls >= operators + centre.places:
        counts += _when_full(centre, operators, mean_redialling)
    redialling = Count(mean_redialling, counts[-1].variance)
    if mean_redialling**2 > 4 * redialling.variance:  # two deviations from 0: j is a bell about its mean
        counts.append(redialling)
    return Region(
        redialling.fewest(depth[LOW_J]),
        max(count.most(depth[HIGH_J]) for count in counts),
        _fewest_calls(problem, redialling, waiting, depth[LOW_N]),
        most_calls,
    )


def _fewest_calls(problem: QueueProblem, redialling: Count, waiting: Count, depth: float) -> int:
    """The centre is emptiest in the lulls when few are redialling, or when a long queue drains by chance."""
    operators, places, hang_up_rate = problem.operators, problem.centre.places, problem.centre.hang_up_rate

    def under(flow: float, depth: float) -> int:
        return span(flow, operators, places, hang_up_rate, max(math.exp(-depth), UNDERFLOW), 1.0)[0]

    lull = max(redialling.mean - math.sqrt(redialling.variance * depth / 4), base_redialling(problem.centre))
    in_lull = under(offered(problem.centre, lull), depth)
    if waiting.mean <= 0:
        return in_lull
    to_drain = waiting.mean**2 / (2 * (waiting.mean + waiting.variance))
    if depth > to_drain:
        return min(in_lull, under(max(operators - 0.5, 0.5), depth - to_drain))
    drained = operators + waiting.fewest(depth)
    return min(in_lull, drained) if waiting.mean > places / 2 else drained


def with_room(centre: Centre, operators: int) -> tuple[Count, Count]:
    """j and the queue where nobody is refused: the means and the Lyapunov equation of the linear system."""
    load, mu, sigma, h1, h2, p, q, _, theta, ha = centre
    leaving, returning = sigma + mu * (1 - q * h2), mu * (1 - q)
    trace, determinant = leaving + theta, theta * max(leaving - ha * returning, 1e-9 * leaving)
    joining, surplus = load * p * h1, load * (1 - p) - operators
    noise = operators / (trace * determinant)
    return (
        Count(theta * (joining + ha * surplus) / determinant, noise * (theta * ha) ** 2),
        Count((returning * joining + leaving * surplus) / determinant, noise * (determinant + leaving**2)),
    )


def _when_full(centre: Centre, operators: int, mean_redialling: float) -> list[Count]:
    """j where every place is taken as it frees: far out by redials alone, near the mean by any attempt."""
    load, mu, sigma, h1, h2, p, q, places, theta, ha = centre
    freed, first = operators + places * theta, load * (1 - p)
    repeats = max(mu * (1 - q) * mean_redialling, freed - first)

    def count(by_first: float) -> Count:
        spared = h2 + by_first * (h1 - h2)  # redials spared by a place that frees
        leaving = sigma + mu * max(1 - h2 + freed * max(h2 - h1, 0) * by_first / (first + repeats), 1e-9)
        mean = (load * h1 + places * theta * ha - freed * spared) / leaving
        return Count(
            min(mean, mean_redialling),
            (operators * spared**2 + places * theta * (spared - ha) ** 2) / leaving,
        )

    return [count(0.0), count(first / (first + repeats))]
