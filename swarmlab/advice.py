"""Holds the advice for a user who has given a keyword that swarmlab does not know."""

from __future__ import annotations

import difflib
from collections.abc import Iterable

ADVICE_ON_CONVERGENCE = (
    "To stop once a run gains little, give patience= with gain=, or give target=."
)


def _for_each_keyword(advice_by_keywords: dict[str, str]) -> dict[str, str]:
    """Split each key at its spaces: `{"a b": advice}` gives `{"a": advice, "b": advice}`."""
    table = {}
    for keywords, advice in advice_by_keywords.items():
        for keyword in keywords.split():
            table[keyword] = advice
    return table


NOT_FOR_THE_OPTIMIZER = _for_each_keyword(
    {
        "maximize args constraints equalities bounds": "Give it to the Problem.",
        "vectorized numpy errors timeout skip_infeasible": "Give it to the Problem.",
        "iterations evaluations target seconds patience gain": "Give it to run().",
        "noisy": "Give it to minimize or to a preset, as in presets.textbook(problem, noisy=True).",
        "w c1 c2": "Give it to the rule, as in rule=Inertia(w=0.7, c1=1.5, c2=1.5).",
    }
)

KEYWORDS_OF_OTHER_LIBRARIES = _for_each_keyword(
    {
        "tol ftol xtol atol rtol fatol xatol minfunc minstep ftol_iter": ADVICE_ON_CONVERGENCE,
        "lb ub lower upper": "Give bounds=list(zip(lows, highs)).",
        "objectives": "That is for several objectives: call pareto.",
        "integrality": "Put Integer(low, high) in the bounds.",
        "options": "Give each option as a keyword of its own, as in w=0.7.",
        "maxiter max_iter max_iters iters n_iter niter": "Did you mean 'iterations'?",
        "n_gen generations": "Did you mean 'iterations'?",
        "maxfev maxfun max_evals maxfevals n_evals budget n_trials": "Did you mean 'evaluations'?",
        "swarmsize swarm_size n_particles num_particles": "Did you mean 'particles'?",
        "popsize pop_size": "Did you mean 'particles'?",
        "timeout": "Give it to minimize or to the Problem. To limit a whole run, use 'seconds'.",
        "batch": "Only the preset 'recommended' has it. With another, set 'particles'.",
        "batch_size": "Did you mean 'batch'?",
        "max_time maxtime time_limit": "Did you mean 'seconds'?",
        "random_state rng": "Did you mean 'seed'?",
        "n_jobs processes n_processes": "Did you mean 'workers'?",
        "verbose disp debug": "Did you mean 'progress'?",
        "callback callbacks": "Did you mean 'observers'?",
        "ieqcons f_ieqcons": "Did you mean 'constraints'?",
        "init_pos init": "Did you mean 'x0'?",
        "method algorithm": "Did you mean 'preset'?",
        "omega": "Did you mean 'w'?",
        "phip": "Did you mean 'c1'?",
        "phig": "Did you mean 'c2'?",
    }
)


def suggest(word: str, known: Iterable[str]) -> str:
    """Return advice for an error message about a `word` that is not among the `known` names.

    An example is "Did you mean 'seed'? Choose from: seed, particles."
    """
    names = list(known)
    are_settings_of_a_run = "seed" in names
    if are_settings_of_a_run and word in KEYWORDS_OF_OTHER_LIBRARIES:
        return KEYWORDS_OF_OTHER_LIBRARIES[word]
    if not names:
        return "It takes none."
    choices = f"Choose from: {', '.join(names)}."
    similar = difflib.get_close_matches(word, names, n=1)
    return f"Did you mean {similar[0]!r}? {choices}" if similar else choices
