"""One call into the library: its options, its progress and Ctrl-C."""

import ctypes
import threading
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from . import _abi, _helpers
from ._library import check, library

Setting: TypeAlias = bool | int | float | str | None


class Progress(NamedTuple):
    """In the stage "search", share is the part of a neighbour search that is done. The rest is for "iteration"."""

    stage: str
    share: float
    run: int
    iteration: int
    residual: float
    is_sketched: bool
    seconds: float


ProgressCallback: TypeAlias = Callable[[Progress], object]


class Call:
    """A symnmf_options, good for one call. If the callback returns True, the work ends with the result so far."""

    def __init__(self, settings: Mapping[str, Setting] | None = None, progress: ProgressCallback | None = None) -> None:
        self.options = _abi.Options()
        self._as_parameter_ = ctypes.byref(self.options)
        self.kept: list[object] = []
        self._cancel = ctypes.c_int32()
        self._errors: list[BaseException] = []
        check(library().symnmf_options_init(self, ctypes.sizeof(self.options)))
        for name, value in (settings or {}).items():
            text = "auto" if value is None else str(value)
            check(library().symnmf_options_set(self, name.encode(), text.encode()))
        if progress is not None:
            self.options.progress = _abi.ProgressFunction(_forward(progress, self._errors))

    def run(self, function: Any, *arguments: object) -> None:
        """Python handles signals only on its main thread, and only outside native code. So that thread just waits."""
        if threading.current_thread() is threading.main_thread():
            self._run_aside(function, arguments)
        else:
            self._run_here(function, arguments)
        if self._errors:
            del self._errors[1:]
            raise self._errors.pop()

    def _run_here(self, function: Any, arguments: tuple[object, ...]) -> None:
        try:
            check(function(*arguments))
        except Exception as error:
            self._errors.append(error)

    def _run_aside(self, function: Any, arguments: tuple[object, ...]) -> None:
        self.options.cancel = ctypes.addressof(self._cancel)
        done = None
        try:
            # The thread holds the arguments, so they outlive the call even if a second Ctrl-C ends the wait.
            done = _helpers.start(lambda: self._run_here(function, arguments))
            # A signal that lands on another thread does not wake this one.
            while not done.wait(0.05):
                pass
        except BaseException:
            self._cancel.value = 1
            if done is not None:
                done.wait()
            raise


def _forward(callback: ProgressCallback, errors: list[BaseException]) -> Callable[[Any, object], int]:
    def forward(pointer: Any, _: object) -> int:
        try:
            now = pointer.contents
            stage = _abi.STAGES[now.stage]
            report = Progress(stage, now.share, now.run, now.iteration, now.residual, now.is_sketched != 0, now.seconds)
            answer = callback(report)
            # A count, as from file.write, is no request to stop. NumPy's True is one.
            return int(answer is True or (isinstance(answer, np.bool_) and bool(answer)))
        except BaseException as error:
            errors.append(error)
            return 1

    return forward
