"""Writes the binary test files, or times one read by pandas or SciPy.

peers.py write CASE PATH VERTICES
peers.py read CASE PATH      prints the seconds, the peak bytes, the bytes of the result, and the seconds again
"""

import resource
import sys
import time

import numpy as np
import pandas
import scipy.io
import scipy.sparse


def write(case: str, path: str, vertices: int) -> None:
    random = np.random.default_rng(0)
    ends = random.integers(vertices, size=(2, 13 * vertices))
    half = scipy.sparse.csr_matrix((random.random(ends.shape[1]), tuple(ends)), shape=(vertices, vertices))
    matrix = random.random((vertices // 10, 400)) if "dense" in case else half + half.T
    if case.startswith("npz"):
        scipy.sparse.save_npz(path, matrix, compressed="packed" in case)
    else:
        scipy.io.savemat(path, {"A": matrix}, do_compression="packed" in case)


def read(case: str, path: str) -> int:
    if case.startswith(("npz", "mat")):
        matrix = scipy.sparse.load_npz(path) if case.startswith("npz") else scipy.io.loadmat(path)["A"]
        return int(matrix.nbytes if "dense" in case else matrix.data.nbytes + matrix.indices.nbytes)
    frame = pandas.read_csv(path, sep="\t", header=None)
    if case.endswith("names"):
        codes, _ = pandas.factorize(np.concatenate([frame[0].values, frame[1].values]))
        return int(codes.nbytes)
    return int(frame.memory_usage().sum())


if sys.argv[1] == "write":
    write(sys.argv[2], sys.argv[3], int(sys.argv[4]))
else:
    start = time.perf_counter()
    size = read(sys.argv[2], sys.argv[3])
    seconds = time.perf_counter() - start
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    start = time.perf_counter()
    if not sys.argv[3].endswith(".tsv"):
        read(sys.argv[2], sys.argv[3])
    print(seconds, peak, size, time.perf_counter() - start)
