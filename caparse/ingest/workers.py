"""Parsing in worker processes, where a hang, a crash or a memory blow-up costs one file."""

import logging
import os
from collections import deque
from collections.abc import Generator, Iterable
from contextlib import closing
from itertools import islice
from pathlib import Path
from typing import TypeVar

from caparse.ingest.pool import Pool
from caparse.ingest.walk import Walk, place_of
from caparse.ingest.worker_handle import Guard as Guard
from caparse.ingest.worker_handle import Task
from caparse.ingest.worker_process import NoticeParser, Parser
from caparse.model.codes import Code
from caparse.model.report import Report
from caparse.read import ReaderName
from caparse.read.codes import ReadCode
from caparse.read.inputs import Content, Input, Refusal
from caparse.store.errors import IngestError
from caparse.store.parsed import Parsed

_log = logging.getLogger(__name__)

FAULT_CODES = (ReadCode.PARSE_TIMEOUT, ReadCode.PARSE_MEMORY, ReadCode.PARSE_CRASH)
"""Rejections that say as much about the machine as about the file."""

_NO_NOTICE = (Code.NOT_A_NOTICE, ReadCode.EMPTY_FILE)
_BACKLOG_FILES = 512
_BACKLOG_BYTES = 64 * 2**20
"""How far the other workers may run ahead of a slow file."""

_I = TypeVar("_I", bound=Input)


def parse_all(inputs: Iterable[_I], parser: Parser, guard: Guard) -> Generator[tuple[_I, Parsed], None, None]:
    """Each input with its report, in the order given. Closing the generator stops the workers.

    A mail's covering note is left out.
    """
    remaining = iter(inputs)
    backlog: deque[tuple[_I, Task]] = deque()
    held_bytes = 0
    with closing(Pool(parser, guard)) as pool:
        while True:
            # Workers get their next files before the caller gets a report, so that both work at once.
            while pool.has_room and len(backlog) < _BACKLOG_FILES and held_bytes < _BACKLOG_BYTES:
                if (found := next(remaining, None)) is None:
                    break
                backlog.append((found, _task(found, pool)))
                held_bytes += len(backlog[-1][1].content.data)
            if not backlog:
                return
            if backlog[0][1].parsed is None:
                pool.collect()
                continue
            while backlog and (parsed := backlog[0][1].parsed):
                found, task = backlog.popleft()
                held_bytes -= len(task.content.data)
                if _is_only_a_note(task.content, parsed):
                    _log.info("%s: passed over as a covering note", found.place.name)
                else:
                    _log.info("%s: %s", found.place.name, parsed.status)
                    yield found, parsed


def _task(found: Input, pool: Pool) -> Task:
    if isinstance(found, Refusal):
        return Task(Content(found.place, b""), Parsed.of(found.report()))
    task = Task(found)
    pool.submit(task)
    return task


def _is_only_a_note(content: Content, parsed: Parsed) -> bool:
    if not (content.may_be_a_note and parsed.status == "rejected"):
        return False
    return parsed.report().findings[0].code in _NO_NOTICE


def parse_guarded(path: str | os.PathLike[str], reader: ReaderName = "pdfplumber") -> Report:
    """The report on one file, parsed under the deadline and the memory limit. It is `rejected` if absent."""
    path = Path(path)
    try:
        inputs = list(islice(Walk([path]), 3))  # a third tells a folder from a mail's note and its attachment
    except IngestError:
        return Refusal(place_of(path), ReadCode.FILE_UNREADABLE, "There is no such file.").report()
    if len(inputs) - sum(isinstance(found, Content) and found.may_be_a_note for found in inputs[:1]) <= 1:
        reports = [parsed.report() for _, parsed in parse_all(inputs, NoticeParser(reader), Guard(jobs=1))]
        if len(reports) == 1:
            return reports[0]
    message = "This holds no file or several. Name one notice."
    return Refusal(place_of(path), ReadCode.NOT_ONE_FILE, message).report()
