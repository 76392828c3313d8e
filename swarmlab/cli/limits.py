"""Sets the largest sizes that the commands accept. The library itself has no such limits."""

# The largest value of each option that is a whole number.
MAXIMUM = {
    "particles": 100_000,
    "dimensions": 10_000,
    "iterations": 10_000_000,
    "evaluations": 1_000_000_000,
    "workers": 256,
    "batch": 10_000,
    "runs": 10_000,
    "front": 1_000,
}
FORMULA_CHARACTERS = 2_000
FORMULA_DEPTH = 200  # The depth of the syntax tree. Each term of a sum adds one level.
SWARM_COORDINATES = 2_000_000  # particles * dimensions
RECORDED_COORDINATES = 500_000  # particles * dimensions * frames. A longer run skips frames.
SWEEP_COMBINATIONS = 400
ROTATED_DIMENSIONS = 2_000


def check_swarm_size(particles: float, dimensions: int) -> None:
    """Raise an error if particles * dimensions is so large that it would need too much memory."""
    if particles * dimensions > SWARM_COORDINATES:
        raise ValueError(
            f"The number of particles times dimensions is above the limit of "
            f"{SWARM_COORDINATES:,}. Use fewer particles or fewer dimensions."
        )
