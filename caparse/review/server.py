"""Serving the review page on this machine."""

import logging
import socket
import threading
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from datetime import date
from pathlib import Path
from typing import Any

from waitress import wasyncore
from waitress.server import create_server

from caparse.review.app import create_app
from caparse.review.drawing import load_drawing_libraries
from caparse.review.guards import LOOPBACK, RequestGuard
from caparse.review.worker import PdfWorker

_THREADS = 8
_MAX_REQUEST_BYTES = 10**6
_STOP_CHECK_SECONDS = 0.1


@contextmanager
def serving(db: Path, by: str, port: int = 0, today: Callable[[], date] = date.today) -> Iterator[str]:
    """Serves the page on loopback for a `with` block, and gives its link. Port 0 takes any free one."""
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)  # A long PDF's pages queue as a rule.
    # Forking a process that has threads can deadlock, so the worker is spawned.
    with socket.create_server((LOOPBACK, port)) as listener, closing(PdfWorker("spawn")) as worker:
        guard, stop = RequestGuard(listener.getsockname()[1]), threading.Event()
        channels: dict[int, Any] = {}
        server = create_server(
            create_app(db, by, guard, worker, today),
            channels,
            sockets=[listener],
            threads=_THREADS,
            max_request_body_size=_MAX_REQUEST_BYTES,
            ident="caparse",
        )

        def answer() -> None:
            while not stop.is_set():
                wasyncore.loop(_STOP_CHECK_SECONDS, use_poll=True, map=channels, count=1)

        thread = threading.Thread(target=answer, daemon=True)
        thread.start()
        try:
            worker.start(load_drawing_libraries)
            yield guard.url
        finally:
            stop.set()
            thread.join()
            server.task_dispatcher.shutdown()
            wasyncore.close_all(channels)
