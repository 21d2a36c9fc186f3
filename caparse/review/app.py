"""The served page's routes. Only a POST changes the store."""

from collections.abc import Callable
from datetime import date
from functools import partial
from pathlib import Path

from flask import Flask, Response, abort, request
from pydantic import ValidationError
from pydantic_core import to_json
from werkzeug.exceptions import HTTPException

from caparse.review.attachments import Json
from caparse.review.decisions import Noted, TypedValue, decide
from caparse.review.drawing import draw_page
from caparse.review.guards import RequestGuard, shielded
from caparse.review.listing import Listing, first_overview
from caparse.review.served_detail import ServedDetails
from caparse.review.template import render, store_name
from caparse.review.worker import PdfWorker
from caparse.store import StoreConnection, deciding, harmless
from caparse.store.errors import ActionChangedError, DecisionError, NotFoundError, StoreError

_STATUSES = ((ActionChangedError, 409), (DecisionError, 422), (NotFoundError, 404), (StoreError, 503))


def create_app(db: Path, by: str, guard: RequestGuard, worker: PdfWorker, today: Callable[[], date]) -> Flask:
    """The web application on one store. Its decisions are recorded under the name `by`."""
    app, routes = Flask(__name__, static_folder=None), _Routes(db, by, worker, today)
    app.before_request(lambda: guard.check(request))
    app.after_request(shielded)
    for refusal in (HTTPException, StoreError, ValidationError):
        app.register_error_handler(refusal, _refused)
    app.get("/")(routes.page)
    app.get("/overview")(routes.overview)
    app.get("/actions/<action_id>")(routes.action)
    app.get("/pages/<sha256>/<int:number>")(routes.picture)
    app.post("/actions/<action_id>/check")(routes.check)
    app.post("/actions/<action_id>/decisions")(routes.decide)
    app.post("/clauses/<int:number>/revoke")(routes.revoke)
    app.post("/rejected/<sha256>/<any(dismiss, restore):verb>")(routes.dismiss)
    return app


class _Routes:
    """Each request opens the store for itself and holds no lock afterwards, so an ingest is never held up."""

    def __init__(self, db: Path, by: str, worker: PdfWorker, today: Callable[[], date]) -> None:
        self._db, self._by, self._worker, self._today = db, by, worker, today
        self._listing = Listing()
        self._details = ServedDetails(worker)

    def page(self) -> Response:
        with StoreConnection.open(self._db) as store:
            index = first_overview(store, self._today()) | {"db": store_name(self._db), "by": self._by}
        return Response("".join(render(index, served=True)).encode(errors="replace"), mimetype="text/html")

    def overview(self) -> Response:
        with StoreConnection.open(self._db) as store:
            return _json(self._listing.changes(store, self._today(), request.args.get("since", 0, int)))

    def action(self, action_id: str) -> Response:
        with StoreConnection.open(self._db) as store:
            return _json(self._details.of(store, store.get(action_id), self._today()))

    def picture(self, sha256: str, number: int) -> Response:
        with StoreConnection.open(self._db) as store:
            data = store.original(sha256)
        png = self._worker.run(partial(draw_page, data, number)) or abort(404, "This page cannot be drawn.")
        return Response(png, mimetype="image/png", headers={"Cache-Control": "private, max-age=3600"})

    def check(self, action_id: str) -> Response:
        typed = TypedValue.model_validate_json(request.get_data())
        with StoreConnection.open(self._db) as store:
            tracked = store.get(action_id)
        try:
            checked = deciding.check_value(tracked, typed.field, typed.value)
        except DecisionError as error:
            return _json({"fault": str(error)})
        return _json({"value": checked.value, "warnings": [finding.message for finding in checked.findings]})

    def decide(self, action_id: str) -> Response:
        with StoreConnection.open(self._db) as store:
            tracked = decide(store, action_id, self._by, request.get_data())
            return _json(self._details.of(store, tracked, self._today()))

    def revoke(self, number: int) -> Response:
        with StoreConnection.open(self._db) as store:
            harmless.revoke(store, number, self._by, _note())
        return _json({})

    def dismiss(self, sha256: str, verb: str) -> Response:
        with StoreConnection.open(self._db) as store:
            (deciding.dismiss if verb == "dismiss" else deciding.undo_dismissal)(
                store, sha256, self._by, _note()
            )
        return _json({})


def _note() -> str:
    return Noted.model_validate_json(request.get_data()).note


def _json(answer: Json) -> Response:
    return Response(to_json(answer), mimetype="application/json")


def _refused(error: Exception) -> Response:
    """The cause as plain text, which both the page's script and a browser's tab can show."""
    if isinstance(error, HTTPException):
        cause, status = error.description, error.code
    elif isinstance(error, ValidationError):
        faults = (f"{'.'.join(map(str, fault['loc'])) or 'body'}: {fault['msg']}" for fault in error.errors())
        cause, status = f"The request is malformed. {'; '.join(faults)}", 400
    else:
        cause = ". ".join(filter(None, (str(error), getattr(error, "advice", ""))))
        status = next(code for kind, code in _STATUSES if isinstance(error, kind))
    return Response(cause, status, mimetype="text/plain")
