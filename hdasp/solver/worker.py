"""Runs tasks in worker processes, because grounding ignores interrupts and can exhaust memory.

Workers are forked, so a task and its terms need no pickling; only what it sends back does.
"""

from __future__ import annotations

import gc
import multiprocessing
import os
import resource
import signal
import sys
import threading
import time
import traceback
from collections.abc import Callable, Generator, Sequence
from multiprocessing.connection import Connection, wait

from hdasp.syntax.source import InputError

Send = Callable[[str, object], None]
# What a task returns is freed only after its end is reported, since freeing a large game takes a while.
Task = Callable[[Send], object]
# The index of a task, and what it sent. Its last event is `done`, `timeout`, `memory` or `killed`.
Event = tuple[int, str, object]

_OUT_OF_MEMORY = 86
_WATCH_SECONDS = 0.05
_LONGEST_WAIT = 3600.0


class WorkerError(Exception):
    """A fault in hdasp itself. `str` gives the worker's traceback."""


def run(tasks: Sequence[Task], jobs: int, timeout: float, megabytes: int) -> Generator[Event, None, None]:
    """Starts the tasks in order, `jobs` at a time. Closing the iterator ends every worker."""
    pending = list(reversed(range(len(tasks))))
    workers: list[_Worker] = []
    try:
        while pending or any(worker.task is not None for worker in workers):
            while pending and (len(workers) < jobs or any(worker.task is None for worker in workers)):
                if all(worker.task is not None for worker in workers):
                    workers.append(_Worker(tasks, megabytes))
                next(worker for worker in workers if worker.task is None).start(pending.pop(), timeout)
            busy = [worker for worker in workers if worker.task is not None]
            left = min(worker.deadline for worker in busy) - time.monotonic()
            ready = wait([worker.connection for worker in busy], min(max(left, 0), _LONGEST_WAIT))
            for worker in busy:
                event = worker.poll(worker.connection in ready)
                if worker.ended:
                    workers.remove(worker)
                if event:
                    yield event
    finally:
        for worker in workers:
            worker.end()


class _Worker:
    def __init__(self, tasks: Sequence[Task], megabytes: int) -> None:
        context = multiprocessing.get_context("fork")
        self.connection, theirs = context.Pipe()
        self.process = context.Process(target=_serve, args=(tasks, theirs, os.getpid(), megabytes))
        self.process.start()
        theirs.close()
        self.task: int | None = None
        self.deadline = 0.0
        self.ended = False

    def start(self, task: int, timeout: float) -> None:
        self.task, self.deadline = task, time.monotonic() + timeout
        self.connection.send(task)

    def poll(self, readable: bool) -> Event | None:
        task = self.task
        assert task is not None
        if not readable:
            if time.monotonic() < self.deadline:
                return None
            self.end()
            return task, "timeout", None
        try:
            kind, value = self.connection.recv()
        except (EOFError, OSError):
            return task, self._cause_of_death(), None
        if kind == "error":
            raise InputError(value)
        if kind == "fault":
            raise WorkerError(value)
        if kind == "done":
            self.task = None
        return task, kind, value

    def end(self) -> None:
        self.process.kill()
        self.process.join()
        self.connection.close()
        self.ended = True

    def _cause_of_death(self) -> str:
        self.process.join()
        code = self.process.exitcode
        self.end()
        # clingo aborts when an allocation fails where it cannot throw.
        if code in (_OUT_OF_MEMORY, -signal.SIGABRT):
            return "memory"
        if code in (-signal.SIGKILL, -signal.SIGTERM, -signal.SIGXCPU):
            return "killed"
        raise WorkerError(f"the worker ended with status {code}")


def _serve(tasks: Sequence[Task], connection: Connection, parent: int, megabytes: int) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_watch, args=(parent, megabytes), daemon=True).start()
    # A check makes millions of small objects and frees few, so collecting during one is wasted time.
    gc.disable()
    gc.freeze()
    try:
        while True:
            task = tasks[connection.recv()]
            gc.collect()
            _attempt(task, lambda kind, value: connection.send((kind, value)))
    except MemoryError:
        os._exit(_OUT_OF_MEMORY)
    except (EOFError, OSError):
        os._exit(0)


def _attempt(task: Task, send: Send) -> None:
    try:
        remains = task(send)
    except InputError as error:
        send("error", error.diagnostic)
    except MemoryError:
        raise
    except Exception:
        send("fault", traceback.format_exc(limit=-12))
    else:
        send("done", None)
        del remains


def _watch(parent: int, megabytes: int) -> None:
    """Ends the worker if its parent has gone or it has grown too large. clingo lets this thread run."""
    unit = 1 if sys.platform == "darwin" else 1024
    while os.getppid() == parent:
        if resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit > megabytes << 20:
            os._exit(_OUT_OF_MEMORY)
        time.sleep(_WATCH_SECONDS)
    os._exit(0)
