"""Solutions for lesson 12."""


def errors(w, phi, steps):
    """Return the list e(0), e(1), ..., e(steps) for a particle that starts at rest with e = 1."""
    found = [1, 1]
    for _ in range(steps):
        found.append((1 + w - phi) * found[-1] - w * found[-2])
    return found[1:]


def shrink_factor(w, phi):
    """Return the size of the larger root. `(-1) ** 0.5` is complex, and `abs` gives its size."""
    a = 1 + w - phi
    spread = (a * a - 4 * w) ** 0.5
    return max(abs(a + spread), abs(a - spread)) / 2
