from math import log10, nan

import pytest
from helpers import NASTY, bowl, record, sphere
from playwright.sync_api import expect

from swarmlab import Problem, Ring, functions, plot, presets


@pytest.fixture
def show(browser, tmp_path):
    page, trouble = browser.new_page(viewport={"width": 1100, "height": 800}), []
    page.on("pageerror", lambda error: trouble.append(error))
    page.on("console", lambda message: message.type == "error" and trouble.append(message.text))
    page.on("dialog", lambda dialog: trouble.append(dialog.message))
    page.on(
        "request", lambda r: r.url.startswith(("file:", "data:", "blob:")) or trouble.append(r.url)
    )

    def show(history):
        plot.replay(history, tmp_path / "run.html")
        page.goto((tmp_path / "run.html").as_uri())
        page.wait_for_selector("[data-ready]")
        return page

    yield show
    page.close()
    assert not trouble


def test_stepping_scrubbing_and_playing(show, plain_run):
    page = show(plain_run)

    def click_chart(iteration):
        area = page.locator("#chart > svg")
        left, width = (float(area.get_attribute(name)) for name in ("x", "width"))
        page.click("#chart", position={"x": left + width * iteration / 15, "y": 60})

    for action, iteration in [
        (lambda: page.click("#forward"), 1),
        (lambda: page.keyboard.press("ArrowRight"), 2),
        (lambda: page.keyboard.press("End"), 15),
        (lambda: page.keyboard.press("ArrowLeft"), 14),
        (lambda: page.fill("#time", "5"), 5),
        (lambda: click_chart(11), 11),
        (lambda: click_chart(0), 0),
    ]:
        action()
        expect(page.locator("#status")).to_contain_text(f"iteration {iteration},")
    assert page.get_attribute("#cursor", "x1") == "0"
    page.fill("#time", "12")
    page.keyboard.press(" ")
    expect(page.locator("#status")).to_contain_text("iteration 15,", timeout=30_000)
    expect(page.locator("#play")).to_have_text("Play")
    assert float(page.get_attribute("#cursor", "x1")) > 300


def test_clicking_a_particle_shows_its_recorded_move(show):
    history = record(topology=Ring())
    page = show(history)
    page.fill("#time", "2")
    page.locator("#map .particle").nth(4).click(force=True)
    assert history.explain(4, 2) in page.inner_text("#equation")
    assert "3, 4, 5" in page.inner_text("#informants")
    assert (
        page.locator("#map .informant").count(),
        page.locator("#map .personal-best").count(),
    ) == (2, 1)
    scale = float(page.get_attribute("#map > svg", "width")) / 20
    social = page.locator("#map .arrow[data-name=social]")
    x1, x2 = (float(social.get_attribute(end)) for end in ("x1", "x2"))
    assert (x2 - x1) / scale == pytest.approx(history[2].particles[4].forces["social"][0], rel=1e-4)


def test_the_view_can_follow_the_swarm(show):
    page = show(record(iterations=40))
    page.keyboard.press("End")

    def spread():
        spots = page.eval_on_selector_all(
            "#map .particle", "all => all.map(c => [c.cx, c.cy].map(v => v.baseVal.value))"
        )
        return max(max(values) - min(values) for values in zip(*spots))

    assert spread() < 5
    page.keyboard.press("f")
    assert spread() > 300


def test_switching_between_odd_runs_on_a_phone_with_labels_as_text(show):
    runs = {
        NASTY: record(bowl(name=NASTY)),
        "1-D": record(bowl(1, lambda x: nan if x[0] < 0 else sphere(x))),
        "6-D": record(bowl(6), 20, presets.recommended, every=5),
        "undefined": record(bowl(objective=lambda x: nan), particles=1),
    }
    page = show(runs)
    page.set_viewport_size({"width": 360, "height": 700})
    assert page.inner_text("#title") == NASTY
    for key in ("End", "ArrowDown", "f"):
        page.keyboard.press(key)
    for label in runs:
        assert page.inner_text("#run-label") == label
        assert "Particle 0, iteration 15" in page.inner_text("#equation")
        assert page.evaluate("document.documentElement.scrollWidth") <= 360
        page.keyboard.press("]")


def test_it_runs_inside_a_notebooks_frame(browser, plain_run):
    page = browser.new_page()
    page.set_content(plot.replay(plain_run)._repr_html_())
    expect(page.frame_locator("iframe").locator("#status")).to_contain_text(
        "iteration 0,", timeout=30_000
    )


def test_its_size():
    assert (
        len(plot.replay(record(iterations=100, preset=presets.textbook, particles=30)).html) < 2e6
    )


def test_on_a_phone_the_forces_are_in_view_whatever_the_scales(show):
    problem = Problem(lambda x: log10(x[0] * x[1]) ** 2, [(1e3, 1e6), (1e-12, 1e-7)])
    page = show(record(problem, preset=presets.textbook))
    page.set_viewport_size({"width": 360, "height": 700})
    for key in ("ArrowRight", "ArrowDown"):
        page.keyboard.press(key)
    box = page.locator("#move").bounding_box()
    assert box["y"] + box["height"] <= 700
    arrow = page.locator("#move .arrow[data-name=inertia]")
    assert abs(float(arrow.get_attribute("y1")) - float(arrow.get_attribute("y2"))) > 2


def test_it_moves_smoothly_follows_the_theme_and_speaks(show, plain_run):
    page = show(plain_run)
    page.keyboard.press(" ")
    places = page.evaluate(
        """async () => {
            const map = document.querySelector("#viewer").shadowRoot, seen = {};
            while (!map.querySelector("#status").textContent.startsWith("iteration 9")) {
                const pictures = (seen[map.querySelector("#time").value] ??= new Set());
                pictures.add(map.querySelector("#map").innerHTML);
                await new Promise(requestAnimationFrame);
            }
            return Object.values(seen).map((pictures) => pictures.size);
        }"""
    )
    assert max(places) > 1
    page.keyboard.press("ArrowDown")
    page.fill("#time", "3")
    expect(page.locator("#spoken")).to_contain_text("Particle 0, iteration 3:")
    assert f"cost {plain_run[3].particles[0].cost:.6g}" in page.text_content("#spoken")

    def brightness():
        return page.eval_on_selector(
            "#ground", "c => c.getContext('2d').getImageData(9, 9, 1, 1).data[1]"
        )

    light = brightness()
    page.emulate_media(color_scheme="dark")
    expect(page.locator("#root")).to_have_class("choosing dark")
    assert brightness() < 110 < light


def test_a_front_is_shown_among_its_costs(show):
    history = record(functions.tnk.problem(), 5, presets.recommended)
    page = show(history)
    page.keyboard.press("End")
    assert page.locator("#chart circle").count() == len(history.front()) > 1
    assert "infeasible" in page.inner_text("#key")
