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
from functools import cache
from importlib import import_module
from importlib.util import find_spec
from typing import Any

import igraph
import numpy as np
import scipy.io
import scipy.sparse
from scipy.sparse.csgraph import connected_components
from scipy.sparse.linalg import eigsh
from sklearn.cluster import AgglomerativeClustering, KMeans
from sklearn.decomposition import NMF, PCA, TruncatedSVD
from sklearn.feature_extraction.text import CountVectorizer, TfidfTransformer
from sklearn.metrics import adjusted_rand_score
from sklearn.neighbors import NearestNeighbors
from sklearn.preprocessing import normalize, scale

# A method takes a seed, and gives labels.
Methods = dict[str, Callable[[int], Any]]

# Ward's method keeps every distance.
MOST_WARD_ROWS = 10_000


def to_igraph(matrix: Any) -> tuple[Any, list[float] | None]:
    upper = scipy.sparse.triu(matrix, 1).tocoo()
    graph = igraph.Graph(n=matrix.shape[0], edges=np.column_stack([upper.row, upper.col]).tolist())
    return graph, None if np.all(upper.data == 1) else upper.data.tolist()


def leiden(graph: Any, weights: list[float] | None, seed: int, resolution: float = 1) -> Any:
    random.seed(seed)
    return graph.community_leiden("modularity", weights, resolution).membership


def leiden_to_count(graph: Any, weights: list[float] | None, clusters: int, seed: int) -> Any:
    """Bisects the resolution. Crumbs are not counted, since a graph in many pieces has them at any resolution."""
    low, high = -10.0, 10.0
    trials = []
    for _ in range(12):
        middle = (low + high) / 2
        labels = leiden(graph, weights, seed, 2**middle)
        excess = np.count_nonzero(np.bincount(labels) >= 0.1 * len(labels) / clusters) - clusters
        trials.append((abs(excess), labels))
        if excess == 0:
            break
        low, high = (low, middle) if excess > 0 else (middle, high)
    return min(trials, key=lambda trial: trial[0])[1]


def k_means(rows: Any, clusters: int, seed: int) -> Any:
    return KMeans(clusters, n_init=10, random_state=seed).fit_predict(rows)


def density_clusters(rows: Any) -> Any:
    """HDBSCAN. Its noise would score as one more cluster, so each such row joins the nearest that has one."""
    labels = import_module("hdbscan").HDBSCAN(min_cluster_size=15).fit_predict(rows)
    noise = labels < 0
    if noise.any() and not noise.all():
        nearest = NearestNeighbors(n_neighbors=1).fit(rows[~noise]).kneighbors(rows[noise], return_distance=False)
        labels[noise] = labels[~noise][nearest.ravel()]
    return labels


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


def directed_graph(indices: Any, weights: Any) -> Any:
    count, neighbors = indices.shape
    starts = np.arange(count + 1) * neighbors
    return scipy.sparse.csr_matrix((weights.ravel(), indices.ravel(), starts), shape=(count, count))


def self_tuning_graph(points: Any) -> Any:
    count = len(points)
    distances, indices = NearestNeighbors(n_neighbors=max(count.bit_length(), 7)).fit(points).kneighbors()
    widths = np.maximum(distances[:, 6], distances[distances[:, 6] > 0, 6].min())
    chosen = directed_graph(indices, np.exp(-distances**2 / widths[:, None] / widths[indices]))
    return chosen.maximum(chosen.T)


def fuzzy_graph(points: Any) -> Any:
    """UMAP's graph of 15 neighbours, the point itself among them, which scanpy hands to Leiden."""
    distances, indices = NearestNeighbors(n_neighbors=14).fit(points).kneighbors()
    gaps = distances - distances[:, :1]
    gaps /= np.maximum(gaps[:, -1:], 1e-300)
    low, high = np.zeros((len(points), 1)), np.ones((len(points), 1))
    for _ in range(20):
        widths = (low + high) / 2
        weights = np.exp(-gaps / widths)
        is_wide = weights.sum(axis=1, keepdims=True) > np.log2(15)
        low, high = np.where(is_wide, low, widths), np.where(is_wide, widths, high)
    chosen = directed_graph(indices, weights)
    return chosen + chosen.T - chosen.multiply(chosen.T)


