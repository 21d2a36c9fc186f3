"""Tracked actions as JSON lines, and the schema that describes them."""

from collections.abc import Iterable
from pathlib import Path
from typing import Any

from pydantic import BaseModel

from caparse.model.tracked import TrackedAction
from caparse.output.atomic import atomic_path

# JSON allows these raw, but some line readers split on them and terminals obey the C1 controls.
_ESCAPES = {code: f"\\u{code:04x}" for code in (*range(0x7F, 0xA0), 0x2028, 0x2029)}


def write_jsonl(actions: Iterable[TrackedAction], path: Path) -> int:
    """Writes one action a line, and returns how many."""
    count = 0
    with atomic_path(path) as temporary, temporary.open("w", encoding="utf-8", newline="\n") as file:
        for tracked in actions:
            file.write(json_line(tracked))
            count += 1
    return count


def json_line(tracked: TrackedAction) -> str:
    """The action as one line of JSON, with its line break."""
    return tracked.model_dump_json().translate(_ESCAPES) + "\n"


def json_schema(record: type[BaseModel]) -> dict[str, Any]:
    """The JSON Schema of a record as it is written, with decimals as strings."""
    return {
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        **record.model_json_schema(mode="serialization"),
    }
