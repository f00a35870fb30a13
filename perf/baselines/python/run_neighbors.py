"""Times one neighbour search, saves each point's neighbours, and prints one line of JSON.

Usage: run_neighbors.py METHOD POINTS NEIGHBOURS THREADS RESULT.npy [QUERIES.npy]
Imports, reading the files and compiling on a small input are not timed. A point is among its own neighbours. With
queries, hnswlib also answers each of them alone, and its answers follow the points' in the result.
"""

import json
import sys
import time
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]


def hnswlib_index(points: Array, threads: int) -> Any:
    import hnswlib
    index = hnswlib.Index("l2", points.shape[1])
    index.init_index(len(points), M=16, ef_construction=64)
    index.add_items(points, num_threads=threads)
    index.set_ef(32)
    return index


def search(method: str, points: Any, count: int, threads: int) -> tuple[Array, Any]:
    """The neighbours, and the index if it can answer queries."""
    if method == "hnswlib":
        index = hnswlib_index(points, threads)
        return index.knn_query(points, count, num_threads=threads)[0], index
    if method == "pynndescent":
        from pynndescent import NNDescent
        return NNDescent(points, n_neighbors=count, n_jobs=threads, random_state=0).neighbor_graph[0], None
    if method == "ckdtree":
        from scipy.spatial import cKDTree
        return cKDTree(points).query(points, count, workers=threads)[1], None
    raise ValueError(f"There is no method {method}.")


def answer(index: Any, queries: Array, count: int) -> tuple[Array, list[float]]:
    """The neighbours of each query, and its seconds on the second of two passes."""
    found = np.empty((len(queries), count))
    seconds = [0.0] * len(queries)
    for _ in range(2):
        for place, query in enumerate(queries):
            began = time.perf_counter()
            labels, _ = index.knn_query(query, count, num_threads=1)
            seconds[place] = time.perf_counter() - began
            found[place] = labels
    return found, seconds


def main(method: str, points_file: str, neighbours: str, threads: str, result_file: str, *query_files: str) -> None:
    points = np.load(points_file)
    count = int(neighbours) + 1
    search(method, points[:2000], count, int(threads))
    began = time.perf_counter()
    found, index = search(method, points, count, int(threads))
    seconds = time.perf_counter() - began
    query_seconds: list[float] = []
    if query_files and index is not None:
        answers, query_seconds = answer(index, np.load(query_files[0]), count)
        found = np.vstack([found, answers])
    np.save(result_file, found.astype(np.float64))
    print(json.dumps({"seconds": seconds, "querySeconds": query_seconds}))


if __name__ == "__main__":
    main(*sys.argv[1:])
