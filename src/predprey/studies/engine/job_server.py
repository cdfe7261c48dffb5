"""A process that loads the libraries once, and forks itself for each job on this computer.

Loading them takes longer than most jobs of a small study. Snakemake runs job_client.py in the
job's place, and the fork ends when that client does. Jobs on a cluster's nodes start afresh.
"""

import atexit
import contextlib
import gc
import importlib
import json
import os
import runpy
import select
import shutil
import signal
import socket
import subprocess
import sys
import tempfile
import threading
import time
import traceback
from collections.abc import Mapping
from pathlib import Path
from typing import NoReturn

STREAMS = (0, 1, 2)
GRACE_SECONDS = 1.0  # for an interrupted job to remove its drafts
COLLECTION_THRESHOLD = 100_000  # objects; at the usual 700, collecting slows drawing by a tenth
# Importing pyarrow would else start a thread, with which a process should not fork.
NO_ARROW_THREAD = {"JE_ARROW_MALLOC_CONF": "background_thread:false"}
BACKLOG = 1024  # jobs that may queue while the libraries load


def start_server(variables: Mapping[str, str], module: str) -> Path | None:
    """The address of a server that lives as long as this process, or None if there can be none."""
    if sys.platform != "linux":  # elsewhere, system libraries do not survive a fork
        return None
    try:
        address = Path(tempfile.mkdtemp(prefix="predprey-"), "jobs")  # no other user may enter
        atexit.register(shutil.rmtree, address.parent, ignore_errors=True)
        with socket.socket(socket.AF_UNIX) as listener:
            listener.bind(str(address))
            listener.listen(BACKLOG)
            server = subprocess.Popen(
                [sys.executable, "-P", "-m", __name__, str(listener.fileno()), module],
                stdin=subprocess.PIPE,
                stdout=subprocess.DEVNULL,
                env={**os.environ, **variables, **NO_ARROW_THREAD},
                pass_fds=[listener.fileno()],
            )
    except OSError:
        return None
    atexit.register(server.communicate)  # closes its input, and waits
    atexit.register(server.terminate)  # comes first, and only ends one that is still loading
    return address


def _run_job(connection: socket.socket) -> NoReturn:
    status: object = 1
    try:
        for theirs, ours in zip(socket.recv_fds(connection, 1, 3)[1], STREAMS, strict=True):
            os.dup2(theirs, ours)
        folder, variables, sys.argv = json.loads(connection.makefile("rb").readline())
        os.chdir(folder)
        os.environ.clear()
        os.environ.update(variables)
        signal.signal(signal.SIGINT, signal.default_int_handler)
        signal.signal(signal.SIGTERM, signal.SIG_DFL)
        runpy.run_path(sys.argv[0], run_name="__main__")
        status = 0
    except SystemExit as leaving:
        status = leaving.code or 0
    except Exception:
        traceback.print_exc()
    finally:
        sys.stdout.flush()
        os._exit(status if isinstance(status, int) else 1)


def _stop_with_client(connection: socket.socket, job: int) -> None:
    hangup = select.poll()
    hangup.register(connection, select.POLLHUP)
    hangup.poll()
    with contextlib.suppress(ProcessLookupError):
        os.kill(job, signal.SIGINT)
        time.sleep(GRACE_SECONDS)
        os.kill(job, signal.SIGKILL)


def _supervise(connection: socket.socket) -> NoReturn:
    """Runs one job in a fork of its own, so that even a crash gets its status to the client."""
    try:
        if (job := os.fork()) == 0:
            _run_job(connection)
        threading.Thread(target=_stop_with_client, args=(connection, job), daemon=True).start()
        status = os.waitstatus_to_exitcode(os.waitpid(job, 0)[1])
        connection.sendall(bytes([status if status >= 0 else 128 - status]))
    finally:
        os._exit(0)


def _load(module: str) -> None:
    gc.disable()
    # What is broken fails again in its job, where the user sees why.
    with contextlib.suppress(Exception):
        importlib.import_module(module)
    gc.freeze()
    gc.set_threshold(COLLECTION_THRESHOLD)
    gc.enable()


def _reap() -> None:
    with contextlib.suppress(ChildProcessError):
        while os.waitpid(-1, os.WNOHANG)[0]:
            pass


def _serve(listener: socket.socket, module: str) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Snakemake answers Ctrl-C
    _load(module)
    signal.signal(signal.SIGTERM, lambda *_: None)
    # The input closes when Snakemake ends, however it does.
    while sys.stdin not in select.select([listener, sys.stdin], [], [])[0]:
        with listener.accept()[0] as connection:
            if os.fork() == 0:
                listener.close()
                _supervise(connection)
        _reap()
    _reap()
    shutil.rmtree(Path(listener.getsockname()).parent, ignore_errors=True)
    os._exit(0)


if __name__ == "__main__":
    _serve(socket.socket(fileno=int(sys.argv[1])), sys.argv[2])
