"""Factoring and clustering, each in one call."""

from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from . import _abi
from ._arrays import Borrowed, MatrixLike, as_matrix, whole
from ._calls import Call, ProgressCallback, Setting
from ._library import Owned, library
from ._results import Clustering, Factorization


def factorize(
    x: MatrixLike,
    rank: int | None = None,
    *,
    start: MatrixLike | None = None,
    progress: ProgressCallback | None = None,
    **options: Setting,
) -> Factorization:
    """Finds H ≥ 0 with X ≈ HHᵀ.

    x is symmetric, dense or sparse. If it is float32, so is the work. A rank of None is chosen from the eigenvalues.
    start is an n × rank factor to go on from. progress is called with a Progress, on a thread of the call's own, and
    may return True to stop with the factor so far. The options are those of the C library, such as seed=1,
    update="hals", tolerance=1e-6, max_iterations=100, restarts=3, time_limit=0.5 or threads=4.
    """
    matrix, call, result = Borrowed(x), Call(options, progress), Owned(library().symnmf_result_free)
    call.options.start = _lend(call, _dense(start), matrix)
    call.run(library().symnmf_factorize, matrix, whole(rank, "rank"), call, result.output)
    return Factorization(result)


def cluster(
    x: MatrixLike,
    n_clusters: int | None = None,
    *,
    kind: Literal["auto", "graph", "points", "documents"] = "auto",
    features: MatrixLike | None = None,
    start: MatrixLike | None = None,
    start_labels: ArrayLike | None = None,
    progress: ProgressCallback | None = None,
    **options: Setting,
) -> Clustering:
    """Clusters the vertices of a graph, points, or documents given by their term counts, with one item a row.

    With kind="auto", a square matrix is a graph, any other sparse one is documents, and any other dense one is points.
    n_clusters=None has the number chosen. features has a row for each vertex of a graph. start_labels is an earlier
    clustering to improve, with -1 where unknown. The rest is as in factorize, with more options, such as neighbors=15
    or similarity="cosine". An embedding of float16 or int8 is read as it is, and the work is in float32.
    """
    if kind != "auto" and kind not in _abi.KINDS:
        raise ValueError(f"kind is {kind!r}, and must be one of auto, {', '.join(_abi.KINDS)}.")

    # A start and features are converted to the type of x, so it must be wide enough for them.
    matrix = Borrowed(x, kind=kind if start is None and features is None else None)
    call, result = Call(options, progress), Owned(library().symnmf_result_free)
    call.options.start = _lend(call, _dense(start), matrix)
    call.options.features = _lend(call, features, matrix)
    if start_labels is not None:
        given = np.asarray(start_labels)
        labels = np.array(given, dtype=np.int32)
        if labels.shape != (matrix.rows,) or not np.array_equal(labels, given):
            raise ValueError(f"start_labels must be {matrix.rows} integers, one for each row.")
        call.kept.append(labels)
        call.options.start_labels = labels.ctypes.data
    code = _abi.AUTO if kind == "auto" else _abi.KINDS.index(kind)
    call.run(library().symnmf_cluster, matrix, code, whole(n_clusters, "n_clusters"), call, result.output)
    return Clustering(result, [matrix, *call.kept])


def _dense(start: MatrixLike | None) -> MatrixLike | None:
    """The sparse factor of one clustering can be the start of the next."""
    start = None if start is None else as_matrix(start)
    return start if start is None or isinstance(start, np.ndarray) else start.toarray()


def _lend(call: Call, x: MatrixLike | None, like: Borrowed) -> int | None:
    if x is None:
        return None
    borrowed = Borrowed(x, like.dtype)
    call.kept.append(borrowed)
    return borrowed.address
