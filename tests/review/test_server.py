"""The server's guards and refusals, over HTTP on its own port."""

import json
import signal
import socket
import subprocess
import sys
from contextlib import closing, suppress
from http.client import HTTPConnection
from urllib.parse import urlsplit

import psutil
import pytest
from typer.testing import CliRunner

from caparse.cli.app import app
from caparse.store import deciding
from caparse.store.database import transaction
from tests.review.flagged import MISTYPED, PLAIN, unread
from tests.support.records import add
from tests.support.sample_store import circular

TOKEN = "X-Caparse-Token"


class Client:
    """Sends what the page sends, unless a header is changed or, with None, left out."""

    def __init__(self, link):
        address = urlsplit(link)
        self.port, self.token = address.port, address.query.removeprefix("token=")
        self.headers = {"Host": address.netloc, "Origin": f"http://{address.netloc}", TOKEN: self.token}

    def send(self, method, path, body=None, **changed):
        with closing(HTTPConnection("127.0.0.1", self.port, timeout=60)) as connection:
            headers = {name: value for name, value in (self.headers | changed).items() if value is not None}
            connection.request(method, path, body and json.dumps(body), headers)
            response = connection.getresponse()
            response.text = response.read().decode(errors="replace")
            return response

    def read(self, path):
        return json.loads(self.send("GET", path).text)


def settling(action):
    body = {"kind": "settle", "key": action.open_flags[0].key, "version": action.version}
    return f"/actions/{action.id}/decisions", body


def contents(store):
    return list(store.db.iterdump())


@pytest.fixture
def action(store):
    return add(store, PLAIN)[0]


@pytest.fixture
def client(serve, db):
    return Client(serve(db))


def test_without_the_token_or_from_elsewhere_nothing_is_changed_or_shown(client, store, action):
    before, (path, body) = contents(store), settling(action)
    elsewhere = f"elsewhere.example:{client.port}"
    strangers = [
        {TOKEN: None},
        {TOKEN: client.token[:-1]},
        {TOKEN: "é"},
        {"Origin": "https://elsewhere.example"},
        {"Origin": "null"},
        {"Origin": f"http://127.0.0.1:{client.port + 1}"},
        {"Host": elsewhere, "Origin": f"http://{elsewhere}"},
    ]
    for changed in strangers:
        assert client.send("POST", path, body, **changed).status == 403, changed
        for shown in ("/", "/overview", f"/actions/{action.id}", f"/pages/{action.documents[0].sha256}/1"):
            response = client.send("GET", shown, **changed)
            assert (response.status, "Fjellgate" in response.text) == (403, False), (shown, changed)
    assert client.send("POST", path, body, Origin=None).status == 403
    assert client.send("POST", f"{path}?token={client.token}", body, **{TOKEN: None}).status == 403
    assert contents(store) == before
    assert client.send("POST", path, body).status == 200
    assert len(store.get(action.id).open_flags) == 1


def test_no_get_changes_the_store(client, store, action):
    before, (path, body) = contents(store), settling(action)
    for changing in (path, "/clauses/1/revoke", f"/rejected/{'0' * 64}/dismiss"):
        assert client.send("GET", changing, body).status == 405
    for showing in ("/", "/overview", f"/actions/{action.id}"):
        assert client.send("GET", showing).status == 200
    assert contents(store) == before


def test_the_link_opens_a_page_that_no_other_site_may_frame(client):
    response = client.send("GET", f"/?token={client.token}", Origin=None, **{TOKEN: None})
    assert (response.status, response.headers["Set-Cookie"]) == (200, None)
    assert response.headers["Content-Security-Policy"] == "frame-ancestors 'none'"


def test_a_stale_or_malformed_decision_is_refused_with_its_cause(client, store, action):
    path, body = settling(action)
    deciding.settle(store, action.id, action.open_flags[1].key, "desk 2")
    before, current = contents(store), {"version": store.get(action.id).version}
    wrong_value = {"kind": "correct", "field": "effective_date", "value": "31 June 2027"} | current
    refusals = [
        (path, body, 409, "has changed"),
        (path, body | {"version": None}, 400, "version"),
        (path, body | {"kind": "accept"}, 400, "malformed"),
        (path, None, 400, "malformed"),
        (path, body | current | {"key": "none"}, 422, "no open finding"),
        (path, wrong_value, 422, "no such day"),
        ("/actions/ca-unknown/decisions", body, 404, "no action"),
        ("/clauses/7/revoke", {"note": ""}, 422, "no clause"),
    ]
    for target, sent, status, cause in refusals:
        response = client.send("POST", target, sent)
        assert (response.status, cause in response.text) == (status, True), response.text
    assert contents(store) == before


def test_the_overview_sends_only_what_has_changed(client, store, action):
    first = client.read("/overview")
    assert [entry["id"] for entry in first["actions"]] == [action.id]
    assert client.read(f"/overview?since={first['revision']}")["actions"] == []
    add(store, MISTYPED)
    later = client.read(f"/overview?since={first['revision']}")
    assert [entry["company"] for entry in later["actions"]] == ["Talwerk AG"]


def test_it_is_read_while_another_program_holds_the_write_lock(client, store, action):
    with transaction(store.db):
        store.db.execute("DELETE FROM refusal")
        assert client.read(f"/actions/{action.id}")["entry"]["flagged"]
        assert len(client.read("/overview")["actions"]) == 1


def test_decisions_and_a_running_ingest_both_end_in_the_store(client, store, db, tmp_path):
    [action] = add(store, PLAIN | {"findings": unread(20)})
    (tmp_path / "downloads").mkdir()
    for seed in range(30):
        text = circular(seed, f"Werk{seed:03} AG", "2027-04-12", "2027-04-30").text()
        (tmp_path / "downloads" / f"{seed}.txt").write_text(text, "utf-8")
    with caparse("ingest", tmp_path / "downloads", "--db", db, "--jobs", "1") as ingest:
        while action.open_flags:
            assert client.send("POST", *settling(action)).status == 200
            action = store.get(action.id)
            with suppress(subprocess.TimeoutExpired):  # spreads the decisions over the ingest
                ingest.wait(0.1)
        _, messages = ingest.communicate()
    assert ingest.returncode in (0, 1), messages
    assert (action.status, len(client.read("/overview")["actions"])) == ("accepted", 31)


def caparse(*arguments):
    command = [sys.executable, "-m", "caparse", *arguments]
    return subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True)


def test_the_command_listens_on_loopback_only_and_ends_tidily(client, db, store, action):
    with caparse("review", "--db", db, "--by", "desk 7") as server:
        try:
            own = Client(server.stdout.readline().strip())
            listening = [it.laddr for it in psutil.Process(server.pid).net_connections() if not it.raddr]
            assert listening == [("127.0.0.1", own.port)]
            assert own.token != client.token
            assert own.send("POST", *settling(action)).status == 200
        finally:
            server.send_signal(signal.SIGTERM)
        _, messages = server.communicate()
    assert (server.returncode, "Traceback" in messages) == (0, False)
    assert store.get(action.id).decisions[0].by == "desk 7"


def test_a_port_in_use_or_a_missing_store_is_one_clear_line(db, tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        result = CliRunner().invoke(app, ["review", "--db", str(db), "--port", str(taken.getsockname()[1])])
    assert (result.exit_code, "already in use" in result.stderr) == (2, True)
    result = CliRunner().invoke(app, ["review", "--db", str(tmp_path / "none.db")])
    assert (result.exit_code, "there is no store" in result.stderr) == (2, True)
