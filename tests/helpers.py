"""What many tests share."""

import os
import subprocess
import sys
from itertools import cycle
from pathlib import Path
from random import Random

from swarmlab import Context, History, Particle, Problem, Swarm, Vector, presets

ROOT = Path(__file__).resolve().parent.parent
NASTY = "=_a$b$ 5% & \\x </script><img src=x onerror=alert(1)>"


def sphere(x):
    return sum(a * a for a in x)


def bowl(dimensions=2, objective=sphere, **settings):
    return Problem(objective, [(-10, 10)] * dimensions, **settings)


def record(problem=None, iterations=15, preset=presets.tutorial, every=1, seed=0, **overrides):
    history = History(every)
    preset(problem or bowl(), seed=seed, observers=[history], **overrides).run(iterations)
    return history


class Counted:
    """An objective that lists the points it was given, and raises `error` on call `fail_at`."""

    def __init__(self, function=sphere, fail_at=None, error=KeyboardInterrupt):
        self.function, self.fail_at, self.error = function, fail_at, error
        self.points = []

    def __call__(self, x):
        if len(self.points) + 1 == self.fail_at:
            self.fail_at = None
            raise self.error
        self.points.append(x)
        return self.function(x)


class Scripted(Random):
    """Gives these numbers, round and round, for steps that are worked by hand."""

    def __new__(cls, *_, **__):  # Python 3.10 would take the arguments for a seed
        return super().__new__(cls)

    def __init__(self, uniform=(0.5,), normal=(1.0,)):
        super().__init__(0)
        self._uniform, self._normal = cycle(uniform), cycle(normal)

    def random(self):
        return next(self._uniform)

    def gauss(self, mu=0.0, sigma=1.0):
        return mu + sigma * next(self._normal)


def scene(rng=None, guide=(5, 4), progress=0.0):
    """A particle at x=(1, 2) with v=(1, -1) and p=(3, 0), and two others at (5, 4) and (1, 8)."""
    particles = [
        Particle((1, 2), (1, -1), 0, best_position=(3, 0), best_cost=2.0),
        Particle((5, 4), (0, 0), 1, best_cost=1.0),
        Particle((1, 8), (0, 0), 2, best_cost=3.0),
    ]
    swarm = Swarm(particles, bowl(), rng or Scripted())
    swarm.iteration, swarm.best_position = 1, Vector((5, 4))
    return particles[0], Context(Vector(guide), [0, 1, 2], swarm, None, [], progress)


def python(*arguments, **options):
    environment = {**os.environ, "PYTHONIOENCODING": "utf-8", **options.pop("env", {})}
    command = [sys.executable, *map(str, arguments)]
    return subprocess.run(
        command, capture_output=True, encoding="utf-8", timeout=120, env=environment, **options
    )


def write_code(where, code):
    """Replace the text of the first editor in a browser's page, or in a part of one."""
    editor = where.locator(".cm-content").first
    editor.focus()
    editor.page.keyboard.press("ControlOrMeta+a")
    editor.page.keyboard.insert_text(code)
