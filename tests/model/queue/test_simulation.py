"""Service levels and hang-ups with redials, against a caller-by-caller simulation in Ciw."""

import ciw
import numpy as np
import pytest

import planner

CALLS, OPERATORS, HANDLE, PATIENCE, DELAY, REDIAL, WITHIN = 66, 4, 180, 45, 20, 0.8, 20
HOURS, BATCHES = 400, 20


class HangUpsRedial(ciw.routing.Leave):
    """Answered callers leave; those who hang up go on to node 2 with the redial chance."""

    def next_node_for_jockeying(self, ind):
        return self.simulation.nodes[ciw.random_choice([2, -1], [REDIAL, 1 - REDIAL])]


@pytest.fixture(scope="module")
def batches():
    """For each batch of hours: whether each attempt was answered, and its wait."""
    network = ciw.create_network(
        arrival_distributions=[ciw.dists.Exponential(CALLS / 3600), None],
        service_distributions=[ciw.dists.Exponential(1 / HANDLE), ciw.dists.Exponential(1 / DELAY)],
        reneging_time_distributions=[ciw.dists.Exponential(1 / PATIENCE), None],
        number_of_servers=[OPERATORS, float("inf")],
        routing=ciw.routing.NetworkRouting(routers=[HangUpsRedial(), ciw.routing.Direct(to=1)]),
    )
    ciw.seed(1)
    simulation = ciw.Simulation(network)
    simulation.simulate_until_max_time((HOURS + 2) * 3600)
    records = [record for record in simulation.get_all_records() if record.node == 1]
    batch = np.array([(record.arrival_date / 3600 - 1) // (HOURS / BATCHES) for record in records])
    answered = np.array([record.record_type == "service" for record in records])
    waits = np.array([record.waiting_time for record in records])
    return [(answered[batch == each], waits[batch == each]) for each in range(BATCHES)]


def confirm(value, batches, part, whole):
    """Within three standard errors of the ratio of two totals, and those errors are small."""
    parts, wholes = np.array([(part(*batch).sum(), whole(*batch).sum()) for batch in batches], float).T
    ratio = parts.sum() / wholes.sum()
    error = (parts - ratio * wholes).std(ddof=1) / wholes.mean() / np.sqrt(BATCHES)
    assert abs(value - ratio) < 3 * error < 0.1 * ratio


def computed(**more):
    model = planner.Model(handle_time=HANDLE, patience=PATIENCE, redial_first=REDIAL, redial_delay=DELAY)
    return planner.performance(model, CALLS, OPERATORS, **more)


def every_attempt(answered, _):
    return answered | True


@pytest.mark.parametrize(
    ("basis", "counted"),
    [
        ("attempts", every_attempt),
        ("answered", lambda answered, _: answered),
        ("without_short_abandons", lambda answered, waits: answered | (waits > WITHIN)),
    ],
)
def test_service_level(batches, basis, counted):
    level = computed(service_level_basis=basis).service_level(within=WITHIN)
    confirm(level, batches, lambda answered, waits: answered & (waits <= WITHIN), counted)


def test_hang_ups_and_waits(batches):
    result = computed()
    confirm(result.abandon_share, batches, lambda answered, _: ~answered, every_attempt)
    confirm(result.mean_answer_wait, batches, np.multiply, lambda answered, _: answered)
