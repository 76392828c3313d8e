from swarmlab import functions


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
