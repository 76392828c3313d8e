"""A NumPy number in a label looks like a Python number."""

import gzip
import json
import re
from base64 import b64decode

import matplotlib.pyplot as plt
import numpy as np
import pytest
from helpers import bowl, record
from matplotlib.text import Text

from swarmlab import Choice, Problem, compare, functions, plot, presets
from swarmlab.plot.common.wording import label_text

PAIR = (np.float64(0.4), np.int64(2))


def all_text(picture):
    texts = [text.get_text() for text in picture.figure.findobj(Text)]
    return " ".join(" ".join(texts).split())


def replay_data(runs):
    html = plot.replay(runs, landscape=False).html
    encoded = re.search(r'octet-stream">(.*?)<', html)[1]
    return json.loads(gzip.decompress(b64decode(encoded)))


@pytest.mark.parametrize(
    ("label", "expected"),
    [
        (np.float32(0.4), "0.4"),
        (PAIR, "(0.4, 2)"),
        ((np.str_("a (b)"), (np.float32(1e-5), np.True_)), "('a (b)', (1e-05, True))"),
        ("np.sin(x)", "np.sin(x)"),
    ],
)
def test_the_text_of_a_label(label, expected):
    assert label_text(label) == expected


def test_the_keys_of_a_dict_of_runs(plain_run, tmp_path):
    runs = {PAIR: plain_run}
    assert "(0.4, 2)" in all_text(plot.convergence(runs))
    assert replay_data({PAIR: record(iterations=0)})[0]["label"] == "(0.4, 2)"
    _, ax = plt.subplots()
    plot.animate(runs, tmp_path / "a.gif", max_frames=2, landscape=False, ax=ax)
    assert ax.get_title().startswith("(0.4, 2)\n")
    front = record(functions.tnk.problem(), 1, presets.recommended)
    assert "(0.4, 2)" in all_text(plot.pareto({PAIR: front}))


def test_the_values_of_a_choice():
    history = record(Problem(lambda pair: pair[0], {"pair": Choice([PAIR, (1, 1)])}), 1)
    assert "(0.4, 2)" in all_text(plot.coordinate(history))
    assert replay_data(history)[0]["choices"] == [["(0.4, 2)", "(1, 1)"]]


def test_the_labels_of_a_comparison():
    recipes = {PAIR: "textbook", (np.float32(0.7), np.int64(2)): "classic"}
    problems = [bowl(name="bowl"), bowl(name="infeasible", constraints=lambda x: 1)]
    comparison = compare(recipes, problems, runs=2, evaluations=60)
    for draw in (plot.median_curves, plot.box_plot, plot.ecdf, plot.ranks):
        text = all_text(draw(comparison))
        assert "(0.4, 2)" in text and "(0.7, 2)" in text and "np." not in text, draw.__name__
    ticks = plot.heat_map(comparison, "bowl").get_xticklabels()
    assert [tick.get_text() for tick in ticks] == ["0.4", "0.7"]
