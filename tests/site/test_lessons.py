"""The cells, predictions and panels of the lessons, in a real browser."""

import os
import re

import pages
import pytest
from helpers import Scripted, write_code
from playwright.sync_api import expect

import swarmlab
from swarmlab import stability

# Running all the lessons takes several minutes. SWARMLAB_ALL_LESSONS=1 does that.
SAMPLE = ("01", "02", "07", "12-", "18", "build-it")
LESSONS = [
    lesson
    for lesson in pages.LESSONS
    if os.environ.get("SWARMLAB_ALL_LESSONS") or lesson.name.startswith(SAMPLE)
]


def run(cell):
    cell.get_by_role("button", name="Run", exact=True).click()
    cell.locator(".result:is([data-state=done], [data-state=failed])").wait_for(state="attached")
    return cell.locator(".result .output").text_content()


@pytest.mark.parametrize("lesson", LESSONS, ids=lambda lesson: lesson.stem)
def test_every_cell_prints_its_stored_output(lesson, visit):
    page = visit(f"tutorials/{lesson.stem}.html")
    marks = re.findall(r"(<!-- needs SciPy -->\s+)?```python", lesson.read_text(encoding="utf-8"))
    expect(page.locator("[data-cell] .cm-editor")).to_have_count(len(marks))
    for skip in page.get_by_text("Skip the question").all():
        skip.click()
    # From last to first, so that no cell can profit from the one before it.
    for cell, needs_scipy in reversed(list(zip(page.locator("[data-cell]").all(), marks))):
        printed = run(cell)
        assert cell.locator(".result .error").text_content() == ""
        if not needs_scipy:
            assert (
                printed.strip() == "".join(cell.locator(".stored pre").all_text_contents()).strip()
            )
        if cell.locator(".stored img").count():
            assert cell.locator(".result :is(svg, .notice)").count()
        assert not cell.locator(".stored").is_visible()
    overflowing = "(all) => all.filter((each) => each.scrollWidth > each.clientWidth + 1).length"
    assert page.locator(".cm-scroller, article pre").evaluate_all(overflowing) == 0
    page.set_viewport_size({"width": 360, "height": 700})
    page.wait_for_function("document.documentElement.scrollWidth <= 360")


def test_a_cell_can_be_edited_stopped_and_reset(visit):
    page = visit("tutorials/03-three-forces.html")
    cells = page.locator("[data-cell]")
    second, third = cells.nth(1), cells.nth(2)
    original = third.locator(".cm-content").inner_text()

    write_code(third, "print(len(history))\nplot.force_sizes(history)\nplot.surface(history)")
    expect(third).to_contain_text("The code has changed since")
    page.reload()
    assert run(third) == "31\n"
    expect(third.locator(".legend")).to_contain_text("cognitive")
    expect(third).to_contain_text("cannot draw plot.surface")
    assert third.locator("img:visible").count() == 0

    write_code(second, "x = 1\nhistory = 1 / 0")
    expect(third).to_contain_text("Code above this cell has changed")
    run(third)
    expect(third.locator(".error")).to_contain_text("in cell 2 above.\nLine 2: ZeroDivisionError")
    expect(second.locator(".fault")).to_contain_text("1 / 0")

    second.get_by_role("button", name="Reset").click()
    write_code(third, "print('looping')\nwhile True: pass")
    page.keyboard.press("ControlOrMeta+Enter")
    expect(third.locator(".result .output")).to_have_text("looping")
    third.get_by_role("button", name="Stop").click()
    expect(third.locator(".error")).to_have_text("Stopped.")
    third.get_by_role("button", name="Reset").click()
    assert third.locator(".cm-content").inner_text() == original
    expect(third.locator(".stored img")).to_be_visible()
    third.get_by_role("button", name="Back to my edits").click()
    expect(third.locator(".cm-content")).to_contain_text("looping")


def test_a_prediction_takes_an_answer_before_it_shows_the_result(visit):
    page = visit("tutorials/03-three-forces.html", python=False)
    expect(page.locator(".katex").first).to_be_visible()
    numbers, choice = page.locator(".prediction").all()
    numbers.get_by_role("button", name="Run", exact=True).click()
    expect(numbers).to_contain_text("Answer or skip this question first")
    numbers.get_by_text("Check my answer").click()
    expect(numbers).to_contain_text("Type a number first")
    expect(numbers.locator(".stored")).to_be_hidden()
    for field, text in zip(numbers.locator("form input").all(), ["4/2", " 1,0"]):
        field.fill(text)
    page.keyboard.press("Enter")
    expect(numbers).to_contain_text("That is right.")
    expect(numbers.locator(".stored")).to_be_visible()

    expect(choice.locator(".explanation")).to_be_hidden()
    choice.get_by_label("Without the inertia.").check()
    choice.get_by_text("Check my answer").click()
    page.reload()
    expect(choice).to_contain_text("Not this time.")
    expect(choice.locator(".explanation")).to_be_visible()


