"""What factorize and cluster return."""

import ctypes
import warnings
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from . import _abi
from ._arrays import Floats, Labels, MatrixLike, Sparse, adopt, view, whole
from ._calls import Call
from ._library import Owned, check, library
from ._model import Model


class Stability(NamedTuple):
    """Whether to believe a clustering, from 0 to 1: overall, and for each cluster."""

    overall: float
    clusters: NDArray[np.float64]
    is_low: bool


class Factorization:
    """A factor H, its labels, and how the solve went.

    labels: each row's cluster, from 0 without gaps, or -1 where no cluster covers it.
    strengths: the largest entry in each row of H.
    columns: the column of H behind each of the n_clusters clusters; a column that wins no row has none.
    residual: ‖X − HHᵀ‖ / ‖X‖. On a sparse graph it stays near 1 even if the clusters are perfect.
    stop_reason: "converged", "iteration_limit", "time_limit" or "cancelled".
    has_factor: False if the time limit came before there was one. H is then zero.
    is_count_clear: if k was chosen, whether the data left little doubt; otherwise None.
    update, sketch, init: what ran.
    """

    def __init__(self, result: Owned) -> None:
        self._result = result
        head = self._head = _abi.Result.from_address(result.address)

        # Copies, or keeping the labels would keep the whole graph.
        self.labels: Labels = view(head.labels, head.items, np.int32, result).copy()
        self.strengths: NDArray[np.float64] = view(head.strengths, head.items, np.float64, result).copy()
        self.columns: Labels = view(head.columns, head.clusters, np.int32, result).copy()
        self.rank: int = head.rank
        self.n_clusters: int = head.clusters
        self.residual: float = head.residual
        self.iterations: int = head.iterations
        self.seconds: float = head.seconds
        self.stop_reason: str = _abi.STOP_REASONS[head.stop_reason]
        self.has_factor: bool = head.has_factor != 0
        self.is_count_clear: bool | None = None if head.is_count_clear < 0 else head.is_count_clear != 0
        self.update: str = head.update.decode()
        self.sketch: str = head.sketch.decode()
        self.init: str = head.init.decode()

    def __repr__(self) -> str:
        sizes = f"{len(self.labels)} items in {self.n_clusters} clusters"
        return f"<{type(self).__name__} of {sizes}, residual {self.residual:.4g}, {self.stop_reason}>"

    @cached_property
    def factor(self) -> MatrixLike:
        """H, n × rank: an array, or from the default clustering of a sparse graph a CSR matrix."""
        return self._part(_abi.FACTOR)

    @cached_property
    def history(self) -> NDArray[np.float64]:
        """A row for each iteration: the run, the iteration, the residual and the seconds so far."""
        return np.asarray(self._part(_abi.HISTORY))

    def _part(self, part: int) -> MatrixLike:
        matrix = Owned(library().symnmf_free)
        check(library().symnmf_result_matrix(self._result, part, matrix.output))
        return adopt(matrix)


class Clustering(Factorization):
    """A clustering. Its methods and its modularity read the input again, so leave that unchanged while you use them.

    kind: "graph", "points" or "documents".
    notes: what was chosen on the way.
    similarity: how points or documents became a graph, such as "embedding"; None for a graph.
    levels: if the default method chose k, the labels at that and up to three other natural numbers of clusters, by
        that number, ascending; otherwise empty.
    feature_weight: the share that the features got, or None.
    """

    def __init__(self, result: Owned, inputs: list[object]) -> None:
        super().__init__(result)
        result.borrowed = inputs
        self.kind: str = _abi.KINDS[self._head.kind]
        self.notes: list[str] = self._head.notes.decode().splitlines()
        self.feature_weight: float | None = None if self._head.feature_weight < 0 else self._head.feature_weight
        self.similarity: str | None = self._head.similarity.decode() or None
        levels, items = self._head.levels, self._head.items
        counts = view(self._head.level_clusters, levels, np.int32, result)
        rows = view(self._head.level_labels, levels * items, np.int32, result).reshape(levels, items)
        self.levels: dict[int, Labels] = {int(count): row.copy() for count, row in zip(counts, rows)}

    @cached_property
    def modularity(self) -> float:
        value = ctypes.c_double()
        check(library().symnmf_modularity(self._result, ctypes.byref(value)))
        return value.value

    @cached_property
    def feature_factor(self) -> Floats | None:
        """W, features × rank, from feature_method="joint"; otherwise None."""
        factor: Floats | None = self._part(_abi.FEATURE_FACTOR)
        return factor

    def stability(self) -> Stability | None:
        """Measures whether to believe the clustering, and warns if not. That can take longer than the clustering.

        With similarity="hypergraph", or with no cluster, there is nothing to measure, and this is None.
        """
        return self._measure_stability()

    def memberships(self, threshold: float | None = None) -> Sparse:
        """Overlapping clusters as CSR, n × n_clusters, each row summing to 1. A threshold nearer 1 is stricter."""
        if threshold is not None and not 0 < threshold <= 1:
            raise ValueError(f"The threshold is {threshold}, and must be above 0 and at most 1.")
        return self._matrix(library().symnmf_memberships, _abi.AUTO if threshold is None else threshold)

    def tree(self) -> NDArray[np.float64]:
        """How the clusters nest, as a linkage matrix for scipy.cluster.hierarchy whose leaves are cluster numbers."""
        return np.asarray(self._matrix(library().symnmf_tree))

    def cut(self, n_clusters: int) -> Labels:
        """The labels when the tree is cut to fewer clusters. Nothing is solved again."""
        return self._numbers((self._head.items,), library().symnmf_cut, whole(n_clusters, "n_clusters"))

    def split(self, cluster: int, parts: int = 2) -> Labels:
        """The labels when one cluster is split. Its largest part keeps the number, and the others get new ones."""
        arguments = whole(cluster, "cluster"), whole(parts, "parts")
        return self._numbers((self._head.items,), library().symnmf_split, *arguments)

    def top_terms(self, count: int = 10) -> Labels:
        """For each cluster, the columns of the counts or features that describe it, best first, and then -1."""
        return self._numbers((self._head.clusters, count), library().symnmf_top_terms, whole(count, "count"))

    def model(self) -> Model:
        """A model that labels new items. For points and documents, this builds a neighbour index."""
        call, model = Call(), Owned(library().symnmf_model_free)
        call.run(library().symnmf_model_create, self._result, call, model.output)
        return Model(model)

    def _measure_stability(self) -> Stability | None:
        """The warning points at whoever called the public method that calls this."""
        call, overall, clusters, is_low = Call(), ctypes.c_double(), np.empty(self._head.clusters), ctypes.c_int32()
        outputs = ctypes.byref(overall), clusters.ctypes, ctypes.byref(is_low)
        call.run(library().symnmf_stability, self._result, call, *outputs)
        if overall.value < 0:
            return None
        if is_low.value:
            message = f"The stability is low, {overall.value:.2f} of 1: the data may not hold these clusters."
            warnings.warn(message, stacklevel=3)
        return Stability(overall.value, clusters, is_low.value != 0)

    def _matrix(self, function: Any, *arguments: float) -> MatrixLike:
        call, matrix = Call(), Owned(library().symnmf_free)
        call.run(function, self._result, *arguments, call, matrix.output)
        return adopt(matrix)

    def _numbers(self, shape: tuple[int, ...], function: Any, *arguments: int) -> Labels:
        call, numbers = Call(), np.empty(shape, np.int32)
        call.run(function, self._result, *arguments, call, numbers.ctypes)
        return numbers
