"""Solutions for lesson 12."""


def errors(w, phi, steps):
    """Return the list e(0), e(1), ..., e(steps) for a particle that starts at rest with e = 1.

    At rest means that the error a step earlier was 1 too.
    """
    found = [1, 1]
    for _ in range(steps):
        found.append((1 + w - phi) * found[-1] - w * found[-2])
    return found[1:]
