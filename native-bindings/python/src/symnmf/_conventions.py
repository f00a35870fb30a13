"""scikit-learn's base classes where it is installed, and otherwise the little of them that an estimator needs."""

import inspect
from typing import TYPE_CHECKING, Any, TypeVar

Self = TypeVar("Self", bound="PlainEstimator")


class PlainEstimator:
    def get_params(self, deep: bool = True) -> dict[str, Any]:
        return {name: getattr(self, name) for name in inspect.signature(type(self)).parameters}

    def set_params(self: Self, **params: Any) -> Self:
        for name, value in params.items():
            if name not in self.get_params():
                raise ValueError(f"Invalid parameter {name!r} for estimator {type(self).__name__}.")
            setattr(self, name, value)
        return self


class PlainNotFittedError(ValueError, AttributeError):
    pass


if TYPE_CHECKING:
    Clusterer = PlainEstimator
    NotFittedError = PlainNotFittedError
else:
    try:
        from sklearn.base import BaseEstimator, ClusterMixin
        from sklearn.exceptions import NotFittedError
    except ImportError:
        Clusterer, NotFittedError = PlainEstimator, PlainNotFittedError
    else:
        class Clusterer(ClusterMixin, BaseEstimator):
            pass
