from swarmlab import functions


def test_small_or_large(work):
    """How did the lesson make two recipes from one preset? Which setting differs this time?"""
    comparison = work.small_or_large(functions.sphere.problem())
    assert sorted(map(str, comparison.labels)) == ["10", "50"], 'Label the recipes "10" and "50".'
    labels = sorted(comparison.labels)
    small = comparison.results(labels[0], comparison.problems[0])
    large = comparison.results(labels[1], comparison.problems[0])
    assert len(small) == 9, "Pass runs=9 to compare."
    assert small[0].evaluations == 1000, "Pass evaluations=1000 to compare."
    assert small[0].iterations == 99 and large[0].iterations == 19, (
        "The swarms have the wrong sizes. Use partial to set `particles` in each recipe."
    )
