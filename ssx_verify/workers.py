"""Independent tasks, run in this process, in local processes, or on a Dask cluster."""

import gc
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
from multiprocessing import connection, resource_tracker
from queue import SimpleQueue
from secrets import token_hex
from time import monotonic
from typing import Any, NamedTuple, TypeVar

from reference.support.errors import InputError, Note, limit, limit_factor
from reference.support.rationals import whole

Task = TypeVar("Task")
Result = TypeVar("Result")

CONNECT_SECONDS = 5
MOST_JOBS_ON_WINDOWS = 60  # it can wait on little more than this many pipes
SECONDS_BETWEEN_REPORTS = 0.25

# Hypothesis and redirected streams are not safe in threads, and a Dask worker may have several.
_ONE_AT_A_TIME = threading.RLock()


class Progress(NamedTuple):
    """How far a task has come."""

    share: float  # from 0 to 1
    text: str


Send = Callable[[Progress], None]
Watch = Callable[[int, Progress], None]  # takes the task's index

_send: ContextVar[Send] = ContextVar("send", default=lambda _: None)


def report_progress(share: float, text: str) -> None:
    """Tell whoever watches the running task, wherever it runs. Cheap enough to call often."""
    _send.get()(Progress(share, text))


def run_tasks(
    function: Callable[[Task], Result],
    tasks: Iterable[Task],
    *,
    jobs: int | None = 1,
    scheduler: str | None = None,
    lost: Callable[[Task, str], Result] | None = None,
    watch: Watch = lambda *_: None,
) -> Generator[tuple[int, Result], None, None]:
    """Yield (index, `function(task)`) as tasks finish. Closing the generator ends the work.

    `jobs=None` means a process per usable core; one job or one task stays in this process.
    Tasks are drawn in order, as workers fall free, so they may come from an endless generator.
    What a task raises is raised here, and what it prints goes to standard error. The result of a
    task that kills its worker is `lost(task, message)`; without `lost` that is an InputError.
    `watch` is called in this thread with some of what a task gives to `report_progress`.
    """
    perform = partial(_perform, function, limit_factor.get())
    numbered: Iterator[tuple[int, Task]] = enumerate(tasks)
    if scheduler is not None:
        yield from _on_cluster(perform, numbered, scheduler, lost or _give_up, watch)
        return
    jobs = usable_cores() if jobs is None else whole(jobs, "jobs", 1)
    if sys.platform == "win32":
        jobs = min(jobs, MOST_JOBS_ON_WINDOWS)
    first = list(islice(numbered, min(jobs, 2)))
    if len(first) < 2:
        for index, task in chain(first, numbered):
            yield index, perform(task, partial(watch, index))
    else:
        yield from _in_processes(perform, chain(first, numbered), jobs, lost or _give_up, watch)


def usable_cores() -> int:
    """The cores that this process may run on."""
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def _perform(function: Callable[[Task], Result], factor: int, task: Task, send: Send) -> Result:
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

    in_main_thread = threading.current_thread() is threading.main_thread()
    stops = (signal.SIGINT, signal.SIGTERM) if in_main_thread else ()
    noted = [number for number in stops if signal.getsignal(number) is signal.default_int_handler]
    for number in noted:
        signal.signal(number, note)
    try:
        yield raise_again
    finally:
        for number in noted:
            signal.signal(number, signal.default_int_handler)
        raise_again()


def _give_up(task: object, message: str) -> Any:
    raise InputError(message)


