"""The lab, in a real browser."""

import re
import runpy
from contextlib import contextmanager
from urllib.parse import urlsplit

from helpers import NASTY, ROOT, write_code
from playwright.sync_api import expect

import swarmlab
from swarmlab.record.history import recording_of

PROGRAM = ROOT / "docs/web/programs/lab.py"
TO_ZERO = "minimize(lambda x: x @ x, [(-5, 5)] * 2, observers=[history], seed=0)"


@contextmanager
def running(page, ending="done"):
    page.evaluate("delete document.body.dataset.state")
    yield
    page.wait_for_selector("body[data-state=done], body[data-state=failed]")
    assert page.get_attribute("body", "data-state") == ending, page.inner_text("#error")


def run(page, code, ending="done"):
    write_code(page, code)
    with running(page, ending):
        page.click("#run")


def natively(code, tmp_path):
    (tmp_path / "program.py").write_text(code, encoding="utf-8")
    return runpy.run_path(str(tmp_path / "program.py"))


def test_the_lab_runs_the_real_thing(visit, tmp_path):
    page, code = visit("lab/"), PROGRAM.read_text(encoding="utf-8")
    expect(page.locator("#map .particle")).to_have_count(24)
    page.wait_for_selector("body[data-state=done]")

    marked = page.get_attribute("#stability .handle", "style")
    for name, value in ("w", "0.4"), ("size", "9"):
        with running(page):
            page.fill(f"[name={name}]", value)
    with running(page):
        page.select_option("[name=landscape]", "bowl")
    code = code.replace("0.72", "0.4").replace("24", "9")
    code = code.replace("rastrigin.shifted([2, -1])", "sphere.shifted([30, -20])")
    native = natively(code, tmp_path)
    assert page.inner_text("#output").split() == [
        "final",
        "best",
        "cost",
        repr(native["result"].best_cost),
    ]
    assert page.locator("#map .particle").count() == 9
    assert page.get_attribute(
        "#stability .handle", "style"
    ) != marked and "w=0.4" in page.inner_text("#verdict")
    with page.expect_download() as download:
        page.click("#download")
    history = swarmlab.History.load(download.value.path())
    assert history[-1].particles == native["history"][-1].particles
    assert recording_of(history).landscapes

    with running(page):
        page.locator("#stability .handle").press("ArrowRight")
    assert "w = 0.45" in page.inner_text(".cm-content")
    cost_axis = page.locator("#chart text").all_text_contents()
    with running(page):
        page.fill("[name=w]", "1")
    assert page.locator("#chart .earlier").count() == 1
    assert page.locator("#chart text").all_text_contents() == cost_axis

    run(page, code.replace('# "wind"', repr(NASTY)).replace("print(", f"print({NASTY!r}, "))
    page.fill("#time", "2")
    page.locator("#map .particle").nth(3).click(force=True)
    expect(page.locator("#move .label").nth(-1)).to_be_attached()
    assert NASTY in page.locator("#move .label").all_text_contents()
    assert NASTY in page.inner_text("#equation") and NASTY in page.inner_text("#output")
    assert not page.locator("img").count()

    expect(page.locator("#equation")).to_be_in_viewport(ratio=1)
    expect(page.locator("#field")).to_be_in_viewport(ratio=1)
    page.locator("#field").press("Escape")

    run(page, code.replace("landscape(x)", "x[2]"), "failed")
    assert page.inner_text("#error").startswith("Line 14: IndexError")
    assert page.inner_text(".fault").strip() == "return x[2]"
    assert "earlier program" in page.inner_text("#verdict")
    run(page, code[: code.index("result =")] + TO_ZERO)
    assert "NaN" not in page.get_attribute("#chart .curve", "points")
    for mistake, told in ("x = (", "Line 1: SyntaxError"), ("x = [1.5]\nx[0]^2", "x ** 2"):
        run(page, mistake, "failed")
        assert told in page.inner_text("#error")
    run(page, "print(1 + 1)")
    assert (page.inner_text("#output").strip(), page.inner_text("#error")) == ("2", "")


def test_an_endless_loop_is_stopped_and_edits_and_links_are_safe(visit):
    page = visit("lab/#w=0.31&walls=import+os&size=1e9&topology=ring")
    expect(page.locator(".cm-content")).to_contain_text("w = 0.31")
    assert re.search(r"size = 24.*Ring\(\).*Reflect", page.text_content(".cm-content"))
    page.click("#share")
    assert "w=0.31" in page.input_value("#link") and "code" not in page.input_value("#link")

    write_code(page, "while True:\n    print('round')")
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
    write_code(page, foreign)
    page.click("#share")
    link = "lab/#" + urlsplit(page.input_value("#link")).fragment
    write_code(page, "print('my own')")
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
