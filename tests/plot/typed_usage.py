"""Ordinary uses of the plots. This file is never run: `mypy` checks it.

Each line with `type: ignore` is a mistake. If mypy stopped seeing it, it would report the comment.
"""

import matplotlib.pyplot as plt
from matplotlib.axes import Axes

from swarmlab import Comparison, History, Ring, functions, plot


def plots_of_a_run(history: History, ax: Axes) -> None:
    plot.forces(history).savefig("forces.png")
    plot.forces(history, ax=[ax, ax]).suptitle("Forces")
    plot.forces(history, ax=ax).set_title("Forces")
    plot.forces(history, view="head to tail").figure.savefig("forces.png")
    plot.trajectories(history).figure.savefig("paths.png")
    plot.convergence({0.4: history, 0.7: history}).set_yscale("log")
    plot.snapshots(history, [0, 5], ax=plt.subplots(1, 2)[1]).figure.savefig("snapshots.png")
    plot.surface(history).view_init(elev=20)
    plot.animate({(0.4, 2): history}).save("swarm.gif")
    print(plot.replay([history, history]).html)


def other_plots(comparison: Comparison) -> None:
    with plot.style("paper"):
        plot.median_curves(comparison).savefig("curves.pdf")
        plot.box_plot(comparison, "sphere").set_title("Sphere")
    plot.ecdf(comparison, targets={"sphere": [1, 0.1]}).figure.savefig("ecdf.png")
    plot.stability_map().savefig("stability.png")
    plot.stability_map(measured=False).set_title("Stability")
    plot.topology(Ring(), ax=plot.landscape(functions.sphere))


def mistakes(history: History, comparison: Comparison) -> None:
    plot.trajectories(history, landscap=False)  # type: ignore[call-arg]
    plot.forces(history, particel=3)  # type: ignore[call-overload]
    plot.median_curves(comparison, eror=True)  # type: ignore[call-overload]
    plot.convergence(history, against="time")  # type: ignore[arg-type]
    plot.convergence(history).savefig("curve.png")  # type: ignore[attr-defined]
