"""The report of one run: its numbers, its method, its program and its files."""

import re
import shutil
import subprocess
import time
from html import unescape
from random import Random

import pytest
from helpers import NASTY, ROOT, Counted, bowl, record, sphere

import swarmlab as s
from swarmlab import cli, functions, presets
from swarmlab.record.history import recording_of
from swarmlab.reporting.document import Figure, Listing, Paragraph, Table
from swarmlab.reporting.markup import as_html, as_markdown
from swarmlab.reporting.run_report import describe_run


def words_of(history, landscape=False):
    lines = []
    for block in describe_run(history, landscape).blocks:
        if isinstance(block, Paragraph):
            lines.append(as_markdown(block.text))
        elif isinstance(block, Table):
            lines += [" | ".join(map(as_markdown, row)) for row in block.rows]
        elif hasattr(block, "formula"):
            lines.append(re.sub("<.*?>", "", as_html(block.formula)))
    return "\n".join(lines)


def repeated(history, **names):
    blocks = describe_run(history, landscape=False).blocks
    (listing,) = [block for block in blocks if isinstance(block, Listing)]
    exec(listing.code, names)
    return names["result"]


@pytest.mark.parametrize("name", presets.ALL)
def test_the_program_in_the_report_repeats_the_run_of_each_preset(name):
    problem = s.Problem(sphere, [s.Integer(0, 1)] * 9) if name == "binary" else bowl(3)
    history = s.History(every=1000)
    result = presets.get(name)(problem, observers=[history], seed=5).run(evaluations=200)
    assert repeated(history, sphere=sphere) == result
    assert "←" in words_of(history) and "velocity rule" not in words_of(history)


def mixed(a, b, c, d):
    return (a - 0.2) ** 2 + b + len(c) + d.index("q")


def limit(a, b, c, d):
    return 0.5 - a


BOUNDS = {"a": (0, 1), "b": s.Log(1e-3, 1), "c": s.Choice(["it's, a", "no"])}
BOUNDS["d"] = s.Permutation(["p", "q", "r"])


@pytest.mark.parametrize(
    "run",
    [
        lambda **k: s.minimize(mixed, BOUNDS, constraints=[limit], evaluations=150, **k),
        lambda **k: s.maximize(sphere, [(0, 1), s.Integer(0, 9)], x0=[0.5, 2], iterations=4, **k),
        lambda **k: s.minimize(sphere, [(-1, 2)], noisy=True, evaluations=300, **k),
        lambda **k: s.minimize(functions.ackley, [(-3, 2)] * 2, target=0.01, patience=9, **k),
        lambda **k: s.minimize(sphere, [(-1, 2)], preset="time_varying", seconds=0, **k),
        lambda **k: s.pareto(functions.zdt1, [(0, 1)] * 3, evaluations=200, front_size=9, **k),
        lambda **k: s.pareto(functions.zdt1, [(0, 1)] * 3, preset="smpso", iterations=2, **k),
    ],
)
def test_the_program_also_works_for_other_problems_and_after_saving(run, tmp_path):
    history = s.History()
    result = run(observers=[history], seed=1)
    history.save(tmp_path / "run.json")
    loaded = s.History.load(tmp_path / "run.json")
    assert words_of(loaded) == words_of(history)
    if result.stop_reason != "time":
        again = repeated(loaded, sphere=sphere, mixed=mixed, limit=limit)
        key = "costs" if isinstance(result, s.Front) else "best_position"
        assert getattr(again, key) == getattr(result, key)


def test_the_answer_has_the_users_variables_and_the_slack_of_each_constraint():
    def too_short(length, width):
        return [2 - length, 1 - length]

    history = s.History()
    result = s.minimize(
        lambda length, width: length + width,
        {"length": (0, 10), "width": (0, 10)},
        constraints=too_short,
        equalities=lambda length, width: width - 3,
        evaluations=400,
        observers=[history],
        seed=0,
    )
    words = words_of(history)
    assert f"has the cost {result.best_cost:.6g}." in words
    assert f"width | 0 to 10 | {result.best_position['width']:.6g}" in words
    assert "`too_short[1]` | $\\le 0$ | -1 | 1 | satisfied\n" in words
    assert re.search(r"`too_short\[0\]` .* satisfied, and active", words)
    assert re.search(r"`equality_1` .* satisfied", words)
    assert "not a pure PSO" in words and "random seed 0" in words and s.__version__ in words
    counts = re.findall(r"(?m)^[a-z][\w -]+ \| (\d+) \| \d+ \|", words)
    assert sum(map(int, counts)) == 400


