"""The built site in a real browser, under a path of its own and cut off from every other host."""

import json
import os
import re
import runpy
from contextlib import contextmanager
from threading import Thread
from urllib.parse import unquote, urlsplit

import build
import portalocker
import pytest
from helpers import NASTY, ROOT, python
from playwright.sync_api import expect

import swarmlab
from swarmlab.record.history import recording_of

PROGRAM = ROOT / "docs/web/programs/lab.py"
TO_ZERO = "minimize(lambda x: x @ x, [(-5, 5)] * 2, observers=[history], seed=0)"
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
        context, trouble = browser.new_context(reduced_motion="reduce"), []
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


def write(page, code):
    page.locator(".cm-content").first.focus()
    page.keyboard.press("ControlOrMeta+a")
    page.keyboard.insert_text(code)


@contextmanager
def running(page, ending="done"):
    page.evaluate("delete document.body.dataset.state")
    yield
    page.wait_for_selector("body[data-state=done], body[data-state=failed]")
    assert page.get_attribute("body", "data-state") == ending, page.inner_text("#error")


def run(page, code, ending="done"):
    write(page, code)
    with running(page, ending):
        page.click("#run")


def natively(code, tmp_path):
    (tmp_path / "program.py").write_text(code, encoding="utf-8")
    return runpy.run_path(str(tmp_path / "program.py"))


def test_the_lab_runs_the_real_thing(visit, tmp_path):
    page, code = visit("lab/"), PROGRAM.read_text(encoding="utf-8")
    expect(page.locator("#map .particle")).to_have_count(24)
    page.wait_for_selector("body[data-state=done]")

    marked = page.get_attribute("#setting", "cx")
    for name, value in ("w", "0.4"), ("size", "9"):
        with running(page):
            page.fill(f"[name={name}]", value)
    with running(page):
        page.select_option("[name=landscape]", "bowl")
    code = code.replace("0.72", "0.4").replace("24", "9")
    code = code.replace("rastrigin.shifted([2, -1])", "sphere.shifted([30, -20])")
    native = natively(code, tmp_path)
    assert page.inner_text("#output").split() == ["best", "cost", repr(native["result"].best_cost)]
    assert page.locator("#map .particle").count() == 9
    assert page.get_attribute("#setting", "cx") != marked and "w=0.4" in page.inner_text("#verdict")
    with page.expect_download() as download:
        page.click("#download")
    history = swarmlab.History.load(download.value.path())
    assert history[-1].particles == native["history"][-1].particles
    assert recording_of(history).landscapes

    run(page, code.replace('# "wind"', repr(NASTY)).replace("print(", f"print({NASTY!r}, "))
    page.fill("#time", "2")
    page.locator("#map .particle").nth(3).click(force=True)
    expect(page.locator("#move .label").nth(-1)).to_be_attached()
    assert NASTY in page.locator("#move .label").all_text_contents()
    assert NASTY in page.inner_text("#equation") and NASTY in page.inner_text("#output")
    assert not page.locator("img").count()

    run(page, code.replace("landscape(x)", "x[2]"), "failed")
    assert page.inner_text("#error").startswith("Line 14: IndexError")
    assert page.inner_text(".fault").strip() == "return x[2]"
    assert "earlier program" in page.inner_text("#verdict")
    run(page, code[: code.index("result =")] + TO_ZERO)
    assert "NaN" not in page.get_attribute("#chart .curve", "points")
    for mistake, told in ("x = (", "Line 1: SyntaxError"), ("x = 1", "History"):
        run(page, mistake, "failed")
        assert told in page.inner_text("#error")


def test_an_endless_loop_is_stopped_and_edits_and_links_are_safe(visit):
    page = visit("lab/#w=0.31&walls=import+os&size=1e9&topology=ring")
    expect(page.locator(".cm-content")).to_contain_text("w = 0.31")
    assert re.search(r"size = 24.*Ring\(\).*Reflect", page.text_content(".cm-content"))
    page.click("#share")
    assert "w=0.31" in page.input_value("#link") and "code" not in page.input_value("#link")

    write(page, "while True:\n    print('round')")
    page.click("#run")
    expect(page.locator("#output")).to_contain_text("The rest is left out")
    with running(page, "failed"):
        page.click("#stop")
    assert page.inner_text("#error") == "Stopped."
    page.click("#run")
    expect(page.locator("#output")).to_contain_text("round")
    with running(page):
        page.click("#reset")
    page.click("#restore")
    expect(page.locator("#message")).to_contain_text("Your edits are back")
    page.reload()
    expect(page.locator("#message")).to_contain_text("Your edits are back")
    page.focus(".cm-content")
    page.keyboard.press("Escape")
    for key in "Shift+Tab", "Tab", "Tab":
        page.keyboard.press(key)
    assert page.text_content(".cm-content").startswith("while") and not page.is_visible(
        ".cm-focused"
    )

    foreign = PROGRAM.read_text(encoding="utf-8") + "print('a stranger')"
    write(page, foreign)
    page.click("#share")
    link = "lab/#" + urlsplit(page.input_value("#link")).fragment
    write(page, "print('my own')")
    visit(link[:-20])
    expect(page.locator("#cut")).to_be_visible()
    visit(link)
    expect(page.locator("#cut")).to_be_hidden()
    expect(page.locator("#warning")).to_be_visible()
    page.fill("[name=w]", "0.5")
    assert page.get_attribute("body", "data-state") is None
    assert "stranger" not in page.evaluate("JSON.stringify(localStorage)")
    assert page.is_visible("#restore")
    with running(page):
        page.click("#run")
    assert "a stranger" in page.inner_text("#output")


