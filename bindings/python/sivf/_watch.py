"""Long calls, which Ctrl-C can end and a bar can follow."""

from __future__ import annotations

import sys
import threading
from collections.abc import Callable
from concurrent.futures import Future, wait
from contextlib import suppress
from typing import Any

import numpy as np

from ._handle import Handle, use
from ._library import call, last_warnings

POLL_SECONDS = 0.05
BAR_LENGTH = 40


class Monitor(Handle):
    _TYPE = "sivf_monitor"

    def progress(self) -> float:
        out = np.zeros(1)
        use("sivf_monitor_progress", self, out)
        return float(out[0])

    def cancel(self) -> None:
        use("sivf_monitor_cancel", self)


def draw_bar(share: float) -> None:
    bar = ("#" * int(share * BAR_LENGTH)).ljust(BAR_LENGTH)
    print(f"\r[{bar}] {int(100 * share):3d} %", end="\n" if share == 1 else "", file=sys.stderr, flush=True)


def watch(monitor: Monitor, show: Callable[[float], object] | None, name: str, *arguments: Any) -> tuple[str, ...]:
    """Calls a C function on a thread of its own, since Python sees no signal during a call. Returns its warnings."""
    outcome: Future[tuple[str, ...]] = Future()

    def work() -> None:
        try:
            if outcome.set_running_or_notify_cancel():
                call(name, *arguments)
                outcome.set_result(last_warnings())
        except Exception as error:
            outcome.set_exception(error)

    try:
        threading.Thread(target=work, daemon=True).start()
        while not wait([outcome], POLL_SECONDS).done:
            # Until the call has started, the monitor still shows the end of the one before.
            if show and (share := monitor.progress()) < 1:
                show(share)
    finally:
        # The call writes to the caller's arrays, so it must have ended before an exception leaves here.
        while not outcome.cancel() and not outcome.done():
            monitor.cancel()
            with suppress(KeyboardInterrupt):
                wait([outcome], POLL_SECONDS)
    texts = outcome.result()
    if show:
        show(1.0)
    return texts