def _in_processes(
    perform: Callable[[Task, Send], Result],
    tasks: Iterator[tuple[int, Task]],
    jobs: int,
    lost: Callable[[Task, str], Result],
    watch: Watch,
) -> Iterator[tuple[int, Result]]:
    """A pipe to each process: in a ProcessPoolExecutor, one death fails every task."""
    context = multiprocessing.get_context("spawn")
    processes: dict[Any, multiprocessing.process.BaseProcess] = {}  # by our end of the pipe
    busy: dict[Any, tuple[int, Task]] = {}
    ready = set()
    pipe: Any

    def hand_out(pipe: Any) -> None:
        with suppress(OSError):  # the process is dead, which the next read finds
            pipe.send((perform, busy[pipe][1]))

    try:
        while True:
            for numbered in islice(tasks, jobs - len(busy)):
                if (pipe := next((p for p in processes if p not in busy), None)) is None:
                    pipe, theirs = context.Pipe()
                    with theirs, _children_ignore_interrupts():
                        process = context.Process(target=_serve, args=(theirs,), daemon=True)
                        process.start()
                        processes[pipe] = process
                busy[pipe] = numbered
                if pipe in ready:
                    hand_out(pipe)
            if not busy:
                return
            pipe = connection.wait(list(busy))[0]
            try:
                reply = pipe.recv()
            except (EOFError, OSError):
                pipe.close()
                ending = _ending(processes.pop(pipe))
                if pipe not in ready:
                    raise InputError(
                        f"a worker process {ending} as it started. A script that uses several "
                        'jobs must do so under `if __name__ == "__main__":`'
                    ) from None
                index, task = busy.pop(pipe)
                yield index, lost(task, f"its worker process {ending}")
                continue
            if pipe not in ready:
                ready.add(pipe)
                hand_out(pipe)
            elif isinstance(reply, Progress):
                watch(busy[pipe][0], reply)
            elif reply[0] is not None:
                raise reply[0]
            else:
                yield busy.pop(pipe)[0], reply[1]
    finally:
        for pipe, worker in processes.items():
            worker.kill()
            worker.join()
            pipe.close()


def _ending(process: multiprocessing.process.BaseProcess) -> str:
    process.join(CONNECT_SECONDS)
    process.kill()
    process.join()
    code = process.exitcode or 0
    if code in (-signal.SIGABRT, -9):  # how GMP, and the kernel, end a process short of memory
        return f"was ended by signal {-code}, perhaps for lack of memory"
    return f"was ended by signal {-code}" if code < 0 else f"exited with code {code}"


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
    """A worker process: say that it is ready, then each task's progress and (error, result)."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # the other cores have their own workers
    gc.set_threshold(50_000, 20, 100)  # a search makes many numbers and few cycles
    threading.Thread(target=_leave_with_parent, daemon=True).start()
    try:
        pipe.send(None)
        while message := pipe.recv_bytes():
            try:
                perform, task = pickle.loads(message)
                reply = pickle.dumps((None, perform(task, pipe.send)))
            except Exception as error:
                reply = _pickled_failure(error)
            pipe.send_bytes(reply)
    except (EOFError, OSError):
        return


def _leave_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def _pickled_failure(error: Exception) -> bytes:
    trace = "".join(traceback.format_exception(error))
    error.add_note(f"In a worker process:\n{trace}")
    try:
        pickle.loads(reply := pickle.dumps((error, None)))
    except Exception:
        return pickle.dumps((RuntimeError(trace), None))
    return reply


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


def _on_cluster(
    perform: Callable[[Task, Send], Result],
    tasks: Iterator[tuple[int, Task]],
    address: str,
    lost: Callable[[Task, str], Result],
    watch: Watch,
) -> Iterator[tuple[int, Result]]:
    """One task in flight per worker. Dask itself reruns the task of a worker that ends."""
    with _connect(address) as client:
        from distributed import KilledWorker

        gone = InputError(f"--scheduler {address}: the scheduler went away")

        def workers() -> int:
            with suppress(OSError, futures.CancelledError):
                if client.status == "running":
                    return len(client.nthreads())
            raise gone

        if not workers():
            message = f"{address} has no workers yet; waiting for `dask worker {address}`"
            warnings.warn(message, Note, stacklevel=2)
        # Events arrive in a thread of Dask's, as (time, [index, share, text]).
        topic, events = f"ssx-verify-{token_hex(8)}", SimpleQueue[Any]()
        client.subscribe_topic(topic, events.put)
        executor = client.get_executor(pure=False)
        busy: dict[futures.Future[Result], tuple[int, Task]] = {}
        while True:
            for index, task in islice(tasks, max(0, max(1, workers()) - len(busy))):
                # As one opaque callable: Dask would look for keys and calls inside a tuple.
                send = partial(_send_event, topic, index)
                busy[executor.submit(partial(perform, task, send))] = index, task
            if not busy:
                return
            # The timeout lets workers that join later get tasks.
            finished = futures.wait(busy, 1, futures.FIRST_COMPLETED).done
            while not events.empty():
                _, (index, share, text) = events.get()
                if any(index == running for running, _ in busy.values()):
                    watch(index, Progress(share, text))
            for future in finished:
                index, task = busy.pop(future)
                try:
                    result = future.result()
                except KilledWorker:
                    result = lost(task, "every Dask worker that ran it died")
                except futures.CancelledError:
                    raise gone from None
                yield index, result
