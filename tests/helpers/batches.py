"""What the tests of local and of MPI batches share."""

from pathlib import Path

from helpers.program import Json, json_lines, random_graph, result

RESULTS = Path("results.jsonl")


def batch(*arguments: object, code: int = 0) -> Json:
    """The summary of a run into RESULTS."""
    return result("batch", *arguments, "--results", RESULTS, code=code)


def lines() -> list[Json]:
    return json_lines(RESULTS.read_text("utf-8"))


def line_count() -> int:
    return RESULTS.read_bytes().count(b"\n") if RESULTS.exists() else 0


def paths() -> list[str]:
    return sorted(line["graph"]["path"] for line in lines())


def write_graphs(count: int, vertices: int = 12) -> list[str]:
    """Fills the folder `graphs`."""
    graphs = (random_graph(vertices, 3 * vertices, seed, max_weight=20) for seed in range(count))
    return [str(graph.write(f"graphs/{i:03}.dimacs")) for i, graph in enumerate(graphs)]


def answer(solved: Json) -> tuple[object, ...]:
    """All that the clock has no part in."""
    return tuple(solved[key] for key in ("graph", "status", "set", "weight", "upper_bound"))
