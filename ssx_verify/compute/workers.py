"""Independent tasks, run in this process, in local processes, or on a Dask cluster."""

import multiprocessing
import os
import pickle
import signal
import sys
import threading
import traceback
import warnings
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent import futures
from contextlib import contextmanager, redirect_stdout, suppress
from contextvars import ContextVar
from functools import partial
from itertools import chain, islice
from multiprocessing import resource_tracker
from queue import SimpleQueue
from secrets import token_hex
from time import monotonic
from typing import Any, NamedTuple, TypeVar

from ssx_verify.files.signals import handling_stops
from ssx_verify.model.context import current, limit
from ssx_verify.model.errors import InputError, Note
from ssx_verify.model.rationals import whole
from ssx_verify.model.work import collect_garbage_rarely

Task = TypeVar("Task")
Answer = TypeVar("Answer")

CONNECT_SECONDS = 5
SECONDS_BETWEEN_REPORTS = 0.25

# Hypothesis and redirected streams are not safe in threads, and a Dask worker may have several.
_ONE_AT_A_TIME = threading.RLock()


class Progress(NamedTuple):
    """How far a task has come."""

    share: float  # from 0 to 1
    text: str


Send = Callable[[Progress], None]
Call = Callable[[Send], Any]  # a task, ready to run


class _Pool(NamedTuple):
    """Workers elsewhere."""

    submit: Callable[[int, Call], futures.Future[Any]]  # takes the task's index
    size: Callable[[], int]
    received: SimpleQueue[Any]  # (index, share, text) for each report of progress
    death: Callable[[BaseException | None], str | None]  # says how, if the error is a worker's end


_send: ContextVar[Send] = ContextVar("send", default=lambda _: None)


def report_progress(share: float, text: str) -> None:
    """Tell whoever watches the running task, wherever it runs. Cheap enough to call often."""
    _send.get()(Progress(share, text))


def run_tasks(
    function: Callable[[Task], Answer],
    tasks: Iterable[Task],
    *,
    jobs: int | None = 1,
    scheduler: str | None = None,
    lost: Callable[[Task, str], Answer] | None = None,
    watch: Callable[[int, Progress], None] = lambda *_: None,
) -> Generator[tuple[int, Answer], None, None]:
    """Yield (index, `function(task)`) as tasks finish. Closing the generator ends the work.

    `jobs=None` means a process per usable core; one job or one task stays in this process.
    Tasks are drawn in order, as workers fall free, so they may come from an endless generator.
    What a task raises is raised here, and what it prints goes to standard error. The result of a
    task that kills its worker is `lost(task, message)`; without `lost` that is an InputError.
    `watch` is called in this thread with a task's index and some of its `report_progress`.
    """
    perform = partial(_perform, function, current().limit)
    jobs = usable_cores() if jobs is None else whole(jobs, "jobs", 1)
    numbered = enumerate(tasks)
    first = list(islice(numbered, jobs if scheduler is None else 0))
    waiting = chain(first, numbered)
    if scheduler is None and len(first) < 2:
        for index, task in waiting:
            yield index, perform(task, partial(watch, index))
        return
    with _processes(len(first)) if scheduler is None else _cluster(scheduler) as pool:
        running: dict[int, tuple[Task, futures.Future[Answer]]] = {}
        while True:
            for index, task in islice(waiting, max(0, pool.size() - len(running))):
                running[index] = task, pool.submit(index, partial(perform, task))
            if not running:
                return
            pending = [future for _, future in running.values()]
            futures.wait(pending, SECONDS_BETWEEN_REPORTS, futures.FIRST_COMPLETED)
            while not pool.received.empty():
                index, share, text = pool.received.get()
                if index in running:
                    watch(index, Progress(share, text))
            for index in [index for index, (_, future) in running.items() if future.done()]:
                task, future = running.pop(index)
                if (death := pool.death(future.exception())) is None:
                    yield index, future.result()
                elif lost:
                    yield index, lost(task, death)
                else:
                    raise InputError(death)


def usable_cores() -> int:
    """The cores that this process may run on."""
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def _perform(function: Callable[[Task], Answer], factor: int, task: Task, send: Send) -> Answer:
    due = monotonic()

    def send_if_due(progress: Progress) -> None:
        nonlocal due
        raise_lost_interrupt()
        if (now := monotonic()) >= due:
            due = now + SECONDS_BETWEEN_REPORTS
            send(progress)

    token = _send.set(send_if_due)
    try:
        with (
            _ONE_AT_A_TIME,
            limit(factor),
            redirect_stdout(sys.stderr),
            _keeping_interrupts() as raise_lost_interrupt,
        ):
            return function(task)
    finally:
        _send.reset(token)


@contextmanager
def _keeping_interrupts() -> Iterator[Callable[[], None]]:
    """gmpy2 can turn Ctrl-C into a SystemError, which would pass for a crash of the task. So the
    interrupt is raised again when the block ends, or sooner by the function that this gives."""
    interrupted = False

    def note(*_: object) -> None:
        nonlocal interrupted
        interrupted = True
        raise KeyboardInterrupt

    def raise_again() -> None:
        if interrupted:
            raise KeyboardInterrupt

    try:
        with handling_stops(note, lambda old: old is signal.default_int_handler):
            yield raise_again
    finally:
        raise_again()


class _WorkerDied(Exception):
    """Its message says how."""


