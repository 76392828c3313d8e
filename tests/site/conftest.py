"""The built site in a real browser, under a path of its own and cut off from every other host."""

import os
from threading import Thread

import build
import portalocker
import pytest
from playwright.sync_api import expect

expect.set_options(timeout=90_000)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    shared = tmp_path_factory.getbasetemp()
    shared = shared.parent if "PYTEST_XDIST_WORKER" in os.environ else shared
    site = shared / "host/any/path"
    with portalocker.Lock(shared / "site.lock", timeout=900):  # built once, for all the workers
        if not site.exists():
            build.build(site)
    return site


@pytest.fixture
def visit(folder, browser):
    with build.server(folder.parents[1], 0) as server:
        Thread(target=server.serve_forever, daemon=True).start()
        home = f"http://127.0.0.1:{server.server_port}/any/path/"
        # Reduced motion keeps the swarm still, and the machine free for Python.
        laptop = {"width": 1366, "height": 768}
        context = browser.new_context(reduced_motion="reduce", viewport=laptop, has_touch=True)
        trouble = []
        context.set_default_timeout(90_000)
        context.route(lambda url: not url.startswith(home), lambda route: route.abort())
        context.on("request", lambda r: r.url.startswith((home, "blob:")) or trouble.append(r.url))
        context.on("response", lambda r: r.status < 400 or trouble.append(r.url))
        context.on("weberror", lambda error: trouble.append(error.error))
        context.on("dialog", lambda dialog: trouble.append(dialog.message))
        page = context.new_page()

        def visit(path, python=True):
            if not python:  # Starting Python takes seconds, and some tests never use it.
                context.route(
                    "**/worker.js", lambda route: route.fulfill(content_type="text/javascript")
                )
            page.goto(home + path)
            return page

        yield visit
        context.close()
        server.shutdown()
    assert not trouble
