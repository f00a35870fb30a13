"""The estimator, in scikit-learn's conventions."""

import numbers
import os
import threading
import warnings
from collections.abc import Callable, Mapping
from typing import Any, Literal, NoReturn

import numpy as np
from numpy.typing import NDArray

from ._arrays import Labels, MatrixLike, as_matrix
from ._calls import Setting
from ._conventions import Clusterer, NotFittedError
from ._model import Model
from ._results import Clustering
from ._solving import cluster

_KINDS: dict[str, Literal["graph", "points", "documents"]] = {
    "nearest_neighbors": "points", "cosine": "points", "precomputed": "graph", "documents": "documents",
}


class SymNMF(Clusterer):
    """Clustering by symmetric nonnegative matrix factorization.

    Parameters
    ----------
    n_clusters : int or None, default=8
        None has the number chosen from the data.
    affinity : {"nearest_neighbors", "cosine", "precomputed", "documents"}, default="nearest_neighbors"
        The rows of X are points, joined by distance or by cosine; X is a symmetric matrix of weights; or the rows
        are term counts, as from CountVectorizer.
    n_neighbors : int or None, default=None
        How many neighbours each item chooses. None goes by the size of X. A precomputed affinity ignores it.
    n_init : int, default=1
        The number of runs, of which the best is kept.
    max_iter : int, default=500
    tol : float, default=1e-4
    random_state : int, RandomState, Generator or None, default=None
        None is the seed 0, so that a fit is repeatable and gives the labels that the tool gives.
    n_jobs : int or None, default=None
        The number of threads, which does not change the result. None and -1 are all, and -2 is all but one.
    options : dict or None, default=None
        Any further options of symnmf.cluster, such as {"update": "hals"}.
    measure_stability : bool, default=False
        Whether a fit also sets stability_, and warns if it is low. That can take longer than the fit.

    Attributes
    ----------
    labels_ : array of shape (n_samples,)
        From 0 without gaps, or -1 where no cluster covers the item.
    factor_ : array or CSR matrix of shape (n_samples, k)
        H. Cluster j is its column columns_[j].
    n_clusters_, n_iter_, n_features_in_ : int
    residual_ : float
        ‖X − HHᵀ‖ / ‖X‖ on the normalised graph.
    levels_ : dict of int to array of shape (n_samples,)
        With n_clusters=None, the labels at the chosen and at other natural numbers of clusters.
    stability_ : Stability or None
        As from Clustering.stability, if measure_stability is set.
    model_ : Model
        For saving and refitting. A neighbour index is built when this or a prediction is first asked for.
    """

    # For an estimator that was pickled by a version without this parameter.
    measure_stability = False

    def __init__(
        self,
        n_clusters: int | None = 8,
        *,
        affinity: Literal["nearest_neighbors", "cosine", "precomputed", "documents"] = "nearest_neighbors",
        n_neighbors: int | None = None,
        n_init: int = 1,
        max_iter: int = 500,
        tol: float = 1e-4,
        random_state: int | np.random.RandomState | np.random.Generator | None = None,
        n_jobs: int | None = None,
        options: Mapping[str, Setting] | None = None,
        measure_stability: bool = False,
    ) -> None:
        self.n_clusters = n_clusters
        self.affinity = affinity
        self.n_neighbors = n_neighbors
        self.n_init = n_init
        self.max_iter = max_iter
        self.tol = tol
        self.random_state = random_state
        self.n_jobs = n_jobs
        self.options = options
        self.measure_stability = measure_stability

    def fit(self, X: MatrixLike, y: object = None) -> "SymNMF":
        """Clusters the rows of X. y is ignored."""
        if self.affinity not in _KINDS:
            raise ValueError(f"affinity is {self.affinity!r}, and must be one of {', '.join(_KINDS)}.")
        kind = _KINDS[self.affinity]
        matrix = _validate(X, least_rows=2, kind=kind)
        if kind == "graph" and matrix.shape[0] != matrix.shape[1]:
            _refuse_shape(matrix, f"A precomputed affinity is a square matrix, and X has the shape {matrix.shape}.")

        # A graph's model is cheap, and is made at once. An index is not, so it waits, with rows that cannot change.
        matrix = matrix if kind == "graph" else matrix.copy()
        clustering = cluster(matrix, self.n_clusters, kind=kind, **self._settings())
        self.stability_ = clustering._measure_stability() if self.measure_stability else None
        self._fit = _Fit(clustering.model() if kind == "graph" and clustering.has_factor else clustering)
        self.labels_, self.factor_, self.columns_ = clustering.labels, clustering.factor, clustering.columns
        self.n_clusters_, self.n_iter_ = clustering.n_clusters, clustering.iterations
        self.residual_, self.levels_ = clustering.residual, clustering.levels
        self.n_features_in_: int = matrix.shape[1]
        vars(self).pop("feature_names_in_", None)
        if (names := _column_names(X)) is not None:
            self.feature_names_in_ = names
        if not clustering.has_factor:
            warnings.warn("The time limit came before there was a factor, so every label is -1.", stacklevel=2)
        return self

    def fit_predict(self, X: MatrixLike, y: object = None) -> Labels:
        return self.fit(X).labels_

    def predict(self, X: MatrixLike) -> Labels:
        """The cluster of each new row, or -1. With a precomputed affinity, X is new items × fitted items."""
        rows = self._new_rows(X)
        return self.model_.predict(rows, threads=self._threads())

    def predict_memberships(self, X: MatrixLike) -> NDArray[np.float64]:
        """Each new row's share in each cluster. They sum to 1, or are all 0 where the label is -1."""
        rows = self._new_rows(X)
        return self.model_.predict_memberships(rows, threads=self._threads())

    @property
    def model_(self) -> Model:
        self._require_fit()
        return self._fit.model()

    def _require_fit(self) -> None:
        if not hasattr(self, "_fit"):
            raise NotFittedError("This SymNMF instance is not fitted yet. Call 'fit' first.")

    def _new_rows(self, X: MatrixLike) -> MatrixLike:
        self._require_fit()
        names, fitted = _column_names(X), getattr(self, "feature_names_in_", None)
        if names is not None and fitted is not None and not np.array_equal(names, fitted):
            raise ValueError("The feature names should match those that were passed during fit, in the same order.")
        rows = _validate(X, least_rows=1)
        given, wanted = rows.shape[1], self.n_features_in_
        if given != wanted:
            _refuse_shape(rows, f"X has {given} features, but SymNMF is expecting {wanted} features as input.")
        return rows

    def _settings(self) -> dict[str, Any]:
        for name in ("n_neighbors", "n_init", "max_iter", "tol"):
            if isinstance(value := getattr(self, name), numbers.Real) and value < 0:
                raise ValueError(f"{name} is {value}, and may not be negative.")
        return {
            "seed": _seed(self.random_state),
            "threads": self._threads(),
            "restarts": self.n_init,
            "max_iterations": self.max_iter,
            "tolerance": self.tol,
            "neighbors": None if self.affinity == "precomputed" else self.n_neighbors,
            "similarity": "cosine" if self.affinity == "cosine" else None,
            **(self.options or {}),
        }

    def _threads(self) -> int | None:
        if self.n_jobs is None or self.n_jobs == -1:
            return None
        return self.n_jobs if self.n_jobs >= 0 else max((os.cpu_count() or 1) + 1 + self.n_jobs, 1)

    def _more_tags(self) -> dict[str, bool]:
        is_graph = self.affinity == "precomputed"
        return {"pairwise": is_graph, "requires_positive_X": is_graph or self.affinity == "documents"}

    def __sklearn_tags__(self) -> Any:
        """The same, for scikit-learn 1.6 and later."""
        tags, ours = getattr(super(), "__sklearn_tags__")(), self._more_tags()
        tags.input_tags.sparse = True
        tags.input_tags.pairwise, tags.input_tags.positive_only = ours["pairwise"], ours["requires_positive_X"]
        return tags