def test_a_panel_agrees_with_its_lesson_and_opens_in_the_lab(visit):
    page = visit("tutorials/04-stability.html")
    panel = page.locator("[data-panel]")
    table = page.locator(".stored pre").first.text_content()

    def agrees_with_the_table(w):
        expect(panel.locator("[data-seeds='11'] .summary")).to_contain_text("Median of 11 runs")
        median = re.search(r"runs: (\S+)\. ", panel.locator(".summary").inner_text())[1]
        return re.search(rf"w = {w} +{re.escape(f'{float(median):.0e}')} ", table)

    assert agrees_with_the_table("0.7")
    axis = panel.locator(".chart text").all_text_contents()
    panel.locator("[name=w]").fill("1")
    expect(panel.locator(".summary")).to_contain_text("The previous median was")
    assert agrees_with_the_table("1.0")
    assert panel.locator(".chart text").all_text_contents() == axis
    assert panel.locator(".chart .earlier").count() == 1

    scene = panel.locator("#map text").all_text_contents()
    panel.get_by_text("Open this in the lab").click()
    page.wait_for_selector("body[data-state=done]")
    assert not page.is_visible("#warning") and page.input_value("[name=w]") == "1"
    assert page.locator("#map text").all_text_contents() == scene
    assert page.locator(".control:visible").count() == 4


def drag_with_a_finger(handle, across, down):
    handle.scroll_into_view_if_needed()
    box = handle.bounding_box()
    start = {"x": box["x"] + box["width"] / 2, "y": box["y"] + box["height"] / 2}
    end = {"x": start["x"] + across, "y": start["y"] + down}
    session = handle.page.context.new_cdp_session(handle.page)
    for kind, points in ("touchStart", [start]), ("touchMove", [end]), ("touchEnd", []):
        session.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})


def test_the_dragged_forces_are_those_of_the_library(visit):
    page = visit("tutorials/03-three-forces.html", python=False)
    panel = page.locator("[data-forces]")
    cloud = panel.locator(".cloud").get_attribute("d")
    drag_with_a_finger(panel.locator(".handle[data-name=g]"), -60, 40)
    expect(panel.locator(".cloud")).not_to_have_attribute("d", cloud)
    panel.locator(".handle[data-name=x]").press("ArrowRight")
    panel.locator(".handle[data-name=v]").press("ArrowDown")
    panel.locator(".handle[data-name=p]").drag_to(panel.locator(".picture"))
    panel.locator("[name=w]").fill("0.8")

    rows = re.findall(r"(\w[\w ]*?) *= \((\S+), (\S+)\)", panel.locator("pre").inner_text())
    shown = {name: swarmlab.Vector([float(a), float(b)]) for name, a, b in rows}
    assert (shown["x"], shown["v"]) == ((4.5, 2), (2, 1.5))
    assert shown["g"][0] < -1 and shown["p"] != (2, 4)
    particle = swarmlab.Particle(shown["x"], shown["v"], best_position=shown["p"])
    rng = Scripted([r for pair in zip(shown["r1"], shown["r2"]) for r in pair])
    swarm = swarmlab.Swarm([particle], swarmlab.functions.sphere.problem(), rng)
    context = swarmlab.Context(shown["g"], [0], swarm, None, [], 0.0)
    for name, force in swarmlab.Inertia(0.8, 1, 2).forces(particle, context).items():
        assert list(shown[name]) == pytest.approx(list(force), abs=0.006)


def test_the_dragged_stability_map_is_that_of_the_library(visit):
    page = visit("tutorials/04-stability.html", python=False)
    panel = page.locator("[data-stability]")
    handle = panel.locator(".handle")
    drag_with_a_finger(handle, -40, 0)
    expect(panel.locator("[role=status]")).not_to_contain_text("w = 0.7 ")
    regions = set()
    for key in ["ArrowUp"] * 16 + ["ArrowRight"] * 14 + ["ArrowDown"] * 20 + ["ArrowLeft"] * 8:
        handle.press(key)
        text = panel.locator("[role=status]").inner_text()
        w, total, region = re.match(
            r"w = (\S+) and c1 \+ c2 = (\S+)\. This is (\w+)", text
        ).groups()
        assert region == stability.classify(float(w), float(total) / 2, float(total) / 2).region
        regions.add(region)
    assert len(regions) == 3
