from contextlib import ExitStack

import pytest
from playwright.sync_api import expect

from caparse.review.page import write_page
from caparse.review.server import serving
from caparse.store import StoreConnection
from tests.support.browser import CHROMIUM, LAPTOP, chromium
from tests.support.sample_store import TODAY, ingest, write_downloads


@pytest.fixture(scope="session")
def sample_db(tmp_path_factory):
    folder = tmp_path_factory.mktemp("morning")
    write_downloads(folder / "downloads")
    return ingest(folder)


@pytest.fixture(scope="package")
def browser():
    if CHROMIUM is None:
        pytest.skip("chromium is not on the PATH")
    with chromium() as launched:
        yield launched


def written(db, out, image_bytes=10**7):
    with StoreConnection.open(db) as store:
        write_page(store, out, db=db, today=TODAY, image_bytes=image_bytes)
    return out


@pytest.fixture(scope="session")
def sample_page(sample_db):
    return written(sample_db, sample_db.with_name("review.html"))


@pytest.fixture
def page(open_file, sample_page):
    return open_file(sample_page)


@pytest.fixture
def open_page(open_file, tmp_path):
    return lambda db, **limits: open_file(written(db, tmp_path / "review.html", **limits))


@pytest.fixture
def open_file(open_link):
    return lambda out: open_link(out.as_uri(), offline=True)


@pytest.fixture
def open_link(browser):
    """Opens a page on a laptop's screen. A script error, or a request to anywhere else, fails the test."""
    context = browser.new_context(viewport=LAPTOP, permissions=["clipboard-read", "clipboard-write"])
    context.set_default_timeout(30_000)
    expect.set_options(timeout=30_000)
    faults = []

    def opened(link, offline=False):
        def logged(message):  # The server's refusals are logged too, and the tests look at those.
            if message.type == "error" and (offline or "Failed to load resource" not in message.text):
                faults.append(message.text)

        own = (link.partition("?")[0], "data:")
        context.set_offline(offline)
        page = context.new_page()
        page.on("pageerror", lambda error: faults.append(error))
        page.on("console", logged)
        page.on("request", lambda it: it.url.startswith(own) or faults.append(it.url))
        page.goto(link)
        return page

    yield opened
    context.close()
    assert faults == []


@pytest.fixture
def db(store, tmp_path):
    """The path of the `store` fixture's file."""
    return tmp_path / "store.db"


@pytest.fixture
def serve():
    """Starts a server on a store, and gives its link."""
    with ExitStack() as servers:
        yield lambda db: servers.enter_context(serving(db, "desk 4", today=lambda: TODAY))
