"""The inside of a guarded process: it takes calls from one pipe, and answers them on another."""

import os
import pickle
import signal
import sys
from collections.abc import Callable, Sequence
from contextlib import suppress
from importlib import import_module
from typing import IO, Any, NamedTuple

from pipeline.support import progress
from pipeline.support.source import Source, Span

_LENGTH_BYTES = 8


class Request(NamedTuple):
    """A call for the child to make. If it has an `owner`, the function is a method of that."""

    function: Callable[..., Any]
    arguments: tuple[Any, ...]
    owner: object = None


class _Executor:
    """Makes the calls of one child, and keeps the latest owner between them."""

    def __init__(self) -> None:
        self._owner: object = None

    def run(self, request: Request) -> Any:
        if request.owner is None:
            return request.function(*request.arguments)
        if request.owner != self._owner:
            self._owner = request.owner
        return request.function(self._owner, *request.arguments)


def send(stream: IO[bytes], message: bytes) -> None:
    """Write one message, with its length before it."""
    stream.write(len(message).to_bytes(_LENGTH_BYTES))
    stream.write(message)
    stream.flush()


def receive(stream: IO[bytes]) -> bytes:
    """The next whole message. Raises EOFError if the sender has gone."""
    header = stream.read(_LENGTH_BYTES)
    if len(header) == _LENGTH_BYTES:
        length = int.from_bytes(header)
        if len(message := stream.read(length)) == length:
            return message
    raise EOFError


def flush_standard_streams() -> None:
    for stream in (sys.stdout, sys.stderr):
        with suppress(AttributeError, OSError, ValueError):
            stream.flush()


def serve(requests: IO[bytes], replies: IO[bytes], preload: Sequence[str]) -> None:
    """Answer each call with `started`, any number of `source` and `report`, and then `returned` or `raised`."""
    if signal.getsignal(signal.SIGINT) != signal.SIG_IGN:
        # Ctrl-C then ends this process silently, even inside native code.
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    for module in preload:
        import_module(module)
    executor = _Executor()
    with suppress(EOFError, BrokenPipeError):
        while True:
            answer = _answer(receive(requests), replies, executor)
            flush_standard_streams()
            send(replies, answer)


def serve_standard_streams(preload: Sequence[str]) -> None:
    """Serve a parent that spawned this interpreter. What the calls print goes to standard error."""
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    serve(sys.stdin.buffer, replies, preload)


def _answer(message: bytes, replies: IO[bytes], executor: _Executor) -> bytes:
    known: Source | None = None

    def reply(kind: str, content: Any = None) -> None:
        send(replies, pickle.dumps((kind, content)))

    def forward_report(text: str, span: Span | None) -> None:
        nonlocal known
        # A large spec makes thousands of reports: its text is sent once, not with each.
        if span is not None and span.source is not known:
            known = span.source
            reply("source", known)
        reply("report", (text, span and (span.start, span.end, span.line, span.column)))

    try:
        request = pickle.loads(message)
        reply("started")
        with progress.listening(forward_report):
            return pickle.dumps(("returned", executor.run(request)))
    except BaseException as error:
        return pickle.dumps(("raised", _picklable(error)))


def _picklable(error: BaseException) -> BaseException:
    """A copy of `error` that survives pickling, with its traceback as a note."""
    import traceback

    try:
        copy: BaseException = pickle.loads(pickle.dumps(error))
    except Exception:
        copy = RuntimeError(f"{type(error).__name__}: {error}")
    copy.add_note("".join(traceback.format_exception(error)).rstrip())
    return copy
