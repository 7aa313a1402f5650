import dataclasses
import json
import math
import pickle
import random

import networkx as nx
import pytest

import thetaset
from helpers.project import GRAPHS, run

PETERSEN = GRAPHS / "petersen.dimacs"


def random_graph(seed: int) -> nx.Graph:
    graph = nx.relabel_nodes(nx.gnp_random_graph(18, 0.35, seed), lambda v: f"v{v}")
    draw = random.Random(seed)
    nx.set_node_attributes(graph, {v: draw.randint(1, 4) for v in graph}, "weight")
    return graph


def optimal_sets(graph: nx.Graph) -> tuple[int, set[frozenset]]:
    maximal = map(frozenset, nx.find_cliques(nx.complement(graph)))
    weights = {part: sum(graph.nodes[v]["weight"] for v in part) for part in maximal}
    best = max(weights.values())
    return best, {part for part, weight in weights.items() if weight == best}


@pytest.mark.parametrize("seed", range(8))
def test_solve_enumerate_and_theta_agree_with_networkx(seed):
    graph = random_graph(seed)
    alpha, sets = optimal_sets(graph)
    result = thetaset.solve(graph)
    assert (result.weight, result.upper_bound, result.optimal) == (alpha, alpha, True)
    assert frozenset(result.set) in sets
    listed = thetaset.enumerate(graph)
    assert (set(map(frozenset, listed.sets)), listed.count) == (sets, len(sets))
    assert thetaset.theta(graph).upper >= alpha


@pytest.mark.parametrize("solver", ["auto", "low-rank", "dense", "interior-point"])
def test_each_solver_encloses_theta_of_the_pentagon(solver):
    result = thetaset.theta(nx.cycle_graph(5), solver=solver, tolerance=1e-5)
    assert result.upper * (1 - 1e-5) <= result.lower <= math.sqrt(5) <= result.upper
    assert solver in ("auto", result.solver)


def without_times(value):
    if isinstance(value, dict):
        return {name: without_times(item) for name, item in value.items() if name != "seconds"}
    return [without_times(item) for item in value] if isinstance(value, list) else value


@pytest.mark.parametrize("command", ["solve", "theta", "enumerate"])
def test_a_result_has_the_fields_of_the_json_output(command):
    printed = json.loads(run("thetaset", command, PETERSEN, "--json", "--threads", 1))
    fields = dataclasses.asdict(getattr(thetaset, command)(PETERSEN, threads=1))
    assert without_times({name: fields[name] for name in printed}) == without_times(printed)


@pytest.mark.parametrize("command", ["solve", "theta"])
def test_a_certificate_verifies_in_memory_from_a_file_and_by_the_command(command, tmp_path):
    certificate = getattr(thetaset, command)(PETERSEN, certify=True).certificate
    path = tmp_path / "proof.json.gz"
    certificate.save(path)
    printed = json.loads(run("thetaset", "verify", PETERSEN, path, "--json"))
    for source in (certificate, path, thetaset.Certificate.load(path)):
        verdict = thetaset.verify(PETERSEN, source)
        assert verdict
        assert {name: getattr(verdict, name) for name in printed} == printed


def test_a_rejected_certificate_is_false():
    certificate = thetaset.solve(PETERSEN, certify=True).certificate
    verdict = thetaset.verify(PETERSEN, certificate, weight=range(1, 11))
    assert not verdict
    assert "other weights" in verdict.reason
    assert verdict.upper_bound is None
    with pytest.raises(ValueError, match="certify=True"):
        thetaset.verify(PETERSEN, thetaset.solve(PETERSEN).certificate)


def test_a_long_result_has_a_short_repr_and_can_be_pickled():
    result = thetaset.solve(nx.empty_graph(1000))
    assert repr(result) == (
        "SolveResult(status='optimal', weight=1000, upper_bound=1000, proof='combinatorial', "
        "set=[0, 1, 2, 3, 4, 5, ...])"
    )
    assert pickle.loads(pickle.dumps(result)) == result


def test_options_reach_the_library():
    graph = random_graph(1)
    alpha, sets = optimal_sets(graph)
    assert thetaset.solve(graph, initial_set=sets.pop(), time_limit=0).weight == alpha
    assert thetaset.solve(PETERSEN, method="benson-ye").trials.best <= 4
    listed = thetaset.enumerate(PETERSEN, limit=2)
    assert (len(listed.sets), listed.status, listed.complete) == (2, "limit", False)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"tolerance": 2}, "tolerance is 2"),
        ({"seed": -1}, "seed is -1"),
        ({"threads": 1.5}, "threads is 1.5"),
        ({"time_limit": "long"}, "time_limit is 'long'"),
        ({"time_limit": math.nan}, "time limit is nan"),
        ({"method": "best"}, "'auto', 'vfa', 'lookahead', 'benson-ye'"),
        ({"on_progress": 3}, "a function"),
        ({"stop": True}, "threading.Event"),
        ({"initial_set": [11]}, "no vertex 11"),
        ({"initial_set": [1, 2]}, "stable"),
    ],
)
def test_a_bad_option_is_a_value_error(options, message):
    with pytest.raises(ValueError, match=message):
        thetaset.solve(PETERSEN, **options)


def test_an_unknown_option_is_a_type_error():
    with pytest.raises(TypeError, match="'method'"):
        thetaset.theta(PETERSEN, method="vfa")


def test_running_out_of_time_before_a_verdict_is_a_resource_error():
    certificate = thetaset.theta(PETERSEN, certify=True).certificate
    with pytest.raises(thetaset.ResourceError):
        thetaset.verify(PETERSEN, certificate, time_limit=0)
