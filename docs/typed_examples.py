"""Calls that mypy must accept, and mistakes that it must flag. See check_types.py.

This file is never run. Each mistake has a `type: ignore`, which mypy reports if it is not needed.
"""

import matplotlib.pyplot as plt
from matplotlib.axes import Axes

import swarmlab
from swarmlab import Comparison, History, Ring, functions, plot, presets

problem = functions.himmelblau.problem()
optimizer = presets.species(problem, radius=1, w=swarmlab.Linear(0.9, 0.4), iterations=9)
optimizer.topology.optima(optimizer.swarm)
presets.tutorial(problem, start=(1, 1), ties="keep").run()
presets.recommended(functions.zdt1.problem(), front_size=9).run(1).compromise()
swarmlab.minimize(sum, [(0, 1)], preset=presets.clpso, vmax=1, gap=3, constraints=sum)

swarmlab.minimize(sum, [(0, 1)], iteratons=5)  # type: ignore[call-arg]
swarmlab.maximize(sum, [(0, 1)], evaluations="many")  # type: ignore[arg-type]
swarmlab.pareto(list, [(0, 1)], frontsize=5)  # type: ignore[call-arg]
swarmlab.compare({"a": "classic"}, problem, run=5)  # type: ignore[call-arg]
presets.clpso(problem, partcles=3)  # type: ignore[call-arg]
presets.recommended(problem, w="high")  # type: ignore[call-overload]
presets.textbok(problem)  # type: ignore[attr-defined]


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
