import functools
import os
import threading
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from urllib.parse import urlparse
from urllib.request import url2pathname

import pytest
from built_book import HTML
from playwright.sync_api import sync_playwright

from _ext.pdf.browser import find_browser


def exists(url):
    """Browsers refuse to preload fonts from file://, and then load them in the ordinary way."""
    return Path(url2pathname(urlparse(url).path)).exists()


def unavailable(reason):
    (pytest.fail if os.environ.get("CI") == "true" else pytest.skip)(reason)


@pytest.fixture(scope="session", autouse=True)
def built():
    if not (HTML / "index.html").exists():
        unavailable("the book is not built; run `make book`")


@pytest.fixture(scope="session")
def browser_path():
    try:
        return find_browser()
    except FileNotFoundError as error:
        unavailable(str(error))


@pytest.fixture(scope="session")
def browser(browser_path):
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=browser_path)


@pytest.fixture
def open_page(browser):
    """Opens a page from file:// with the network off, and fails on any request or script error."""
    contexts, trouble = [], []

    def open_page(name, width=1280, **options):
        contexts.append(
            browser.new_context(viewport={"width": width, "height": 800}, offline=True, **options)
        )
        page = contexts[-1].new_page()
        page.on("request", lambda r: r.url.startswith(("file:", "data:")) or trouble.append(r.url))
        page.on("requestfailed", lambda r: exists(r.url) or trouble.append(r.url[:200]))
        page.on("pageerror", lambda error: trouble.append(str(error)))
        page.goto((HTML / f"{name}.html").as_uri())
        if options.get("java_script_enabled", True):
            page.evaluate("async () => { await window.MathJax?.startup?.promise }")
        return page

    yield open_page
    for context in contexts:
        context.close()
    assert not trouble


@pytest.fixture
def host():
    """The built book's address on a server that has it in a sub-folder."""
    handler = functools.partial(SimpleHTTPRequestHandler, directory=HTML.parent)
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever).start()
        yield f"http://127.0.0.1:{server.server_port}/{HTML.name}/"
        server.shutdown()
