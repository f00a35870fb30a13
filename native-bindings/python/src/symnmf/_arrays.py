"""NumPy and SciPy arrays to the library and back."""

import ctypes
import operator
from typing import Any, TypeAlias

import numpy as np
import scipy.sparse
from numpy.typing import DTypeLike, NDArray

from . import _abi
from ._library import Owned

# SciPy publishes no types, so neither a sparse matrix nor a union with one can be spelled more closely.
Sparse: TypeAlias = Any
MatrixLike: TypeAlias = Any
Floats: TypeAlias = NDArray[np.floating[Any]]
Labels: TypeAlias = NDArray[np.int32]


def whole(number: int | None, name: str) -> int:
    """A count for the library. ctypes would wrap a large one around, and -1 would pass for None."""
    if number is None:
        return _abi.AUTO
    if isinstance(number, bool) or not hasattr(number, "__index__"):
        raise TypeError(f"{name} is {number!r}, and must be an integer.")
    if not 0 <= number < 2**31:
        raise ValueError(f"{name} is {number}, which is out of range.")
    return operator.index(number)


def as_matrix(x: MatrixLike, dtype: DTypeLike = None, kind: str | None = None) -> MatrixLike:
    """A dense, CSR or CSC matrix of float32 or float64. One that is so already is not copied.

    Given the kind that it will be clustered as, dense points also stay float16 or int8.
    """
    is_sparse = scipy.sparse.issparse(x)
    if isinstance(x, np.ma.MaskedArray) and np.any(x.mask):
        raise ValueError("The matrix has masked entries. Fill them first.")
    x = x if is_sparse else np.asarray(x)
    if x.dtype.kind == "c":
        raise ValueError("Complex data not supported.")
    if x.ndim != 2:
        raise ValueError(f"Expected a 2D array, got one of shape {x.shape}. Reshape your data so that rows are items.")
    if dtype is None:
        is_points = not is_sparse and (kind == "points" or (kind == "auto" and x.shape[0] != x.shape[1]))
        kept = (np.float32, np.float16, np.int8) if is_points else (np.float32,)
        dtype = x.dtype if x.dtype in kept else np.float64
    if not is_sparse:
        is_usable = x.dtype == dtype and x.flags.aligned and x.flags.forc
        return x if is_usable else np.array(x, dtype=dtype, order="K")

    # Small integers would overflow if repeated entries were added up before the conversion.
    x = x if x.dtype == dtype else x.astype(dtype)
    x = x if x.format in ("csr", "csc") else x.tocsr()
    if not x.has_canonical_format:
        x = x.copy()
        x.sum_duplicates()
    return x


class Borrowed:
    """A symnmf_matrix, which keeps the arrays behind it alive."""

    def __init__(self, x: MatrixLike, dtype: DTypeLike = None, kind: str | None = None) -> None:
        x = as_matrix(x, dtype, kind)
        self.dtype = x.dtype
        self.rows: int = x.shape[0]
        self._struct = _abi.Matrix(value_type=_abi.VALUE_TYPES.index(x.dtype.char), rows=self.rows, columns=x.shape[1])
        self._as_parameter_ = ctypes.byref(self._struct)
        if isinstance(x, np.ndarray):
            # Holding a view stops the caller from resizing the array under us.
            self._arrays = [x.view()]
            self._struct.layout = _abi.ROW_MAJOR if x.flags.c_contiguous else _abi.COLUMN_MAJOR
            self._struct.values = x.ctypes.data
            return

        values, offsets, indices = self._arrays = [_plain(x.data, x.dtype), _index(x.indptr), _index(x.indices)]
        if len(offsets) != x.shape[x.format == "csc"] + 1:
            raise ValueError(f"A {x.format} matrix of shape {x.shape} cannot have {len(offsets)} offsets.")
        self._struct.layout = _abi.CSR if x.format == "csr" else _abi.CSC
        self._struct.offset_type, self._struct.index_type = offsets.itemsize // 8, indices.itemsize // 8
        self._struct.entries = min(len(values), len(indices))
        self._struct.values, self._struct.offsets, self._struct.indices = (array.ctypes.data for array in self._arrays)

    @property
    def address(self) -> int:
        return ctypes.addressof(self._struct)


def _plain(array: NDArray[Any], dtype: DTypeLike) -> NDArray[Any]:
    return np.require(array, dtype, ("C", "A"))


def _index(array: NDArray[Any]) -> NDArray[Any]:
    return _plain(array, np.int32 if array.dtype == np.int32 else np.int64)


def view(address: int | None, count: int, dtype: DTypeLike, owner: object) -> NDArray[Any]:
    """An array over native memory, which keeps the memory's owner alive."""
    if not address or count == 0:
        return np.empty(0, dtype)
    return np.asarray(_Memory(address, count, np.dtype(dtype).str, owner))


class _Memory:
    def __init__(self, address: int, count: int, typestr: str, owner: object) -> None:
        self.owner = owner
        self.__array_interface__ = {"version": 3, "shape": (count,), "typestr": typestr, "data": (address, False)}


def adopt(owned: Owned) -> MatrixLike:
    """A matrix that the library returned, without another copy of its values; None if there is none."""
    if not owned.address:
        return None
    matrix = _abi.Matrix.from_address(owned.address)
    values = view(matrix.values, matrix.entries, np.float32 if matrix.value_type else np.float64, owned)
    if matrix.layout == _abi.ROW_MAJOR:
        return values.reshape(matrix.rows, matrix.columns)
    indices = view(matrix.indices, matrix.entries, np.int32, owned)
    offsets = view(matrix.offsets, matrix.rows + 1, np.int64, owned)
    return scipy.sparse.csr_matrix((values, indices, offsets), shape=(matrix.rows, matrix.columns))
