import pytest

from caparse.review.page import write_page
from caparse.store import Store
from tests.support.browser import CHROMIUM, chromium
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
    with Store.open(db) as store:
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
def open_file(browser):
    """Opens a page offline. Any script error or request fails the test."""
    context = browser.new_context(
        viewport={"width": 1400, "height": 900},
        offline=True,
        permissions=["clipboard-read", "clipboard-write"],
    )
    context.set_default_timeout(15_000)
    faults = []

    def opened(out):
        page = context.new_page()
        page.on("pageerror", lambda error: faults.append(error))
        page.on("console", lambda message: message.type == "error" and faults.append(message.text))
        page.on("request", lambda it: it.url.startswith((out.as_uri(), "data:")) or faults.append(it.url))
        page.goto(out.as_uri())
        return page

    yield opened
    context.close()
    assert faults == []
