from swarmlab import functions


def test_a12(work):
    """Set each of mine against each of theirs, and count."""
    assert work.a12([1, 2], [3, 4, 5]) == 1, "Lower wins. Divide the wins by the number of pairs."
    assert work.a12([1, 4], [2, 3, 5, 6]) == 0.75, "Compare every pair, not just run with run."
    assert work.a12([1, 1], [1, 1]) == 0.5, "A tie is half a win."


def test_small_or_large(work):
    """partial(presets.textbook, particles=10) is a recipe."""
    comparison = work.small_or_large(functions.sphere.problem())
    assert sorted(map(str, comparison.labels)) == ["10", "50"], 'Label the recipes "10" and "50".'
    small, large = (
        comparison.results(label, comparison.problems[0]) for label in sorted(comparison.labels)
    )
    assert len(small) == 9, "Pass runs=9."
    assert small[0].evaluations == 1000, "Fair budgets are in evaluations: pass evaluations=1000."
    steps = small[0].iterations, large[0].iterations
    assert steps == (99, 19), "Give each recipe its own size. The small swarm gets more iterations."
