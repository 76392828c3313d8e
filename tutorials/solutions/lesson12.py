"""Solutions for lesson 12."""


def errors(w, phi, steps):
    """Return the list of the errors e(0), e(1), ..., e(steps) of one particle.

    The particle starts at rest with the error 1. So e(0) is 1, and e(-1) is 1 too.
    """
    found = [1, 1]
    for _ in range(steps):
        found.append((1 + w - phi) * found[-1] - w * found[-2])
    return found[1:]