def read_counts(stem: str, kind: str) -> Any:
    if kind != "text":
        return scipy.sparse.load_npz(stem + ".npz")
    with gzip.open(stem + ".txt.gz", "rt", encoding="utf-8", newline="\n") as file:
        return CountVectorizer(min_df=2, max_df=0.5).fit_transform(file)


def read_points(stem: str, kind: str) -> Any:
    points = np.load(stem + ".npy") if os.path.exists(stem + ".npy") else np.load(stem + ".npz")["x"]
    return normalize(points.astype(float)) if kind == "embedding" else points.astype(float)


def cell_components(counts: Any) -> Any:
    """The usual steps: equal depth, log1p, the 2,000 most variable genes, scaling, and 50 principal components."""
    counts = counts[:, counts.getnnz(axis=0) >= 3].astype(float)
    levels = normalize(counts, "l1") * np.median(np.asarray(counts.sum(axis=1)))
    means = np.asarray(levels.mean(axis=0)).ravel()
    dispersions = np.log(np.maximum(np.asarray(levels.power(2).mean(axis=0)).ravel() / means - means, 1e-12))

    # Dispersion grows with the mean, so a gene is compared with those of a like mean.
    bins = np.digitize(np.log1p(means), np.histogram_bin_edges(np.log1p(means), 20)[1:-1])
    for members in (bins == number for number in np.unique(bins)):
        dispersions[members] = scale(dispersions[members])
    genes = np.minimum(scale(levels[:, np.argsort(-dispersions)[:2000]].log1p().toarray()), 10)
    return PCA(min(50, min(genes.shape) - 1), random_state=0).fit_transform(genes)


def leiden_peers(matrix: Any, clusters: int) -> Methods:
    graph, weights = to_igraph(matrix)
    return {
        "Leiden": lambda seed: leiden(graph, weights, seed),
        "Leiden to k": lambda seed: leiden_to_count(graph, weights, clusters, seed),
    }


def spectral_peer(matrix: Any, clusters: int, regularization: float) -> Methods:
    rows = spectral_rows(matrix, clusters, regularization)
    return {"Spectral": lambda seed: k_means(rows, clusters, seed)}


def vector_peers(rows: Any, clusters: int) -> Methods:
    @cache
    def layout(seed: int) -> Any:
        return import_module("umap").UMAP(n_components=5, min_dist=0, random_state=seed).fit_transform(rows)

    methods = leiden_peers(fuzzy_graph(rows), clusters)
    methods["k-means"] = lambda seed: k_means(rows, clusters, seed)
    if len(rows) <= MOST_WARD_ROWS:
        ward = AgglomerativeClustering(clusters).fit_predict(rows)
        methods["Ward"] = lambda seed: ward
    if find_spec("umap"):
        methods["UMAP, k-means"] = lambda seed: k_means(layout(seed), clusters, seed)
        if find_spec("hdbscan"):
            methods["UMAP, HDBSCAN"] = lambda seed: density_clusters(layout(seed))
    return methods


def peers(stem: str, kind: str, clusters: int) -> Methods:
    if kind == "graph":
        matrix = scipy.sparse.load_npz(stem + ".npz").astype(float)
        return leiden_peers(matrix, clusters) | spectral_peer(matrix, clusters, 1)
    if kind == "cells":
        return vector_peers(cell_components(read_counts(stem, kind)), clusters)
    if kind in ("counts", "text"):
        weights = TfidfTransformer().fit_transform(read_counts(stem, kind))
        reduced = normalize(TruncatedSVD(min(100, weights.shape[1] - 1), random_state=0).fit_transform(weights))
        return vector_peers(reduced, clusters) | {
            "NMF": lambda seed: NMF(clusters, init="nndsvda", random_state=seed).fit_transform(weights).argmax(axis=1),
        }
    points = read_points(stem, kind)
    methods = vector_peers(points, clusters) | spectral_peer(self_tuning_graph(points), clusters, 0)
    if kind == "points":
        methods["Scaled k-means"] = lambda seed: k_means(scale(points), clusters, seed)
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
