"""Print the paper's Table A2 as our borders give it: `python -m docs.scripts.table_a2`."""

import numpy as np

from planner.model.loss.accuracy import solve_basic
from planner.model.loss.reduction import reduced
from tests import brute_force

_OPERATORS = 50
_CENTRE = brute_force.centre(50, mu=10, h1=0.7, h2=0.9)


def table() -> str:
    basic = reduced(np.array(_CENTRE))
    chances = brute_force.stationary(_CENTRE, _OPERATORS, 100)
    exact = brute_force.measures(_CENTRE, _OPERATORS, chances).redialling
    # The rectangle whose bound on J, λ H1 P(N, v) / (μ (1 - H)), is under 1e-12 of J.
    top = next(j for j, chance in enumerate(chances[:, -1]) if 35 * chance < 1e-12 * exact)
    lines = ["| tolerance | J | true error | bound | states kept |", "| --- | --- | --- | --- | --- |"]
    for digits in range(1, 11):
        solution = solve_basic(basic, _OPERATORS, 10.0**-digits, np.empty((3, _OPERATORS + 1)))
        redialling = solution.sums.redialling_free + solution.sums.redialling_full
        error, bound = abs(redialling / exact - 1), solution.error_redialling / exact
        kept = solution.sums.states / ((top + 1) * (_OPERATORS + 1))
        lines.append(f"| 1e-{digits} | {redialling:.10f} | {error:.0e} | {bound:.0e} | {kept:.0%} |")
    return "\n".join(lines)


if __name__ == "__main__":
    print(table())