class _LocalWorker:
    """A process with a pipe of its own, so that its death loses only its task. Under a
    ProcessPoolExecutor it would lose all, and pebble can miss a death that comes at once."""

    def __init__(self) -> None:
        context = multiprocessing.get_context("spawn")
        self.pipe, theirs = context.Pipe()
        self.process = context.Process(target=_serve, args=(theirs,), daemon=True)
        self.has_started = False
        with theirs, _children_ignore_interrupts():
            self.process.start()

    def run(self, call: Call, send: Send) -> Any:
        try:
            self.has_started = self.has_started or self.pipe.recv()
            self.pipe.send(call)
            while isinstance(reply := self.pipe.recv(), Progress):
                send(reply)
        except (EOFError, OSError):
            self.process.join(CONNECT_SECONDS)
            if self.has_started:
                raise _WorkerDied(f"its worker process {self._ending()}") from None
            raise InputError(
                f"a worker process {self._ending()} as it started. A script that uses several "
                'jobs must do so under `if __name__ == "__main__":`'
            ) from None
        error, answer = reply
        if error:
            raise error
        return answer

    def _ending(self) -> str:
        if (code := self.process.exitcode or 0) >= 0:
            return f"exited with code {code}"
        # These are how GMP, and the kernel, end a process that is short of memory.
        hint = ", perhaps for lack of memory" if -code in (signal.SIGABRT, 9) else ""
        return f"was ended by signal {-code}{hint}"


@contextmanager
def _processes(count: int) -> Iterator[_Pool]:
    """A thread waits on each pipe, since Windows cannot wait on more than 63 in one."""
    workers: list[_LocalWorker] = []
    idle, received = SimpleQueue[_LocalWorker](), SimpleQueue[Any]()

    def run(worker: _LocalWorker, index: int, call: Call) -> Any:
        answer = worker.run(call, lambda progress: received.put((index, *progress)))
        idle.put(worker)
        return answer

    def submit(index: int, call: Call) -> futures.Future[Any]:
        if idle.empty():
            workers.append(_LocalWorker())
            idle.put(workers[-1])
        return threads.submit(run, idle.get(), index, call)

    def death(error: BaseException | None) -> str | None:
        return str(error) if isinstance(error, _WorkerDied) else None

    threads = futures.ThreadPoolExecutor(count)
    try:
        yield _Pool(submit, lambda: count, received, death)
    finally:
        for worker in workers:
            worker.process.kill()
        threads.shutdown()
        for worker in workers:
            worker.process.join()
            worker.pipe.close()


@contextmanager
def _children_ignore_interrupts() -> Iterator[None]:
    """A child inherits the signal mask, so Ctrl-C cannot reach it even while it imports."""
    if sys.platform == "win32":
        yield
        return
    resource_tracker.ensure_running()  # starting it later would unblock the signal
    previous = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, previous)


def _serve(pipe: Any) -> None:
    """A worker process: say that it has started, then each task's progress and (error, answer)."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # the other cores have their own workers
    collect_garbage_rarely()
    threading.Thread(target=_leave_with_parent, daemon=True).start()
    with suppress(EOFError, OSError):
        pipe.send(True)
        while message := pipe.recv_bytes():
            try:
                reply = pickle.dumps((None, pickle.loads(message)(pipe.send)))
            except Exception as error:
                error.add_note(f"In a worker process:\n{traceback.format_exc()}")
                reply = pickle.dumps((error, None))
            pipe.send_bytes(reply)


def _leave_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def _connect(address: str) -> Any:
    try:
        from distributed import Client
    except ImportError:
        advice = "in a checkout of ssx-verify, run pip install '.[cluster]'"
        raise InputError(f"--scheduler needs Dask: {advice}") from None
    if not address.strip():  # Dask would start a cluster of its own
        raise InputError("--scheduler: expected an address such as tcp://HOST:8786")
    try:
        return Client(address, timeout=CONNECT_SECONDS, set_as_default=False)  # type: ignore[no-untyped-call]
    except (OSError, ValueError, TypeError, RuntimeError) as error:
        raise InputError(
            f"--scheduler {address}: no Dask scheduler answers there ({error}). "
            "Start one with `dask scheduler`, and workers with `dask worker ADDRESS`"
        ) from None


def _send_event(topic: str, index: int, progress: Progress) -> None:
    from distributed import get_worker

    get_worker().log_event(topic, [index, float(progress.share), progress.text])


@contextmanager
def _cluster(address: str) -> Iterator[_Pool]:
    """One task in flight per worker. Dask itself reruns the task of a worker that ends."""
    with _connect(address) as client:
        from distributed import KilledWorker

        def size() -> int:
            with suppress(OSError):
                if client.status == "running":
                    return max(1, len(client.nthreads()))
            raise futures.CancelledError

        def death(error: BaseException | None) -> str | None:
            return "every Dask worker that ran it died" if isinstance(error, KilledWorker) else None

        if not client.nthreads():
            message = f"{address} has no workers yet; waiting for `dask worker {address}`"
            warnings.warn(message, Note, stacklevel=2)
        # Events arrive in a thread of Dask's, as (time, [index, share, text]).
        topic, received = f"ssx-verify-{token_hex(8)}", SimpleQueue[Any]()
        client.subscribe_topic(topic, lambda event: received.put(event[1]))
        executor: futures.Executor = client.get_executor(pure=False)

        def submit(index: int, call: Call) -> futures.Future[Any]:
            # As one opaque callable: Dask would look for keys and calls inside a tuple.
            return executor.submit(partial(call, partial(_send_event, topic, index)))

        try:
            yield _Pool(submit, size, received, death)
        except futures.CancelledError:
            raise InputError(f"--scheduler {address}: the scheduler went away") from None
