"""Keeps a Node process from one call to the next. Its other half is src/cli/caller-session.ts.

A call has its process to itself, so calls from several threads run side by side. One process is kept.
"""

from __future__ import annotations

import atexit
import io
import json
import os
import subprocess
import tempfile
import threading
from contextlib import suppress
from pathlib import Path
from typing import Any, Callable, cast

from ._node import command_line

SECONDS_TO_STOP = 3
# Node seldom gives memory back, so a process that has grown past this is not kept.
MOST_BYTES_KEPT = 300e6


class Session:
    def __init__(self, words: list[str], setting: object) -> None:
        self.setting = setting
        self.owner = os.getpid()
        self.log = tempfile.TemporaryFile(buffering=0)
        # Unbuffered files have no locks, which a fork could leave held.
        self.process = subprocess.Popen(
            [*words, "--serve-caller"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=self.log,
            bufsize=0,
        )
        self.requests = cast(io.FileIO, self.process.stdin)
        self.replies = io.BufferedReader(cast(io.FileIO, self.process.stdout))

    def ask(self, request: Path, show: Callable[[str], object]) -> dict[str, Any]:
        """The messages of one call, with its `status` and `log`. Only a living process gives `bytes`."""
        self.log.seek(0)
        self.log.truncate()
        with suppress(OSError):
            self.requests.write(f"{json.dumps(str(request))}\n".encode())
        heard: dict[str, Any] = {}
        while "status" not in heard:
            line = self.replies.readline()
            if not line:
                heard["status"] = self.process.wait()
            # A wrapper around Node may print lines of its own.
            elif line.startswith(b'{"') and line.endswith(b"\n"):
                heard.update(json.loads(line))
                if "progress" in heard:
                    show(heard.pop("progress"))
        self.log.seek(0)
        return {**heard, "log": self.log.read().decode("utf-8", "replace")}

    def stop(self) -> None:
        """The end of its input tells Node to stop, once a checkpoint or a file that it writes is whole."""
        if self.owner != os.getpid():
            # It is the parent's. Popen neither signals nor waits for a process that it takes to have ended.
            self.process.returncode = 0
        try:
            self.requests.close()
            with suppress(subprocess.TimeoutExpired):
                self.process.wait(SECONDS_TO_STOP)
        finally:
            self.process.kill()
            self.process.wait()
            self.replies.raw.close()
            self.log.close()
            running.discard(self)


running: set[Session] = set()
idle: list[Session] = []
# Also held over a fork, so that a child knows of every pipe that it inherits.
lock = threading.RLock()


def serve(request: Path, show: Callable[[str], object]) -> dict[str, Any]:
    words = command_line()
    # What a process takes from its parent only at its start. A new file's mode tells the umask.
    cores = getattr(os, "sched_getaffinity", bool)(0)
    built = os.stat(words[-1]).st_mtime_ns
    setting = (os.getpid(), words, built, dict(os.environ), request.stat().st_mode, cores)
    while True:
        with lock:
            is_new = not idle
            session = Session(words, setting) if is_new else idle.pop()
            running.add(session)
        heard: dict[str, Any] = {}
        try:
            if is_new or (session.setting == setting and session.process.poll() is None):
                heard = session.ask(request, show)
        finally:
            release(session, heard)
        # Ctrl-C at a prompt ends a kept process too, perhaps just as it was asked.
        if is_new or "begun" in heard:
            return heard


def release(session: Session, heard: dict[str, Any]) -> None:
    """Only a process that gave an answer, or an error that it knows, is in a state to be kept."""
    is_sound = "answer" in heard or "error" in heard
    with lock:
        if is_sound and heard.get("bytes", float("inf")) < MOST_BYTES_KEPT and not idle:
            return idle.append(session)
    session.stop()


@atexit.register
def stop_idle() -> None:
    with suppress(IndexError):
        idle.pop().stop()


def leave_parent() -> None:
    """A child's copy of a pipe would keep the parent's Node alive after the parent."""
    global lock
    lock = threading.RLock()
    idle.clear()
    for session in list(running):
        session.stop()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(
        before=lambda: lock.acquire(), after_in_parent=lambda: lock.release(), after_in_child=leave_parent
    )
