"""Replacing the phrases of the figures with `plot.labels`."""

import pytest
from helpers import bowl, record
from matplotlib.text import Text

from swarmlab import plot
from swarmlab.plot.common.phrases import phrase
from swarmlab.plot.common.wording import display_text


def test_a_word_inside_a_phrase_is_left_alone(plain_run):
    with plot.labels({"particle": "Partikel"}):
        ax = plot.forces(plain_run).axes[0]
    assert ax.get_title() == "Forces from the particle"
    assert any("Partikel" in text.get_text() for text in ax.texts)


@pytest.mark.parametrize(
    ("words", "text", "expected"),
    [
        ({"iteration {}": "Schritt {}"}, "a: iteration 1,200, best 3", "a: Schritt 1,200, best 3"),
        ({"best {}": "Bestwert {}"}, "best -1.5e-07", "Bestwert -1.5e-07"),
        ({"best {}": "Bestwert {}"}, "best cost", "best cost"),
        ({"{} of {} variables": "von {1}: {0}"}, "2 of 10 variables", "von 10: 2"),
        ({"iteration {}": "$t_{0}$ = {}"}, "iteration 4", "$t_{0}$ = 4"),
        ({"a: b, c": "{x}"}, "a: b, c", "{x}"),
        ({"a": "b", "b": "c"}, "a: b", "b: c"),
        ({"{} is short.": "{} ist kurz.", "a": "b"}, phrase("{} is short.", "a"), "b ist kurz."),
        ({"The stars are at {}.": "Sterne: {}"}, "The stars are at oak, 3.", "Sterne: oak, 3"),
    ],
)
def test_placeholders(words, text, expected):
    with plot.labels(words, warn_unused=False):
        assert display_text(text) == expected


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("draw", [plot.trajectories, plot.forces, plot.snapshots, plot.diversity])
def test_the_listed_phrases_are_enough_to_replace_every_word(draw):
    history = record(bowl(4, maximize=True), 6, every=2)
    with plot.labels() as phrases:
        draw(history)
    with plot.labels({old: "#" + " {}" * old.count("{}") for old in phrases}):
        figure = draw(history).figure
    texts = " ".join(text.get_text() for text in figure.findobj(Text) if "$" not in text.get_text())
    assert not any(character.isalpha() for character in texts), texts


def test_an_unused_key_gets_a_warning_with_the_nearest_phrase(plain_run):
    with pytest.warns(UserWarning, match="'cost'.*'best cost'") as caught:  # noqa: SIM117
        with plot.labels({"cost": "Kosten", "iteration": "Schritt"}), plot.labels():
            plot.convergence(plain_run)
    assert [warning.filename for warning in caught] == [__file__]


def test_too_many_placeholders_are_an_error():
    with pytest.raises(ValueError, match="more placeholders"):
        plot.labels({"best {}": "{} {}"}).__enter__()