class _Fit:
    """A clustering until its model is needed, and then just the model."""

    def __init__(self, fit: Clustering | Model) -> None:
        self._fit = fit
        self._lock = threading.Lock()

    def __reduce__(self) -> tuple[Callable[[Model], "_Fit"], tuple[Model]]:
        return _Fit, (self.model(),)

    def model(self) -> Model:
        with self._lock:
            if isinstance(self._fit, Clustering):
                self._fit = self._fit.model()
            return self._fit


def _validate(X: MatrixLike, least_rows: int, kind: str | None = None) -> MatrixLike:
    matrix = as_matrix(X, kind=kind)
    for count, least, what in zip(matrix.shape, (least_rows, 1), ("sample", "feature")):
        if count < least:
            raise ValueError(
                f"Found array with {count} {what}(s) (shape={matrix.shape}) while a minimum of {least} is required.")
    return matrix


def _refuse_shape(matrix: MatrixLike, message: str) -> NoReturn:
    """scikit-learn names a NaN before a wrong shape. With the right shape, the library finds it."""
    is_finite = np.isfinite(matrix if isinstance(matrix, np.ndarray) else matrix.data).all()
    raise ValueError(message if is_finite else f"X contains NaN or infinity. {message}")


def _column_names(X: MatrixLike) -> NDArray[np.object_] | None:
    names = list(getattr(X, "columns", ()))
    return np.array(names, dtype=object) if names and all(isinstance(name, str) for name in names) else None


def _seed(state: int | np.random.RandomState | np.random.Generator | None) -> int | None:
    if isinstance(state, (np.random.RandomState, np.random.Generator)):
        return int.from_bytes(state.bytes(4), "little")
    return state
