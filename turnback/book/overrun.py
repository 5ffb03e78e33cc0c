"""Ending a plan that does not heed its time limit. Dask cannot stop a task that has begun."""

import ctypes
import threading
from collections.abc import Iterator
from contextlib import contextmanager


class Overrun(BaseException):
    """Like a Ctrl-C, it passes through the handlers of ordinary errors."""


@contextmanager
def at_most(seconds: float, abandoned: threading.Event) -> Iterator[None]:
    """Raises `Overrun` in this thread after the time, or once the work is abandoned.

    It takes effect in Python code only, which suffices, since the solvers run in threads of their own.
    """
    thread, done, deciding = ctypes.c_ulong(threading.get_ident()), threading.Event(), threading.Lock()

    def watch() -> None:
        waited, pause = 0.0, min(seconds, 0.2)
        while not done.wait(pause):
            waited += pause
            with deciding:
                if (waited >= seconds or abandoned.is_set()) and not done.is_set():
                    ctypes.pythonapi.PyThreadState_SetAsyncExc(thread, ctypes.py_object(Overrun))
                    return

    threading.Thread(target=watch, daemon=True).start()
    try:
        yield
    finally:
        with deciding:
            done.set()