def test_a_lesson_has_equations_a_live_panel_and_marked_exercises(visit):
    page = visit("tutorials/04-stability.html")
    expect(page.locator(".katex").first).to_be_visible()
    expect(page.locator(".answer img")).to_be_hidden()
    page.get_by_text("Show what happens").first.click()
    expect(page.locator(".answer img")).to_be_visible()
    panel = page.locator("[data-panel]").first
    expect(panel.locator("#status")).to_contain_text("iteration")
    panel.locator("[name=w]").fill("1.1")
    expect(panel).to_contain_text("unstable")

    solution = (ROOT / "tutorials/solutions/lesson04.py").read_text(encoding="utf-8")
    write(page, solution.replace("max(v, -vmax)", "v"))
    page.click("text=Mark my work")
    expect(page.locator(".marks .wrong")).to_contain_text("The limit holds in both directions.")
    write(page, solution)
    page.click("text=Mark my work")
    expect(page.locator(".marks .right")).to_have_count(solution.count("\ndef "))
    write(page, "while True: pass")
    expect(page.locator(".marks.old .right").first).to_be_visible()
    page.click("text=Mark my work")
    panel.locator("[name=w]").fill("0.5")
    panel.get_by_role("button", name="Stop").click()
    expect(page.locator(".marks .wrong")).to_contain_text("Stopped.")
    page.set_viewport_size({"width": 360, "height": 700})
    page.wait_for_function("document.documentElement.scrollWidth <= 360")


def test_a_home_made_swarm_flies_and_starting_again_loses_nothing(visit):
    page = visit("tutorials/build-it.html")
    last = page.locator("[data-exercise]").last
    solution = (ROOT / "tutorials/solutions/myswarm.py").read_text(encoding="utf-8")
    write(page, solution.replace('"inertia":', '"wind": Vector([0.1, 0]), "inertia":'))
    last.get_by_text("Start all steps again").click()
    write(page, "a second try")
    last.get_by_text("Start all steps again").click()
    page.reload()
    last.get_by_text("Back to my earlier work").click()
    expect(last.locator(".cm-content")).to_have_text("a second try")
    last.get_by_text("Back to my earlier work").click()
    last.get_by_role("button", name="Fly").click()
    last.locator("#time").fill("2")
    last.locator("#field").press("ArrowDown")
    expect(last.locator("#equation")).to_contain_text("wind")


def test_two_tabs_do_not_cost_each_other_their_work(visit):
    one = visit("tutorials/build-it.html", python=False)
    two = one.context.new_page()
    two.goto(one.url)
    write(one, "an hour of work")
    expect(two.locator(".cm-content").last).to_have_text("an hour of work")

    two.goto(visit("lab/").url)
    write(one, "this = 1")
    write(two, "that = 2")
    one.reload()
    expect(one.locator(".cm-content")).to_have_text("this = 1")


def test_the_text_may_shrink_while_an_editor_scrolls_to_its_step(visit):
    page = visit("tutorials/build-it.html", python=False)
    last = page.locator("[data-exercise]").last
    write(page, (ROOT / "tutorials/solutions/myswarm.py").read_text(encoding="utf-8"))
    last.get_by_text("Start all steps again").evaluate(
        """async (again) => {
            again.scrollIntoView({ behavior: "instant", block: "end" });
            await new Promise((seen) => new IntersectionObserver(seen).observe(again));
            again.click();
            await new Promise((done) => requestAnimationFrame(() => setTimeout(done, 200)));
        }"""
    )
    expect(last.locator(".cm-line", has_text="Step 6")).to_be_in_viewport()


def test_every_solution_passes_in_the_browser(visit):
    page = visit("search.html?q=constriction")
    expect(page.locator("#search-results")).to_contain_text("swarmlab.Constriction")
    solutions = {
        path.stem: path.read_text(encoding="utf-8")
        for path in (ROOT / "tutorials/solutions").glob("*.py")
    }
    replies = page.evaluate(
        """async (solutions) => {
            const worker = new Worker("lab/worker.js", { type: "module" }), replies = [];
            for (const pair of Object.entries(solutions)) {
                worker.postMessage({ id: 1, request: JSON.stringify(["mark", pair]) });
                replies.push(await new Promise((done) => {
                    worker.onmessage = ({ data }) => data.reply && done(data.reply);
                }));
            }
            return replies;
        }""",
        solutions,
    )
    for reply in map(json.loads, replies):
        assert {mark["trouble"] for mark in reply.get("value", ())} == {""}, reply


def test_every_link_stays_inside_and_leads_somewhere(folder):
    pages = list(folder.rglob("*.html"))
    assert sum("data-exercise" in p.read_text(encoding="utf-8") for p in pages) == len(
        list((ROOT / "tutorials/solutions").glob("*.py"))
    )
    for page in pages:
        text = re.sub(r"(?s)(<script[^>]*>).*?</script>", r"\1", page.read_text(encoding="utf-8"))
        for tag, address in re.findall(r'<(a|link|script|img)\b[^>]*?(?:href|src)="([^"]+)', text):
            if (parts := urlsplit(address)).scheme:
                assert tag == "a" or parts.scheme == "data", (page, address)
            else:
                target = (page.parent / unquote(parts.path)).resolve()
                assert target.exists() and target.is_relative_to(folder), (page, address)


def test_the_build_names_no_registry_and_spares_other_files(tmp_path):
    assert '"resolved"' not in (ROOT / "docs/web/package-lock.json").read_text(encoding="utf-8")
    (tmp_path / "thesis.tex").touch()
    assert "would be lost" in python(ROOT / "docs/build.py", "--out", tmp_path).stderr
