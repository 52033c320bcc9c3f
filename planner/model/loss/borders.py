"""Which levels j to keep, and how much work that will be, judged before anything is solved.

The paper's approximation (A12) takes each level for an Erlang system of its own. That finds the likeliest
level, but refusals come in bursts, so the true tail above it is much longer. The tail is therefore taken from
the balance equations themselves, with P(j, i) assumed locally geometric in both j and i.
"""

import math

from planner.model.compiled import subroutine
from planner.model.loss.reduction import Basic

NEVER_BUSY = 1e150  # odds of a free operator past which no caller is ever refused, to double precision
HIGHEST_LEVEL = 1e15  # levels are counted in floats, which are whole numbers up to 9e15
LEVEL_OVERHEAD = 8  # what starting a level costs, in states


@subroutine
def free_odds(operators: int, load: float) -> float:
    """(1 - E) / E, with E Erlang's loss formula; any value from NEVER_BUSY up means "at least that"."""
    odds, term, per_load = 0.0, 1.0, 1 / load
    for busy in range(operators, 0, -1):
        term *= busy * per_load
        odds += term
        if term < 1e-12 * odds or odds >= NEVER_BUSY:
            break
    return odds


@subroutine
def likeliest_level(basic: Basic, operators: int) -> float:
    """The last level that (A12) makes likelier than the one below it; infinite if past HIGHEST_LEVEL."""
    low, high = 0.0, math.inf
    while high - low > 1:
        level = 2 * low + 1 if high == math.inf else float(math.floor((low + high) / 2))
        if level > HIGHEST_LEVEL:
            return math.inf
        redials = level * basic.redial_rate
        leaving = redials * (basic.stop_again + free_odds(operators, basic.load + redials))
        if leaving < basic.load * basic.redial_first:
            low = level
        else:
            high = level
    return low


@subroutine
def top_level(basic: Basic, operators: int, likeliest: float, log_share: float) -> float:
    """The level N at which P(N, v) is about exp(log_share) of P(v).

    With x = j μ, u the odds of a free operator and z = P(j, v) / P(j - 1, v), the cut (4) between two levels
    reads λ H1 = x z (1 - H2 + u), and the balance of the states under v reads
    v / u = λ + x - v + 1 + (x (1 - z) + bend) u, where `bend` makes it exact for Erlang's system.
    """
    joining, stop = basic.load * basic.redial_first, basic.stop_again
    offered = basic.load + (likeliest + 1) * basic.redial_rate
    odds = free_odds(operators, offered)
    bend = min(max((operators / odds - offered + operators - 1) / odds, 0.0), 1.0)
    level, log_weight, total = likeliest, 0.0, 1.0
    while log_weight > log_share + math.log(total) and level <= HIGHEST_LEVEL:
        stride = 1.0 + math.floor((level - likeliest) / 12)
        redials = (level + (stride + 1) / 2) * basic.redial_rate
        for _ in range(2):
            drift = basic.load + redials - operators + 1 - joining * odds / (stop + odds)
            root = math.sqrt(drift * drift + 4 * (redials + bend) * operators)
            odds = 2 * operators / (root + drift) if drift > 0 else (root - drift) / (2 * (redials + bend))
        log_weight = min(log_weight + stride * math.log(joining / (redials * (stop + odds))), 0.0)
        total += stride * math.exp(log_weight)
        level += stride
    return level


@subroutine
def expected_work(basic: Basic, operators: int, likeliest: float, top: float, log_share: float) -> float:
    """Roughly how many states the recursion will visit."""
    above = top - likeliest
    slope = math.log((basic.load + (likeliest + above / 8) * basic.redial_rate) / operators) * operators
    depth = math.sqrt(slope * slope - 2 * operators * log_share) - slope
    return (1 + above + min(likeliest, 1.3 * above)) * (min(depth, operators) + LEVEL_OVERHEAD)
