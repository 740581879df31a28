"""Writes the typed keywords of unfold and coverage from the built schema: npm run python:keywords."""

import ast
import json
import re
import subprocess
import textwrap
from pathlib import Path
from typing import Any

HERE = Path(__file__).resolve().parent
DIST = HERE.parent / "dist"
SCHEMA = json.loads((DIST / "analysis.schema.json").read_bytes())
PLAIN = {"boolean": "bool", "integer": "int", "number": "float", "string": "str", "object": "Keys"}
# Python takes more forms of these than a file does.
WIDER = {
    "events": "Source",
    "backgrounds": "Source",
    "predictions": "Source",
    "derived": "Keys | Sequence[Keys]",
}
OWN = ["jobs: int | None", "progress: Progress"]
FUNCTIONS = {
    "unfold": ("UnfoldResult", OWN),
    "coverage": ("CoverageResult", [*OWN, "checkpoint: FilePath | None"]),
}

TEMPLATE = '''# Written by "npm run python:keywords". Do not edit.
# mypy: disable-error-code="empty-body"

from __future__ import annotations

from typing import Literal, Sequence

from . import _api
from ._progress import Progress
from ._results import {imports}
from ._typing import Keys, Numbers, Source, run_by


@run_by(_api.{name})
def {name}(
    analysis: FilePath | None = None,
    *,
{parameters}
) -> {result}:
    """{documentation}
    """
'''


def forms_of(schema: dict[str, Any]) -> list[str]:
    if "$ref" in schema:
        return forms_of(SCHEMA["definitions"][schema["$ref"].split("/")[-1]])
    parts = schema.get("allOf", schema.get("anyOf"))
    if parts:
        return [form for part in parts for form in forms_of(part)]
    if "enum" in schema:
        # An editor offers the words, and a variable that holds one is only a str.
        return [f"Literal{json.dumps(schema['enum'])}", "str"]
    if "values" in schema.get("properties", {}):
        return ["Source"]
    if schema.get("type") == "array":
        items = {form for form in forms_of(schema["items"]) if not form.startswith("Literal")}
        if "Source" in items:
            return ["Source"]
        return ["Numbers" if items & {"int", "float"} else f"Sequence[{' | '.join(sorted(items))}]"]
    kinds = schema["type"]
    return [PLAIN[kind] for kind in ([kinds] if isinstance(kinds, str) else kinds)]


def parameter(key: str) -> str:
    forms = [WIDER[key]] if key in WIDER else list(dict.fromkeys(forms_of(SCHEMA["properties"][key])))
    forms = ["Source"] if "Source" in forms else [*forms, "None"]
    line = f"    {spelled(key)}: {' | '.join(forms)} = None,"
    return line if len(line) <= 110 else line.replace(" | ", "\n    | ")


def meaning(key: str) -> str:
    text = spelled(f"{key}: {SCHEMA['properties'][key]['description']}").replace("\\", "\\\\")
    return textwrap.fill(text, 110, initial_indent=" " * 8, subsequent_indent=" " * 12)


def spelled(text: str, mark: str = "_") -> str:
    """Only words that start with a small letter are keys."""
    return re.sub(r"\b[a-z]\w*", lambda word: re.sub("(?=[A-Z])", mark, word[0]).lower(), text)


def keys_of(name: str) -> list[str]:
    usage = subprocess.check_output(["node", DIST / "cli.js", name, "--help"], encoding="utf-8")
    return [key for key in SCHEMA["properties"] if f"\n  --{spelled(key, '-')} " in usage]


def sources() -> dict[Path, str]:
    api = ast.parse((HERE / "widebin/_api.py").read_bytes())
    functions = {one.name: one for one in api.body if isinstance(one, ast.FunctionDef)}
    written: dict[Path, str] = {}
    explained: set[str] = set()
    for name, (result, own) in FUNCTIONS.items():
        keys = keys_of(name)
        lines = [meaning(key) for key in keys if key not in explained]
        explained.update(keys)
        introduction = str(ast.get_docstring(functions[name], clean=False)).rstrip()
        written[HERE / f"widebin/_{name}.py"] = TEMPLATE.format(
            name=name,
            result=result,
            imports=", ".join(sorted([result, "FilePath"])),
            parameters="\n".join([*map(parameter, keys), *(f"    {one} = None," for one in own)]),
            documentation="\n".join([introduction, *lines]),
        )
    return written


if __name__ == "__main__":
    for path, source in sources().items():
        path.write_text(source, "utf-8")
