"""The clustering methods that a user would otherwise pick. Prints one JSON object.

run_peers.py suite STEM KIND K SEEDS   the mean ARI of each peer on a data set, against STEM-labels.txt
run_peers.py leiden GRAPH.mat ROUNDS   the median time of igraph's Leiden, with its modularity
"""
import gzip
import json
import os
import random
import statistics
import sys
import time
from collections.abc import Callable
from typing import Any

import igraph
import numpy as np
import scipy.io
import scipy.sparse
from scipy.sparse.csgraph import connected_components
from scipy.sparse.linalg import eigsh
from sklearn.cluster import KMeans
from sklearn.decomposition import NMF, TruncatedSVD
from sklearn.feature_extraction.text import CountVectorizer, TfidfTransformer
from sklearn.metrics import adjusted_rand_score
from sklearn.neighbors import NearestNeighbors
from sklearn.preprocessing import normalize


def to_igraph(matrix: Any) -> tuple[Any, list[float] | None]:
    upper = scipy.sparse.triu(matrix, 1).tocoo()
    graph = igraph.Graph(n=matrix.shape[0], edges=np.column_stack([upper.row, upper.col]).tolist())
    return graph, None if np.all(upper.data == 1) else upper.data.tolist()


def leiden(graph: Any, weights: list[float] | None, seed: int) -> Any:
    random.seed(seed)
    return graph.community_leiden(objective_function="modularity", weights=weights).membership


def k_means(rows: Any, clusters: int, seed: int) -> Any:
    return KMeans(clusters, n_init=10, random_state=seed).fit_predict(rows)


def spectral_rows(matrix: Any, clusters: int, regularization: float) -> Any:
    """The leading eigenvectors of the normalised graph, with rows of unit length."""
    degrees = np.asarray(matrix.sum(axis=1)).ravel()
    scales = scipy.sparse.diags(1 / np.sqrt(np.maximum(degrees + regularization * degrees.mean(), 1e-300)))
    normalised = (scales @ matrix @ scales).tocsr()

    # Lanczos misses repeated eigenvalues, and each component has one at the top, so they are solved apart.
    pairs: list[tuple[float, int, Any, Any]] = []
    count, component = connected_components(matrix)
    for members in (np.flatnonzero(component == index) for index in range(count)):
        block = normalised[members][:, members]
        if len(members) <= 10 * clusters + 100:
            values, vectors = np.linalg.eigh(block.toarray())
        else:
            start = np.random.default_rng(0).random(len(members))
            values, vectors = eigsh(block, clusters, which="LA", tol=1e-9, v0=start, ncv=max(4 * clusters, 40))
        pairs += [(round(value, 9), len(members), members, vector) for value, vector in zip(values, vectors.T)]
    rows = np.zeros((len(degrees), clusters))
    for column, (_, _, members, vector) in enumerate(sorted(pairs, key=lambda pair: pair[:2])[-clusters:]):
        rows[members, column] = vector
    return normalize(rows)


def self_tuning_graph(points: Any) -> Any:
    count = len(points)
    distances, indices = NearestNeighbors(n_neighbors=max(count.bit_length(), 7)).fit(points).kneighbors()
    widths = np.maximum(distances[:, 6], distances[distances[:, 6] > 0, 6].min())
    weights = np.exp(-distances**2 / widths[:, None] / widths[indices])
    starts = np.arange(count + 1) * indices.shape[1]
    chosen = scipy.sparse.csr_matrix((weights.ravel(), indices.ravel(), starts), shape=(count, count))
    return chosen.maximum(chosen.T)


def read_counts(stem: str, kind: str) -> Any:
    if kind != "text":
        return scipy.sparse.load_npz(stem + ".npz")
    with gzip.open(stem + ".txt.gz", "rt", encoding="utf-8", newline="\n") as file:
        return CountVectorizer(min_df=2, max_df=0.5).fit_transform(file)


def read_points(stem: str, kind: str) -> Any:
    points = np.load(stem + ".npy") if os.path.exists(stem + ".npy") else np.load(stem + ".npz")["x"]
    return normalize(points.astype(float)) if kind == "embedding" else points.astype(float)


def peers(stem: str, kind: str, clusters: int) -> dict[str, Callable[[int], Any]]:
    if kind in ("counts", "cells", "text"):
        weights = TfidfTransformer().fit_transform(read_counts(stem, kind))
        reduced = normalize(TruncatedSVD(min(100, weights.shape[1] - 1), random_state=0).fit_transform(weights))
        return {
            "k-means": lambda seed: k_means(reduced, clusters, seed),
            "NMF": lambda seed: NMF(clusters, init="nndsvda", random_state=seed).fit_transform(weights).argmax(axis=1),
        }
    points = None if kind == "graph" else read_points(stem, kind)
    matrix = scipy.sparse.load_npz(stem + ".npz").astype(float) if points is None else self_tuning_graph(points)
    graph, edge_weights = to_igraph(matrix)
    rows = spectral_rows(matrix, clusters, 1 if points is None else 0)
    methods: dict[str, Callable[[int], Any]] = {
        "Leiden": lambda seed: leiden(graph, edge_weights, seed),
        "Spectral": lambda seed: k_means(rows, clusters, seed),
    }
    if points is not None:
        methods["k-means"] = lambda seed: k_means(points, clusters, seed)
    return methods


def score(stem: str, kind: str, clusters: int, seeds: int) -> dict[str, float]:
    with open(stem + "-labels.txt", encoding="utf-8") as file:
        truth = file.read().splitlines()
    return {
        name: statistics.mean(adjusted_rand_score(truth, method(seed)) for seed in range(seeds))
        for name, method in peers(stem, kind, clusters).items()
    }


def time_leiden(path: str, rounds: int) -> dict[str, float]:
    matrix = next(value for name, value in scipy.io.loadmat(path).items() if not name.startswith("__"))
    graph, weights = to_igraph(matrix)
    seconds, labels = [], []
    for seed in range(rounds):
        began = time.perf_counter()
        labels = leiden(graph, weights, seed)
        seconds.append(time.perf_counter() - began)
    modularity = graph.modularity(labels, weights)
    return {"seconds": statistics.median(seconds), "modularity": modularity, "clusters": max(labels) + 1}


if __name__ == "__main__":
    if sys.argv[1] == "suite":
        print(json.dumps(score(sys.argv[2], sys.argv[3], int(sys.argv[4]), int(sys.argv[5]))))
    else:
        print(json.dumps(time_leiden(sys.argv[2], int(sys.argv[3]))))
