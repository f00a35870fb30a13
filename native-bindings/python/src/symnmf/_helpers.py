"""Threads that run calls for the main one. Starting a thread costs as much as a small solve, so they linger."""

import os
import queue
import threading
from collections.abc import Callable

_LINGER_SECONDS = 1.0

_idle: list["_Helper"] = []


class _Helper:
    def __init__(self) -> None:
        self.jobs: queue.SimpleQueue[tuple[Callable[[], None], threading.Event]] = queue.SimpleQueue()
        threading.Thread(target=self._serve, name="symnmf", daemon=True).start()

    def _serve(self) -> None:
        while True:
            try:
                work, done = self.jobs.get(timeout=_LINGER_SECONDS)
            except queue.Empty:
                if self._try_retire():
                    return
                continue
            try:
                work()
                _idle.append(self)
            finally:
                # The work holds the caller's arrays.
                del work
                done.set()

    def _try_retire(self) -> bool:
        """One that is no longer listed has just been taken."""
        try:
            _idle.remove(self)
        except ValueError:
            return False
        return True


def start(work: Callable[[], None]) -> threading.Event:
    """Runs the work on another thread, and returns what is set at its end."""
    try:
        helper = _idle.pop()
    except IndexError:
        helper = _Helper()
    done = threading.Event()
    helper.jobs.put((work, done))
    return done


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_idle.clear)
