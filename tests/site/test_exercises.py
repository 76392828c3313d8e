"""Exercises in a real browser: marking, hints, progress and handing in."""

import json
from zipfile import ZipFile

from helpers import ROOT, write_code
from playwright.sync_api import expect


def solution(name):
    return (ROOT / f"tutorials/solutions/{name}.py").read_text(encoding="utf-8")


def test_hints_come_in_stages_and_the_swarm_is_the_students_own(visit):
    page = visit("tutorials/01-birds.html")
    exercise = page.locator("[data-exercise]")
    flight = page.locator("[data-cell]").nth(3)
    write_code(exercise, solution("lesson01").replace("(g - x)", "(x - g)"))
    exercise.get_by_text("Mark my work").click()
    wrong = exercise.locator(".marks .wrong")
    shown = ["It has three terms", "must point towards its goal", "2 * r2 * (g - x)"]
    for stage, offer in enumerate(["Give me a hint", "What is wrong?", "Show the solution"]):
        expect(wrong).to_contain_text(offer)
        assert [text in wrong.inner_text() for text in shown] == [i < stage for i in range(3)]
        wrong.get_by_text(offer).click()
    expect(wrong).to_contain_text(shown[-1])
    expect(flight.locator("#status")).to_contain_text("iteration 30, best")
    wrong_cost = float(flight.locator("#status").inner_text().split()[-1])

    write_code(exercise, solution("lesson01"))
    expect(exercise.locator(".marks.old")).to_be_visible()
    page.keyboard.press("ControlOrMeta+Enter")
    expect(exercise.locator(".marks .right")).to_have_count(3)
    expect(flight.locator("#status")).to_contain_text("best 7.8")
    assert wrong_cost > 0.01 and "model solution" not in flight.inner_text()

    visit("tutorials/README.html")
    expect(page.locator(".progress").first).to_have_text("✓ Finished")
    expect(page.locator(".go-on")).to_contain_text("2. The five classes")


def test_work_is_handed_in_and_loaded_on_another_computer(visit, tmp_path):
    page = visit("tutorials/04-stability.html", python=False)
    write_code(page.locator("[data-exercise]"), "mine = 'é'")
    write_code(page.locator("[data-cell]").first, "edited = 1")
    page.get_by_text("Skip the question").first.click()
    visit("tutorials/README.html")
    expect(page.locator(".progress").nth(3)).to_contain_text("predictions 1 of 2")
    with page.expect_download() as download:
        page.get_by_role("button", name="Download my work").click()
    file = tmp_path / download.value.suggested_filename
    download.value.save_as(file)
    assert ZipFile(file).namelist() == ["lesson04.py", "progress.json"]
    assert ZipFile(file).read("lesson04.py").decode() == "mine = 'é'"

    def load(file, choice=None, outcome="Your work is loaded"):
        visit("tutorials/README.html")
        page.set_input_files("#hand-in input", file)
        if choice:
            expect(page.locator("dialog")).to_contain_text("lesson04.py")
            page.get_by_role("button", name=choice).click()
        expect(page.locator("#hand-in [role=status]")).to_contain_text(outcome)
        visit("tutorials/04-stability.html")
        page.locator("[data-exercise]").scroll_into_view_if_needed()
        return page.locator("[data-exercise] .cm-content").inner_text()

    page.evaluate("localStorage.clear()")
    assert load(ROOT / "tests/data/work-v1.zip") == "mine = 'é'"
    page.evaluate("localStorage.clear()")
    assert load(file) == "mine = 'é'"
    assert page.locator(".cm-content").first.inner_text() == "edited = 1"
    assert page.locator(".answered").count() == 1
    write_code(page.locator("[data-exercise]"), "newer = 2")
    assert load(ROOT / "README.md", outcome="not a zip file") == "newer = 2"
    assert load(file, "Cancel", "Nothing was loaded") == "newer = 2"
    assert load(file, "Keep these") == "newer = 2"
    assert load(file, "Replace them") == "mine = 'é'"
    page.get_by_text("Back to my earlier work").last.click()
    expect(page.locator("[data-exercise] .cm-content")).to_have_text("newer = 2")


def test_a_home_made_swarm_flies_and_starting_again_loses_nothing(visit):
    page = visit("tutorials/build-it.html")
    last = page.locator("[data-exercise]").last
    write_code(
        page, solution("myswarm").replace('"inertia":', '"wind": Vector([0.1, 0]), "inertia":')
    )
    last.get_by_text("Start all steps again").click()
    write_code(page, "a second try")
    last.get_by_text("Start all steps again").click()
    page.reload()
    last.get_by_text("Back to my earlier work").click()
    expect(last.locator(".cm-content")).to_have_text("a second try")
    last.get_by_text("Back to my earlier work").click()
    last.get_by_text("Mark my work").click()
    expect(last.locator(".marks .wrong")).to_be_visible()
    last.locator("#time").fill("2")
    last.locator("#field").press("ArrowDown")
    expect(last.locator("#equation")).to_contain_text("wind")


def test_two_tabs_do_not_cost_each_other_their_work(visit):
    one = visit("tutorials/build-it.html", python=False)
    two = one.context.new_page()
    two.goto(one.url)
    write_code(one, "an hour of work")
    expect(two.locator("[data-exercise] .cm-content").last).to_have_text("an hour of work")

    two.goto(visit("lab/").url)
    write_code(one, "this = 1")
    write_code(two, "that = 2")
    one.reload()
    expect(one.locator(".cm-content")).to_have_text("this = 1")


def test_the_text_may_shrink_while_an_editor_scrolls_to_its_step(visit):
    page = visit("tutorials/build-it.html", python=False)
    last = page.locator("[data-exercise]").last
    write_code(page, solution("myswarm"))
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
    page = visit("index.html")
    solutions = {
        path.stem: path.read_text(encoding="utf-8")
        for path in (ROOT / "tutorials/solutions").glob("*.py")
    }
    solutions["lesson11"] += "\nimport swarmlab\nprint(small_or_large(swarmlab.functions.sphere))"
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
        assert {bool(mark["verdict"]) for mark in reply.get("value", ())} == {False}, reply
