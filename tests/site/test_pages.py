"""The site as a whole: its front page, its search and its links."""

import re
from urllib.parse import unquote, urlsplit

import pytest
from helpers import ROOT, python
from playwright.sync_api import expect


def test_the_front_page_has_a_flying_swarm_and_three_ways_in(visit):
    page = visit("index.html", python=False)
    page.emulate_media(reduced_motion="no-preference")
    page.reload()
    particle = page.locator("#map .particle").first
    expect(particle).not_to_have_attribute("cx", particle.get_attribute("cx"))
    ways = page.locator(".ways b").all_inner_texts()
    assert ways == ["Learn", "Solve a problem", "Teach a class"]


@pytest.mark.parametrize(
    ("words", "lesson"),
    [("pseudocode", "02"), ("TSP", "16"), ("inertia weight", "04"), ("velocity clamping", "04")],
)
def test_the_search_finds_the_lesson_and_shows_no_latex(words, lesson, visit):
    page = visit(f"search.html?q={words}", python=False)
    expect(page.locator(".search-summary")).to_contain_text("Search finished")
    assert f"tutorials/{lesson}-" in page.locator(".search li a").first.get_attribute("href")
    expect(page.locator(".search .context").first).to_be_visible()
    assert "\\" not in page.inner_text("#search-results")


def test_the_search_finds_the_reference(visit):
    page = visit("search.html?q=constriction", python=False)
    expect(page.locator("#search-results")).to_contain_text("swarmlab.Constriction")


def test_the_old_address_of_a_merged_lesson_leads_to_the_new_one(visit):
    for old, new in ("13c-the-curve", "13b-randomness"), ("14b-overfitting", "14-neural-network"):
        page = visit(f"tutorials/{old}.html", python=False)
        page.wait_for_url(f"**/{new}.html#*")
        expect(page.locator(":target")).to_have_count(1)


def test_every_link_stays_inside_and_leads_somewhere(folder):
    pages = list(folder.rglob("*.html"))
    texts = " ".join(page.read_text(encoding="utf-8") for page in folder.glob("tutorials/*.html"))
    exercises = re.findall(r'data-exercise="{&quot;name&quot;: &quot;(\w+)', texts)
    assert set(exercises) == {path.stem for path in ROOT.glob("tutorials/solutions/*.py")}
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
