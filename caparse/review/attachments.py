"""The mailable file's bulk, kept out of the browser's way until an action is opened."""

import base64
import gzip
from typing import Any

from pydantic_core import to_json

Json = dict[str, Any]

_BATCH_BYTES = 500_000
"""Notices are much alike, so they pack well together; a batch this size unpacks at once."""


class Attachments:
    """Images and packed details as Base64, by names that begin with `prefix`."""

    def __init__(self, prefix: str) -> None:
        self._prefix = prefix
        self._encoded: dict[str, str] = {}
        self._batch: list[bytes] = []
        self._batch_name = ""

    def add_image(self, data: bytes) -> str:
        """Attaches an image, and gives its name."""
        return self._add(base64.b64encode(data).decode())

    def add_detail(self, detail: Json) -> tuple[str, int]:
        """Attaches an action's details, and gives the name of their batch and their position in it."""
        if sum(map(len, self._batch)) > _BATCH_BYTES:
            self._pack()
        if not self._batch:
            self._batch_name = self._add("")
        self._batch.append(to_json(detail))
        return self._batch_name, len(self._batch) - 1

    def finished(self) -> dict[str, str]:
        """Every attachment by its name."""
        if self._batch:
            self._pack()
        return self._encoded

    def _add(self, encoded: str) -> str:
        name = f"{self._prefix}-{len(self._encoded)}"
        self._encoded[name] = encoded
        return name

    def _pack(self) -> None:
        packed = gzip.compress(b"[" + b",".join(self._batch) + b"]", 4, mtime=0)
        self._encoded[self._batch_name] = base64.b64encode(packed).decode()
        self._batch = []