@pytest.mark.parametrize(
    ("objective", "settings", "statement"),
    [
        (sphere, {"constraints": lambda x: 1}, "That point is not a solution."),
        (lambda x: 1 / 0, {"errors": "skip"}, "so it has no answer."),
        (lambda x: Random(x[0]).random(), {"noisy": True}, "standard error"),
        (lambda x: x[0], {}, "(on its bound)"),
    ],
)
def test_the_report_says_what_is_wrong_with_an_answer(objective, settings, statement):
    history = s.History()
    s.minimize(objective, [(0, 1)], evaluations=200, observers=[history], seed=0, **settings)
    assert statement in words_of(history)


def test_a_local_search_gets_the_credit_for_its_work():
    history = s.History()
    s.minimize(
        lambda x: 7 + sphere(x),
        [(-2, 2)] * 2,
        evaluations=28,
        observers=[history],
        seed=0,
    )
    first = next(row["evaluation"] for row in history.evaluated() if f"{row['cost']:.6g}" == "7")
    assert f"at evaluation {first}, which came from the quasi-Newton search" in words_of(history)
    assert "the particles never moved" in words_of(history)
    assert "particles moved" not in words_of(history) and "No move" not in words_of(history)
    assert "also used a quasi-Newton search" in words_of(history)
    assert "a search along each coordinate" not in words_of(history)
    assert "never moved" not in words_of(record())


@pytest.mark.parametrize("sign", [1, -1])
def test_the_report_says_that_a_slice_has_a_better_point(sign):
    objective = Counted(lambda x: sign * (1 + x[0] ** 2))
    history = record(bowl(3, objective, maximize=sign < 0), iterations=0, particles=2)
    document = describe_run(history, landscape=True)
    assert any("better point" in advice for advice in document.advice)
    quantity = "cost 1" if sign > 0 else "value -1"
    assert f"is changed, to 0, the point has the {quantity}." in words_of(history, landscape=True)
    s.plot.slices(history)
    assert len(objective.points) == 2 + 3 * 201
    assert "found a better" not in words_of(record(bowl(3, lambda x: 1), 0), landscape=True)


@pytest.mark.parametrize(("solve", "word"), [(s.minimize, "cost"), (s.maximize, "value")])
def test_a_noisy_answer_has_one_name_and_few_digits(solve, word):
    def objective(x):
        return (x - 0.4) ** 2 * (1 if word == "cost" else -1) + rng.gauss(0, 0.01)

    rng = Random(0)
    history = s.History()
    result = solve(
        objective, {"x": (0, 1)}, noisy=True, evaluations=200, observers=[history], seed=0
    )
    words = words_of(history)
    assert f"has the {word} " in words and f"The {word} is the mean" in words
    assert f"by their mean {word}s" in words and "principal axes" not in words
    assert f"x | 0 to 1 | {result.best_position['x']:.3g}\n" in words


def test_the_report_of_several_optima_says_that_it_gives_only_one():
    history = s.History()
    s.find_optima(sphere, [(-1, 1)], evaluations=100, observers=[history], seed=0)
    assert "only the best is given" in words_of(history)


def test_a_users_own_rule_is_not_given_our_equation():
    class Inertia(s.VelocityRule):
        def forces(self, particle, context):
            return {"wind": context.guide - particle.position}

    words = words_of(record(rule=Inertia()))
    assert "the sum of the terms `wind`" in words and "←" not in words


@pytest.mark.parametrize(
    "path", sorted(ROOT.glob("tests/data/**/history*.json")), ids=lambda path: path.name
)
def test_a_file_from_an_older_release_has_a_report(path):
    assert "The run made" in words_of(s.History.load(path))


