"""Symmetric nonnegative matrix factorization, X ≈ HHᵀ with H ≥ 0, and the clustering that comes from it."""

from typing import TYPE_CHECKING

from ._calls import Progress
from ._library import LibraryInfo, library_info
from ._model import Model
from ._results import Clustering, Factorization, Stability
from ._solving import cluster, factorize

__all__ = [
    "Clustering", "Factorization", "LibraryInfo", "Model", "Progress", "Stability", "SymNMF", "cluster", "factorize",
    "library_info",
]

if TYPE_CHECKING:
    from ._estimator import SymNMF
else:
    def __getattr__(name: str) -> type:
        # Importing scikit-learn takes longer than most solves, so only the estimator's users wait for it.
        if name != "SymNMF":
            raise AttributeError(f"module 'symnmf' has no attribute {name!r}")
        from ._estimator import SymNMF
        return SymNMF
