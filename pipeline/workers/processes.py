"""A child process that serves calls, can be killed at any moment, and does not outlive its parent."""

import os
import signal
import stat
import sys
import threading
import warnings
from collections.abc import Sequence
from contextlib import suppress
from typing import IO, TYPE_CHECKING, cast

from pipeline.support.isolation import exclusive
from pipeline.workers.serving import flush_standard_streams, serve

if TYPE_CHECKING:
    from subprocess import Popen

_SERVER = """
import sys
sys.path[:] = sys.argv[2:]
from pipeline.workers.tuning import tune_process
tune_process()
from pipeline.workers.serving import serve_standard_streams
serve_standard_streams(sys.argv[1].split())
"""
# A child stuck in native code cannot notice that its parent has died, so a third, idle process does: its standard
# input closes however the parent ends.
_WATCHDOG = """
import os, sys, _signal as signal
signal.signal(signal.SIGINT, signal.SIG_IGN)
os.read(0, 1)
try:
    os.kill(int(sys.argv[1]), getattr(signal, "SIGKILL", signal.SIGTERM))
except OSError:
    pass
"""


def _release_inherited_pipes(kept: set[int]) -> None:
    """Let go of the pipes and sockets that a forked child inherited, whose other ends would never see them close.

    They are pointed elsewhere and not closed, so that the objects that own them cannot close a reused number.
    """
    nowhere = os.open(os.devnull, os.O_RDWR)
    for descriptor in set(map(int, os.listdir("/dev/fd"))) - kept - {0, 1, 2}:  # noqa: PTH208
        with suppress(OSError):
            mode = os.fstat(descriptor).st_mode
            if stat.S_ISFIFO(mode) or stat.S_ISSOCK(mode):
                os.dup2(nowhere, descriptor)
    os.close(nowhere)


class _Forked:
    """A forked server, with as much of `subprocess.Popen`'s interface as `ChildProcess` needs."""

    def __init__(self, preload: Sequence[str]) -> None:
        request_read, request_write = os.pipe()
        reply_read, reply_write = os.pipe()
        flush_standard_streams()
        with warnings.catch_warnings():
            # Python warns of any other thread, such as a progress bar's, whose locks the child never takes.
            warnings.simplefilter("ignore", DeprecationWarning)
            self.pid = os.fork()
        if self.pid == 0:
            try:
                _release_inherited_pipes(kept={request_read, reply_write})
                serve(os.fdopen(request_read, "rb"), os.fdopen(reply_write, "wb"), preload)
            finally:
                os._exit(0)
        os.close(request_read)
        os.close(reply_write)
        self.stdin = os.fdopen(request_write, "wb")
        self.stdout = os.fdopen(reply_read, "rb")

    def kill(self) -> None:
        os.kill(self.pid, signal.SIGKILL)

    def wait(self) -> int:
        return os.waitstatus_to_exitcode(os.waitpid(self.pid, 0)[1])


def _spawned_server(preload: Sequence[str]) -> "Popen[bytes]":
    from subprocess import PIPE, Popen

    return Popen([sys.executable, "-P", "-c", _SERVER, " ".join(preload), *sys.path], stdin=PIPE, stdout=PIPE)


def _spawned_watchdog(pid: int) -> "Popen[bytes]":
    from subprocess import DEVNULL, PIPE, Popen

    command = [sys.executable, "-I", "-S", "-c", _WATCHDOG, str(pid)]
    return Popen(command, stdin=PIPE, stdout=DEVNULL, stderr=DEVNULL, start_new_session=True)


def _may_fork() -> bool:
    """Whether a fork is safe here.

    On macOS it is not, since the system's libraries, such as those under NumPy and cairo, start threads of their own.
    And a fork from another thread could copy a lock that the main thread holds, say in the middle of an import.
    """
    return hasattr(os, "fork") and sys.platform != "darwin" and threading.current_thread() is threading.main_thread()


class ChildProcess:
    """A process that serves calls: a fork where that is safe, or else a fresh interpreter.

    It imports the modules of `preload` while it waits for its first call.
    """

    def __init__(self, preload: Sequence[str] = ()) -> None:
        self._process: _Forked | Popen[bytes]
        if _may_fork():
            # In the middle of another thread's call, the child would copy its locks and its half-made results.
            with exclusive():
                self._process = _Forked(preload)
        else:
            self._process = _spawned_server(preload)
        self.requests = cast(IO[bytes], self._process.stdin)
        self.replies = cast(IO[bytes], self._process.stdout)
        self._lock = threading.Lock()
        self._status: int | None = None
        self._watchdog: Popen[bytes] | None = None
        try:
            self._watchdog = _spawned_watchdog(self._process.pid)
        except BaseException:
            self.stop()
            raise

    def kill(self) -> None:
        """End the process. Its pipes stay open, so that what it has already said can still be read."""
        with self._lock:
            if self._status is None:
                self._process.kill()

    def stop(self) -> int:
        """End the process and free all that it holds. Returns its exit status, negative for a signal."""
        with self._lock:
            if self._status is None:
                self._process.kill()
                if self._watchdog is not None:
                    with self._watchdog:
                        self._watchdog.kill()
                self._status = self._process.wait()
                for pipe in (self.requests, self.replies):
                    with suppress(OSError):
                        pipe.close()
            return self._status
