"""The page's bulk, kept out of the DOM and out of the browser's way until an action is opened."""

import base64
import gzip
import json
from typing import Any

Json = dict[str, Any]

_BATCH_BYTES = 500_000
"""Notices are much alike, so they pack well together; a batch this size unpacks at once."""


class Attachments:
    def __init__(self) -> None:
        self._encoded: list[str] = []
        self._batch: list[bytes] = []
        self._batch_number = 0

    def add_image(self, data: bytes) -> int:
        self._encoded.append(base64.b64encode(data).decode())
        return len(self._encoded) - 1

    def add_detail(self, detail: Json) -> tuple[int, int]:
        """The number of the attachment that will hold it, and its position in there."""
        if sum(map(len, self._batch)) > _BATCH_BYTES:
            self._pack()
        if not self._batch:
            self._batch_number = len(self._encoded)
            self._encoded.append("")
        self._batch.append(json.dumps(detail, separators=(",", ":")).encode())
        return self._batch_number, len(self._batch) - 1

    def finished(self) -> list[str]:
        if self._batch:
            self._pack()
        return self._encoded

    def _pack(self) -> None:
        packed = gzip.compress(b"[" + b",".join(self._batch) + b"]", 6, mtime=0)
        self._encoded[self._batch_number] = base64.b64encode(packed).decode()
        self._batch = []
