"""Sizes past which the command line refuses at once. The library itself has no such limits."""

MOST = {
    "particles": 100_000,
    "dimensions": 10_000,
    "iterations": 10_000_000,
    "evaluations": 1_000_000_000,
    "workers": 256,
    "runs": 10_000,
    "front": 1_000,
}
FORMULA_LETTERS = 2_000
SWARM_NUMBERS = 2_000_000  # particles * dimensions
RECORDED_NUMBERS = 500_000  # particles * dimensions * frames; a longer run is thinned
SWEEP_CELLS = 400
ROTATED_DIMENSIONS = 2_000


def check_swarm(particles: float, dimensions: int) -> None:
    if particles * dimensions > SWARM_NUMBERS:
        raise ValueError(
            f"Particles times dimensions is past the limit of {SWARM_NUMBERS:,}. Lower one."
        )
