"""Finds and loads the native library, and owns what it allocates."""

import ctypes
import functools
import os
import sys
from pathlib import Path
from typing import Any, NamedTuple, NoReturn

from . import _abi

_FILE = "libsymnmf" + {"win32": ".dll", "darwin": ".dylib"}.get(sys.platform, ".so")


class LibraryInfo(NamedTuple):
    path: str
    version: str
    vector_bits: int


@functools.cache
def library() -> ctypes.CDLL:
    named = os.environ.get("SYMNMF_LIBRARY")
    path = Path(named).absolute() if named else Path(__file__).parent
    path = path / _FILE if path.is_dir() else path
    try:
        loaded = ctypes.CDLL(str(path))
        _abi.declare(loaded)
    except (OSError, AttributeError) as error:
        advice = "SYMNMF_LIBRARY names it." if named else "Install a wheel, or set SYMNMF_LIBRARY to a published one."
        raise OSError(f"The library {path} does not load: {error}. {advice}") from None
    return loaded


def check(status: int) -> None:
    """Raises the failure of a call. The message belongs to the thread that made it."""
    if status != 0:
        raise _abi.ERRORS.get(status, RuntimeError)(library().symnmf_last_error().decode(errors="replace"))


def library_info() -> LibraryInfo:
    """The file of the native library, its version, and the width of the vectors that it uses on this processor."""
    version, bits = ctypes.c_char_p(), ctypes.c_int32()
    check(library().symnmf_about(ctypes.byref(version), ctypes.byref(bits)))
    return LibraryInfo(library()._name, (version.value or b"").decode(), bits.value)


class Owned:
    """A pointer for the library to fill. It exists before the call does, so an interrupt cannot leak what comes."""

    def __init__(self, free: Any) -> None:
        self._free = free
        self._as_parameter_ = ctypes.c_void_p()
        self.borrowed: list[object] = []

    def __del__(self) -> None:
        self._free(self._as_parameter_)

    def __reduce__(self) -> NoReturn:
        raise TypeError("A result lives in native memory. Keep its arrays, or its model(), instead.")

    @property
    def address(self) -> int:
        return self._as_parameter_.value or 0

    @property
    def output(self) -> "_Output":
        return _Output(self)


class _Output:
    """The pointer's address as an argument. It holds the owner, which must not go before the call has ended."""

    def __init__(self, owner: Owned) -> None:
        self._owner = owner
        self._as_parameter_ = ctypes.byref(owner._as_parameter_)
