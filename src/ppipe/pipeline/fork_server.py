"""A process that imports the stages once, and forks a copy of itself for each local job.

Importing the libraries and loading the compiled kernels takes longer than most jobs' own work.
Each job still has its own process and memory, and runs the same `ppipe stage` as anywhere else.
"""

import atexit
import gc
import importlib
import os
import select
import signal
import socket
import struct
import subprocess
import sys
import threading
import traceback
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cache, partial
from typing import NoReturn

from ppipe.pipeline import kernels

Command = Callable[[list[str]], int]

# Elsewhere a fork is unsafe once the system's libraries are loaded.
AVAILABLE = sys.platform == "linux"


@cache
def address() -> str:
    """In Linux's abstract namespace, so that a killed run leaves no file behind."""
    return f"ppipe-{os.urandom(12).hex()}"


@cache
def start() -> None:
    """Jobs may connect at once. The server ends with this process."""
    with socket.socket(socket.AF_UNIX) as listener:
        listener.bind(f"\0{address()}")
        listener.listen(socket.SOMAXCONN)
        server = subprocess.Popen(
            [sys.executable, "-P", "-m", "ppipe", "serve", str(listener.fileno())],
            stdin=subprocess.PIPE,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            pass_fds=[listener.fileno()],
        )
    atexit.register(server.kill)


def serve(descriptor: int, run: Command) -> None:
    kernels.limit_threads(1)
    kernels.choose_caches()
    gc.disable()  # imports make no garbage
    listener, preparations = socket.socket(fileno=descriptor), _preparations()
    prepare = next(preparations, None)
    while True:
        ready = select.select([listener, sys.stdin], [], [], 0 if prepare else None)[0]
        if sys.stdin in ready:  # the run has closed its end of the pipe by ending
            return
        if ready:
            with listener.accept()[0] as client, suppress(OSError):
                _fork_job(listener, client, run)
        elif prepare:
            _attempt(prepare)
            prepare = next(preparations, None)


def _preparations() -> Iterator[Callable[[], object]]:
    """What the server does between jobs, so that the later ones need not."""
    yield partial(_stage, "mesh")
    yield lambda: _stage("warm_up").warm_up()  # type: ignore[attr-defined]
    from ppipe.pipeline.declarations import declared_stages

    yield from (partial(_stage, name) for name in declared_stages())


def _stage(name: str) -> object:
    return importlib.import_module(f"ppipe.stages.{name}")


def _attempt(prepare: Callable[[], object]) -> None:
    with suppress(Exception):  # the job that needs it fails in the same way, and says why
        prepare()


def _fork_job(listener: socket.socket, client: socket.socket, run: Command) -> None:
    credentials = client.getsockopt(socket.SOL_SOCKET, socket.SO_PEERCRED, struct.calcsize("iII"))
    if struct.unpack("iII", credentials)[1] != os.getuid():  # any user can connect
        return
    streams = socket.recv_fds(client, 1, 2)[1]
    with client.makefile("rb") as request:
        arguments = [os.fsdecode(word) for word in request.read().split(b"\0")[:-1]]
    if arguments[:1] == ["stage"]:
        _attempt(partial(_stage, arguments[1]))
    gc.freeze()
    signal.signal(signal.SIGCHLD, signal.SIG_IGN)  # jobs report to their clients: no zombies
    if os.fork() == 0:
        listener.close()
        _run_job(client, streams, partial(run, arguments))
    for stream in streams:
        os.close(stream)


def _run_job(client: socket.socket, streams: list[int], run: Callable[[], int]) -> NoReturn:
    status = 1
    try:
        signal.signal(signal.SIGCHLD, signal.SIG_DFL)
        for target, stream in enumerate(streams, 1):
            os.dup2(stream, target)
            os.close(stream)
        client.sendall(b".")
        threading.Thread(target=_exit_with, args=[client], daemon=True).start()
        gc.enable()
        status = run()
    except BaseException:
        traceback.print_exc()
    finally:
        with suppress(OSError):
            sys.stdout.flush()
            sys.stderr.flush()
            client.sendall(bytes([status]))
        os._exit(status)


def _exit_with(client: socket.socket) -> None:
    hang_up = select.poll()
    hang_up.register(client, select.POLLHUP)
    hang_up.poll()
    os._exit(1)
