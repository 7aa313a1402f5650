"""Files that networkx, igraph, pandas, NumPy and SciPy write with their defaults."""

import json
import os
import random
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.io
from scipy.spatial import cKDTree

from helpers.program import run

# More of them are a longer search for a file that is misread.
SEEDS = range(int(os.environ.get("THETASET_WRITER_SEEDS", "2")))


def text(make):
    return lambda graph, path: Path(path).write_text(str(make(graph)))


def as_json(make):
    return text(lambda graph: json.dumps(make(graph)))


def by_igraph(kind):
    def write(graph, path):
        igraph = pytest.importorskip("igraph")
        copy = igraph.Graph(len(graph), nx.convert_node_labels_to_integers(graph).edges)
        if isinstance(next(iter(graph)), str):
            copy.vs["name"] = list(graph)
        copy.write(path, format=kind)

    return write


def frame(make, **options):
    return lambda graph, path: make(graph).to_csv(path, **options)


def weighted(graph):
    copy = graph.copy()
    for i, (u, v) in enumerate(copy.edges):
        copy[u][v]["weight"] = 1 + i % 7
    return copy


WRITERS = {
    "edgelist": nx.write_edgelist,
    "weighted-edgelist": lambda graph, path: nx.write_weighted_edgelist(weighted(graph), path),
    "edgelist-with-data": lambda graph, path: nx.write_edgelist(weighted(graph), path),
    "adjlist": nx.write_adjlist,
    "multiline-adjlist": nx.write_multiline_adjlist,
    "gml": nx.write_gml,
    "graphml": nx.write_graphml,
    "pajek": nx.write_pajek,
    "node-link": as_json(nx.node_link_data),
    "adjacency-data": as_json(nx.adjacency_data),
    "cytoscape": as_json(nx.cytoscape_data),
    "printed-edges": text(lambda graph: graph.edges),
    "dumped-edges": as_json(lambda graph: list(graph.edges)),
    **{f"igraph-{kind}": by_igraph(kind) for kind in ("gml", "graphml", "dot", "ncol", "lgl")},
    "pandas-edges": frame(nx.to_pandas_edgelist),
    "pandas-tabs": frame(lambda graph: nx.to_pandas_edgelist(weighted(graph)), sep="\t"),
    "pandas-unnamed": frame(lambda graph: pd.DataFrame(list(graph.edges))),
    "pandas-adjacency": frame(nx.to_pandas_adjacency),
    "pandas-booleans": frame(lambda graph: nx.to_pandas_adjacency(graph) > 0, sep="\t"),
    "pandas-no-index": frame(nx.to_pandas_adjacency, index=False),
    "pandas-printed": text(lambda graph: nx.to_pandas_adjacency(graph).to_string()),
}
# These keep the order of the vertices, but not their labels.
NUMBERING_WRITERS = {
    "igraph-pajek": by_igraph("pajek"),
    "igraph-adjacency": by_igraph("adjacency"),
    "savetxt": lambda graph, path: np.savetxt(path, nx.to_numpy_array(graph)),
    "savetxt-weights": lambda graph, path: np.savetxt(path, nx.to_numpy_array(weighted(graph))),
    "printed-array": text(nx.to_numpy_array),
    "repr": text(lambda graph: repr(nx.to_numpy_array(graph) > 0)),
    "mmwrite": lambda graph, path: scipy.io.mmwrite(path, nx.to_scipy_sparse_array(graph)),
    "mmwrite-dense": lambda graph, path: scipy.io.mmwrite(path, nx.to_numpy_array(graph)),
}


def random_graph(seed):
    """With no isolated vertex, which an edge list would lose; odd seeds give names."""
    draw = random.Random(seed)
    order = draw.randint(5, 14)
    graph = nx.gnm_random_graph(order, draw.randint(order, 2 * order - 1), seed=seed)
    graph.add_edges_from((v, (v + 1) % order) for v in list(nx.isolates(graph)))
    return nx.relabel_nodes(graph, lambda v: f"s{v}") if seed % 2 else graph


def read_back(path, *flags):
    """The edges, as sets of labels."""
    run("convert", path, "back.csv", *flags)
    rows = [line.split(",") for line in Path("back.csv").read_text().splitlines()]
    edges = [row for row in rows if not row[0].startswith("#") and row != ["source", "target"]]
    return {frozenset(edge) for edge in edges}


def edge_set(edges):
    return {frozenset(map(str, edge)) for edge in edges}


@pytest.mark.filterwarnings("ignore::RuntimeWarning")
@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("writer", WRITERS)
def test_a_graph_comes_back_with_its_labels(writer, seed):
    graph = random_graph(seed)
    WRITERS[writer](graph, "file")
    if writer == "igraph-graphml" and 0 in graph:
        graph = nx.relabel_nodes(graph, lambda v: f"n{v}")  # Its ids for nodes that have no names.
    assert read_back("file") == edge_set(graph.edges)


@pytest.mark.parametrize("seed", SEEDS[::2])
@pytest.mark.parametrize("writer", NUMBERING_WRITERS)
def test_a_matrix_comes_back_numbered_from_1(writer, seed):
    graph = random_graph(seed)
    NUMBERING_WRITERS[writer](graph, "file")
    (written,) = Path().iterdir()
    assert read_back(written) == edge_set((u + 1, v + 1) for u, v in graph.edges)


def test_correlations_and_points_give_the_pairs_that_pandas_and_scipy_find():
    data = pd.DataFrame(np.random.default_rng(1).normal(size=(20, 150))).add_prefix("c")
    data.corr().to_csv("r.csv")
    pairs = data.corr().stack()
    strong = edge_set(pair for pair in pairs[pairs.abs() >= 0.5].index if pair[0] != pair[1])
    assert read_back("r.csv", "--edge-if", "abs>=0.5") == strong
    pairs.to_csv("pairs.csv")
    assert read_back("pairs.csv", "--edge-if", "3>=0.5") == edge_set(
        pair for pair in pairs[pairs >= 0.5].index if pair[0] != pair[1]
    )

    points = np.random.default_rng(2).random((500, 3))
    near = cKDTree(points).query_pairs(0.1)
    np.savetxt("points.txt", points)
    assert read_back("points.txt", "--radius", 0.1) == edge_set((u + 1, v + 1) for u, v in near)
    pd.DataFrame(points).to_csv("points.csv")
    assert read_back("points.csv", "--radius", 0.1) == edge_set(near)
