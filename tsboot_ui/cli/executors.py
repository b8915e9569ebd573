"""Where long work runs: in local processes, or on a Dask cluster."""

import argparse
import logging
import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Iterator
from concurrent.futures import BrokenExecutor, Executor, ProcessPoolExecutor
from contextlib import AbstractContextManager, contextmanager, nullcontext
from typing import Any

CONNECT_SECONDS = 10.0
MAX_WORKERS = 61 if sys.platform == "win32" else 1024


def add_arguments(parser: argparse.ArgumentParser) -> None:
    place = parser.add_argument_group("where long work runs (the results are the same)")
    choice = place.add_mutually_exclusive_group()
    choice.add_argument("--workers", type=int, metavar="N", help="local processes (default: one a processor)")
    choice.add_argument("--scheduler", metavar="ADDRESS", help="a Dask scheduler, as tcp://HOST:PORT")


def executor(args: argparse.Namespace) -> AbstractContextManager[Executor | None]:
    """What the flags ask for, to pass as ``executor=``. Local processes start only when they get work."""
    if args.scheduler is not None:
        return _cluster(args.scheduler)
    workers = min(_processors(), MAX_WORKERS) if args.workers is None else args.workers
    if not 1 <= workers <= MAX_WORKERS:
        raise _refusal(f"--workers is {workers}. Choose a whole number from 1 to {MAX_WORKERS:,}.")
    return nullcontext() if workers == 1 else _local(workers)


def _refusal(message: str) -> Exception:
    from tsboot_core import InputError  # here, so that --help does not load the core

    return InputError(message)


def _processors() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@contextmanager
def _local(workers: int) -> Iterator[Executor]:
    # Forking a process that has threads can deadlock.
    pool = ProcessPoolExecutor(workers, multiprocessing.get_context("spawn"), initializer=_follow_parent)
    try:
        yield pool
    except BrokenExecutor as error:
        raise _refusal(
            "A worker process was ended, perhaps for lack of memory. Run again with fewer --workers."
        ) from error
    finally:
        pool.shutdown(cancel_futures=True)


def _follow_parent() -> None:
    """Leave Ctrl-C to the parent, and end if it is killed."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)

    def end_with_parent() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    threading.Thread(target=end_with_parent, daemon=True).start()


@contextmanager
def _cluster(address: str) -> Iterator[Executor]:
    try:
        from distributed import Client, KilledWorker
        from distributed.comm import CommClosedError
    except ImportError as error:
        raise _refusal(
            '--scheduler needs Dask, which is not installed. Install it with: pip install "tsboot[dask]"'
        ) from error
    if not address.strip():
        raise _refusal("--scheduler is empty. Give the scheduler's address, as tcp://HOST:PORT.")
    try:
        client = Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise _refusal(
            f"No Dask scheduler answers at {address}. Check that it is running, and give it as "
            "tcp://HOST:PORT."
        ) from error
    with _quiet("distributed.client"), client:
        try:
            _check_workers(client)
            yield client.get_executor(pure=False)
        except Exception as error:
            if isinstance(error, KilledWorker):
                raise _refusal("The work ended several Dask workers. Give them more memory.") from error
            if isinstance(error, CommClosedError) or not _answers(client):
                raise _refusal(
                    f"The scheduler at {address} has gone. Start it, and run the command again."
                ) from error
            raise


def _answers(client: Any) -> bool:
    try:
        client.nthreads()
    except Exception:  # a client that has lost its scheduler raises one of several kinds
        return False
    return True


@contextmanager
def _quiet(name: str) -> Iterator[None]:
    """Dask logs a traceback when its scheduler goes, and one sentence says it better."""
    logger = logging.getLogger(name)
    level = logger.level
    logger.setLevel(logging.CRITICAL)
    try:
        yield
    finally:
        logger.setLevel(level)


def _check_workers(client: Any) -> None:
    """Another version could give other numbers. A worker that is lost meanwhile is no obstacle."""
    from tsboot_core import __version__

    if not client.nthreads():
        print("tsboot: waiting for a worker to join the cluster", file=sys.stderr)
        client.wait_for_workers(1)

    def version() -> str:  # nested, so that it reaches a worker that has no tsboot to import it from
        import tsboot_core

        return tsboot_core.__version__

    for worker, theirs in client.run(version, on_error="return").items():
        if isinstance(theirs, str | ImportError) and theirs != __version__:
            found = f"tsboot {theirs}" if isinstance(theirs, str) else "no tsboot"
            raise _refusal(
                f"The Dask worker at {worker} has {found}. Install tsboot {__version__} on every worker."
            )
