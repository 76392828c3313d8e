"""Solutions for lesson 3."""


def three_forces(x, v, p, g, r1, r2):
    """Return the tuple (inertia, cognitive, social), for w=0.5, c1=1 and c2=2.

    Each argument is a Vector.
    """
    inertia = 0.5 * v
    cognitive = 1 * r1 * (p - x)
    social = 2 * r2 * (g - x)
    return inertia, cognitive, social


def strongest(history, index, iteration):
    """Return the name of the longest force on particle number `index` in that iteration."""
    forces = history[iteration].particles[index].forces
    return max(forces, key=lambda name: forces[name].norm())
