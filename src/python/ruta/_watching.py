"""Long calls, which run on a thread of their own so that this one can report and be interrupted."""

import atexit
import os
import threading
import warnings
from collections.abc import Callable, Iterable
from concurrent.futures import Future, wait
from typing import NamedTuple, TypeVar

from ruta._core import Control
from ruta.errors import Error, InputWarning

Result = TypeVar("Result")


class Progress(NamedTuple):
    """How far a run has come. `stage` is "roads" while a server is asked, and then "search"."""

    stage: str
    seconds: float
    fraction: float
    iterations: int
    cost: float | None
    routes: int
    lower_bound: float | None


Callback = Callable[[Progress], object]


running: dict[threading.Thread, Control] = {}
exiting = threading.Event()
os.register_at_fork(after_in_child=running.clear)


@atexit.register
def end_calls() -> None:
    """Only daemon threads' calls are left by now. The core must not run on as Python goes away."""
    exiting.set()
    for thread, control in list(running.items()):
        control.stop()
        thread.join()


def start(call: Callable[[], Result], control: Control) -> Future[Result]:
    future: Future[Result] = Future()

    def work() -> None:
        running[thread] = control
        try:
            if not exiting.is_set() or is_main:
                future.set_result(call())
        except BaseException as error:
            future.set_exception(error)
        finally:
            del running[thread]

    is_main = threading.current_thread() is threading.main_thread()
    thread = threading.Thread(target=work, name="ruta", daemon=True)
    thread.start()
    return future


def watch(
    call: Callable[[], Result],
    control: Control,
    progress: Callback | None = None,
    keeps: Callable[[Result], bool] = lambda _: False,
) -> Result:
    """After Ctrl-C, returns what the call has come to if it `keeps` that, and else passes it on."""
    try:
        future = start(call, control)
    except BaseException:
        control.stop()
        raise
    try:
        while True:
            is_done = bool(wait([future], 0.05).done)
            if exiting.is_set() and threading.current_thread().daemon:
                threading.Event().wait()  # Nothing may act on a search that the exit cut short.
            state = control.take_state()
            if progress and state and progress(Progress(*state)) is True:
                control.stop()
            if is_done:
                return future.result()
    except KeyboardInterrupt:
        control.stop()
        if isinstance(future.exception(), Error) or not keeps(future.result()):
            raise
        return future.result()
    finally:
        if not future.done():
            control.stop()
            wait([future])


def warn_of(messages: Iterable[str], stacklevel: int) -> None:
    for message in messages:
        warnings.warn(message, InputWarning, stacklevel=stacklevel + 1)
