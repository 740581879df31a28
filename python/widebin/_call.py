"""One run of the command. Its other half is src/cli/caller.ts."""

from __future__ import annotations

import json
import os
import tempfile
from contextlib import contextmanager
from pathlib import Path
from typing import Any, Iterator, Mapping, Sequence

from ._errors import InputError, SolverError, WidebinError, WriteError
from ._progress import Progress, showing
from ._session import serve
from ._spelling import respelled

ERRORS = {"InputError": InputError, "SolverError": SolverError, "WriteError": WriteError}
USAGE_STATUS = 2


class Call:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.stand_ins: dict[str, str] = {}
        self.given_keys: set[str] = set()

    def stand_in(self, name: str, suffix: str) -> Path:
        """A file for what is in memory. Messages and the provenance show only the name."""
        path = self.folder / f"{len(self.stand_ins)}{suffix}"
        self.stand_ins[name] = str(path)
        return path

    def run(
        self,
        words: Sequence[str],
        *,
        keys: Mapping[str, Any] | None = None,
        inputs: Sequence[str] = (),
        wants: str = "result",
        progress: Progress = False,
    ) -> dict[str, Any]:
        request = self.folder / "request.json"
        fields = {"keys": keys or {}, "standIns": self.stand_ins, "inputs": inputs, "wants": wants}
        request.write_text(json.dumps({"words": words, "directory": working_directory(), **fields}))
        with showing(progress) as show:
            heard = serve(request, show)
        if heard["status"] != 0 or "answer" not in heard:
            raise self.failure(heard["status"], heard.get("error"), heard["log"])
        answer: dict[str, Any] = heard["answer"]
        answer["inputs"] = [path for path in answer.get("inputs", []) if Path(path).parent != self.folder]
        return answer

    def failure(self, status: int, error: Mapping[str, str] | None, log: str) -> WidebinError:
        if error:
            message = error["message"].replace(f"{self.folder}{os.sep}", "")
            return ERRORS[error["name"]](respelled(message, self.given_keys))
        if status == USAGE_STATUS:
            return InputError(log.strip().removeprefix("error: "))
        return WidebinError(f"Node.js stopped with status {status}. {log}".strip())


@contextmanager
def calling() -> Iterator[Call]:
    with tempfile.TemporaryDirectory(prefix="widebin-") as folder:
        yield Call(Path(folder).resolve())


def working_directory() -> str:
    try:
        return os.getcwd()
    except FileNotFoundError:
        raise InputError("The working directory has been removed. Change to another.") from None