def test_the_three_formats_keep_a_users_text_and_the_advice_apart(tmp_path):
    problem = s.Problem(
        lambda **values: sum(len(str(value)) for value in values.values()),
        {NASTY: (0, 1), "é_`|": s.Choice([NASTY, "```\\end{verbatim}"])},
        name=NASTY,
    )
    paths = s.report(
        record(problem, iterations=4, preset=presets.textbook), tmp_path, title=f"李 {NASTY}"
    )
    assert {path.suffix for path in paths} == {".html", ".md", ".tex", ".pdf", ".png"}
    html, markdown, latex = (path.read_text(encoding="utf-8") for path in paths[:3])
    assert "<img src=x" not in html and NASTY in unescape(html) and "srcdoc=" in html
    assert not re.search(r'(src|href)="(?!data:)', html)
    assert "<img" not in re.sub(r"(?s)(`+).*?\1", "", markdown)
    advice = "repeat the run with other seeds"
    assert advice in html.partition("<aside>")[2] and advice in markdown.partition("\n---\n")[2]
    assert advice not in re.sub(r"(?m)^%.*", "", latex)
    if not shutil.which("pdflatex"):
        pytest.skip("pdflatex is not installed")
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "report.tex"]
    finished = subprocess.run(command, cwd=tmp_path, capture_output=True, errors="replace")
    assert finished.returncode == 0, finished.stdout


def test_an_edited_report_keeps_its_figures_too(tmp_path):
    saved = tmp_path / "history.json"
    command = ["report", str(saved), "--out", str(tmp_path / "out")]
    record(iterations=1).save(saved)
    assert cli.main(command) == 0
    with (tmp_path / "out/report.tex").open("a") as file:
        file.write("My conclusion.")
    before = {path: path.read_bytes() for path in (tmp_path / "out").iterdir()}
    record(iterations=1, seed=1).save(saved)
    assert cli.main(command) == 0
    assert {path: path.read_bytes() for path in before} == before
    assert "random seed 1" in (tmp_path / "out/report-2/report.md").read_text(encoding="utf-8")


def test_a_slow_objective_is_not_called(tmp_path):
    objective = Counted(lambda x: time.sleep(0.05) or sphere(x))
    history = record(bowl(objective=objective), iterations=1, particles=2)
    _, markdown, *_ = s.report(history, tmp_path)
    assert len(objective.points) == 4 and "was not called" in markdown.read_text(encoding="utf-8")


def test_a_result_is_refused_with_the_fix(tmp_path):
    with pytest.raises(TypeError, match=r"observers=\[history\]"):
        s.report(s.minimize(sphere, [(0, 1)], evaluations=9), tmp_path)


def test_the_time_of_the_optimizer_is_not_that_of_the_objective():
    history = record(bowl(3), iterations=1)
    recording_of(history).seconds_per_evaluation = 0.02
    blocks = describe_run(history, landscape=True).blocks
    assert "slices" in [block.name for block in blocks if isinstance(block, Figure)]


def test_a_report_on_bits_has_no_words_about_real_numbers():
    history = s.History()
    s.minimize(sum, [s.Integer(0, 1)] * 12, evaluations=150, observers=[history], seed=0)
    words = words_of(history)
    assert "That cost was first reached" in words
    assert "smoothness" not in words and "0 to 1 |" not in words


def test_three_objectives_are_drawn_in_pairs_and_the_hybrid_is_named():
    history = s.History()
    s.pareto(lambda x: (*x, -sum(x)), [(0, 1)] * 2, evaluations=120, observers=[history], seed=0)
    assert "was a hybrid of a genetic algorithm" in words_of(history)
    (front,) = (each for each in describe_run(history, False).blocks if isinstance(each, Figure))
    labels = [(ax.get_xlabel(), ax.get_ylabel()) for ax in front.draw().figure.axes]
    assert labels == [("f1", "f2"), ("f1", "f3"), ("f2", "f3")]


def test_constraints_keep_their_names_if_one_returns_a_list():
    def single(x):
        return x[0] - 5

    def pair(x):
        return [x[0] - 6, x[1] - 7]

    history = s.History()
    options = {"constraints": [single, pair], "evaluations": 40, "observers": [history]}
    s.minimize(sum, [(0, 1)] * 2, seed=0, **options)
    words = words_of(history, landscape=True)
    assert re.findall(r"(?m)^`(.*?)` \|", words) == ["single", "pair[0]", "pair[1]"]
    tables = [block for block in describe_run(history, False).blocks if isinstance(block, Table)]
    caption = as_markdown(tables[1].caption)
    assert "the values of `single` and `pair`, in that order" in caption and "Active" not in caption
