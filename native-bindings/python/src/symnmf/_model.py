"""A fitted model."""

import ctypes
import os
from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from . import _abi
from ._arrays import Borrowed, Labels, MatrixLike, view
from ._calls import Call, ProgressCallback, Setting
from ._library import Owned, check, library

# So few predictions end before Ctrl-C could matter, and a thread for them would cost more than they do.
_FEW_ROWS = 16


class Model:
    """Labels new items with the cluster numbers of a fit. Get one from Clustering.model or Model.load.

    It never changes, threads may share it, and it can be pickled. A new row has n_columns entries: coordinates, term
    counts or, for a graph, the weights to the known vertices. labels holds those of the fitted items.
    """

    def __init__(self, model: Owned) -> None:
        self._model = model
        head = self._head = _abi.Model.from_address(model.address)
        self.kind: str = _abi.KINDS[head.kind]
        self.n_clusters: int = head.clusters
        self.n_columns: int = head.columns
        self.labels: Labels = view(head.labels, head.items, np.int32, model).copy()

    def __repr__(self) -> str:
        return f"<Model of {self.kind}, {self.n_clusters} clusters>"

    def __reduce__(self) -> tuple[Callable[[bytes], "Model"], tuple[bytes]]:
        return Model.from_bytes, (self.to_bytes(),)

    def predict(self, rows: MatrixLike, *, threads: int | None = None) -> Labels:
        """The cluster of each row, or -1 for an item unlike any seen."""
        return self._predict(Borrowed(rows), None, threads)

    def predict_memberships(self, rows: MatrixLike, *, threads: int | None = None) -> NDArray[np.float64]:
        """Each row's share in each cluster. They sum to 1, or are all 0 where the label is -1."""
        matrix = Borrowed(rows)
        shares = np.zeros((matrix.rows, self._head.clusters))
        self._predict(matrix, shares.ctypes, threads)
        return shares

    def refit(self, x: MatrixLike, *, progress: ProgressCallback | None = None, **options: Setting) -> "Model":
        """A new model of changed data, with the old cluster numbers. A graph's known vertices come first."""
        call, model = Call(options, progress), Owned(library().symnmf_model_free)
        call.run(library().symnmf_refit, self._model, Borrowed(x), call, model.output)
        return Model(model)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes the file that the tool, .NET, C and MATLAB read too."""
        check(library().symnmf_save(self._model, _encode(path)))

    def to_bytes(self) -> bytes:
        saved, length = Owned(library().symnmf_free), ctypes.c_int64()
        check(library().symnmf_save_bytes(self._model, saved.output, ctypes.byref(length)))
        return view(saved.address, length.value, np.uint8, saved).tobytes()

    @staticmethod
    def load(path: str | os.PathLike[str], *, memory_limit: int | None = None) -> "Model":
        """Reads a saved model. Unlike unpickling, it runs no code from the file."""
        os.stat(path)  # A missing file is then Python's own FileNotFoundError.
        call, model = Call({"memory_limit": memory_limit}), Owned(library().symnmf_model_free)
        check(library().symnmf_load(_encode(path), call, model.output))
        return Model(model)

    @staticmethod
    def from_bytes(saved: bytes, *, memory_limit: int | None = None) -> "Model":
        call, model = Call({"memory_limit": memory_limit}), Owned(library().symnmf_model_free)
        saved = saved if isinstance(saved, bytes) else memoryview(saved).tobytes()
        check(library().symnmf_load_bytes(saved, len(saved), call, model.output))
        return Model(model)

    def _predict(self, matrix: Borrowed, shares: object, threads: int | None) -> Labels:
        call, labels = Call(None if threads is None else {"threads": threads}), np.empty(matrix.rows, np.int32)
        arguments = self._model, matrix, call, labels.ctypes, shares
        if matrix.rows <= _FEW_ROWS:
            check(library().symnmf_predict(*arguments))
        else:
            call.run(library().symnmf_predict, *arguments)
        return labels


def _encode(path: str | os.PathLike[str]) -> bytes:
    text = os.fspath(path)
    if "\0" in text:
        raise ValueError("The path holds a null character.")
    return text.encode()
