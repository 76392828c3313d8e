"""The works that a report may cite."""

from __future__ import annotations

from .document import Document, References

_TRANSACTIONS = "IEEE Transactions on Evolutionary Computation"
_CONGRESS = "Proceedings of the Congress on Evolutionary Computation"

# The key is how a sentence cites the work. The value has its authors, title and source.
_WORKS = {
    "Kennedy and Eberhart 1995": (
        "Kennedy, J. and Eberhart, R.",
        "Particle swarm optimization",
        "Proceedings of the International Conference on Neural Networks, 4, 1942–1948",
    ),
    "Kennedy and Eberhart 1997": (
        "Kennedy, J. and Eberhart, R.",
        "A discrete binary version of the particle swarm algorithm",
        "Proceedings of the Conference on Systems, Man, and Cybernetics, 5, 4104–4108",
    ),
    "Shi and Eberhart 1998": (
        "Shi, Y. and Eberhart, R.",
        "A modified particle swarm optimizer",
        "Proceedings of the International Conference on Evolutionary Computation, 69–73",
    ),
    "Clerc and Kennedy 2002": (
        "Clerc, M. and Kennedy, J.",
        "The particle swarm: explosion, stability, and convergence in a multidimensional complex "
        "space",
        f"{_TRANSACTIONS}, 6(1), 58–73",
    ),
    "Mendes et al. 2004": (
        "Mendes, R., Kennedy, J. and Neves, J.",
        "The fully informed particle swarm: simpler, maybe better",
        f"{_TRANSACTIONS}, 8(3), 204–210",
    ),
    "Kennedy 2003": (
        "Kennedy, J.",
        "Bare bones particle swarms",
        "Proceedings of the IEEE Swarm Intelligence Symposium",
    ),
    "Sun et al. 2004": (
        "Sun, J., Feng, B. and Xu, W.",
        "Particle swarm optimization with particles having quantum behavior",
        _CONGRESS,
    ),
    "Liang et al. 2006": (
        "Liang, J. J., Qin, A. K., Suganthan, P. N. and Baskar, S.",
        "Comprehensive learning particle swarm optimizer for global optimization of multimodal "
        "functions",
        _TRANSACTIONS,
    ),
    "Clerc 2012": ("Clerc, M.", "Standard particle swarm optimisation", "Technical report"),
    "van den Bergh and Engelbrecht 2002": (
        "van den Bergh, F. and Engelbrecht, A. P.",
        "A new locally convergent particle swarm optimiser",
        "Proceedings of the Conference on Systems, Man and Cybernetics",
    ),
    "Cheng and Jin 2015": (
        "Cheng, R. and Jin, Y.",
        "A competitive swarm optimizer for large scale optimization",
        "IEEE Transactions on Cybernetics",
    ),
    "Zhan et al. 2009": (
        "Zhan, Z.-H., Zhang, J., Li, Y. and Chung, H. S.-H.",
        "Adaptive particle swarm optimization",
        "IEEE Transactions on Systems, Man, and Cybernetics, Part B",
    ),
    "Nebro et al. 2009": (
        "Nebro, A. J., Durillo, J. J., García-Nieto, J., Coello Coello, C. A., Luna, F. and "
        "Alba, E.",
        "SMPSO: a new PSO-based metaheuristic for multi-objective optimization",
        "Proceedings of the Symposium on Multi-Criteria Decision-Making, 66–73",
    ),
    "Deb 2000": (
        "Deb, K.",
        "An efficient constraint handling method for genetic algorithms",
        "Computer Methods in Applied Mechanics and Engineering, 186, 311–338",
    ),
    "Demšar 2006": (
        "Demšar, J.",
        "Statistical comparisons of classifiers over multiple data sets",
        "Journal of Machine Learning Research, 7, 1–30",
    ),
}


def add_references(document: Document) -> None:
    """End a document with a list of the works that it cites."""
    everything = repr(document.blocks)
    entries = []
    for citation, (authors, title, source) in _WORKS.items():
        if f"({citation})" in everything:
            entries.append(f"{authors} ({citation[-4:]}). {title}. {source}.")
    if entries:
        document.begin("References")
        document.add(References(sorted(entries, key=str.casefold)))
