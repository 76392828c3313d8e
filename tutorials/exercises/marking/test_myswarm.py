"""Each step is set beside recorded runs of presets.tutorial, move by move."""

from math import inf, isclose
from random import Random

from swarmlab import Asynchronous, History, Problem, Ring, Star, Swarm, Vector, presets

SIZE, ITERATIONS = 6, 8
# Dimensions, low, high, w, c1 and c2. There are two, so that no number can be built in.
SETTINGS = (2, -10, 10, 0.5, 1.0, 2.0), (3, -2, 5, 0.7, 1.3, 1.6)


def objective(x):
    return sum(abs(a - 4.5) for a in x) - 20


def recorded(setting, **changes):
    dimensions, low, high, w, c1, c2 = setting
    problem, history = Problem(objective, [(low, high)] * dimensions), History()
    options = {"particles": SIZE, "w": w, "c1": c1, "c2": c2, "seed": 3, **changes}
    presets.tutorial(problem, observers=[history], **options).run(ITERATIONS)
    return history


def moves(history):
    for t in range(1, ITERATIONS + 1):
        for i in range(SIZE):
            yield f"Iteration {t}, particle {i}", history.move(i, t), history[t].particles[i]


def numbers(value):
    return list(value) if hasattr(value, "__len__") else [value]


def agree(a, b):
    a, b = numbers(a), numbers(b)
    return len(a) == len(b) and all(isclose(*pair, abs_tol=1e-9) for pair in zip(a, b))


def expect(where, name, yours, ours, otherwise, suspects=()):
    """Name the first number that differs. A suspect is what a mistake would give, and its hint."""
    assert yours is not None, f"{where}: there is no {name} yet. {otherwise}"
    if agree(yours, ours):
        return
    cause = next((hint for value, hint in suspects if agree(yours, value)), otherwise)
    mine, right = numbers(yours), numbers(ours)
    assert len(mine) == len(right), (
        f"{where}: {name} has {len(mine)} numbers, and should have {len(right)}. {cause}"
    )
    d = next(d for d, pair in enumerate(zip(mine, right)) if not agree(*pair))
    name += f"[{d}]" * (len(right) > 1)
    raise AssertionError(f"{where}: {name} is {mine[d]:.6g}, and should be {right[d]:.6g}. {cause}")


def check(where, thing, name, ours, otherwise, suspects=()):
    expect(where, name, getattr(thing, name, None), ours, otherwise, suspects)


def before(work, move):
    """The learner's particle, as ours was before a move."""
    particle = work.Particle(move.origin, move.velocity)
    particle.best_position = move.personal_best
    return particle


def test_step1_particle(work):
    """__init__ sets four attributes. evaluate sets one, and sometimes two more."""
    history, calls = recorded(SETTINGS[0]), []
    for i, first in enumerate(history[0].particles):
        particle, last = work.Particle(first.position, first.velocity), first
        for name in ("position", "velocity", "best_position"):
            check("A new particle", particle, name, getattr(first, name), f"Set self.{name}.")
        check("A new particle", particle, "best_cost", inf, "It has no best yet: begin at inf.")
        for frame in history:
            where, ours = f"Iteration {frame.iteration}, particle {i}", frame.particles[i]
            particle.position = ours.position
            calls.clear()
            particle.evaluate(lambda x: calls.append(x) or objective(x))
            assert len(calls) == 1, f"You call the objective {len(calls)} times. Call it once."
            check(where, particle, "cost", ours.cost, "Set self.cost = objective(self.position).")
            for name, now in (("best_cost", ours.cost), ("best_position", ours.position)):
                suspects = [
                    (
                        now,
                        "A worse point has replaced the best. Keep it only if its cost is lower.",
                    ),
                    (getattr(last, name), f"This point is better, so it should replace {name}."),
                ]
                hint = f"If the cost is lower than best_cost, set {name}."
                check(where, particle, name, getattr(ours, name), hint, suspects)
            last = ours


def test_step2_move(work):
    """sum(forces.values()) adds Vectors. For the bounds, use min and max on each coordinate."""
    for setting in SETTINGS:
        _, low, high, *_ = setting
        for where, move, ours in moves(recorded(setting)):
            forces = {name: force for name, force in move.forces.items() if name != "wall"}
            particle, x, v, new = before(work, move), move.origin, move.velocity, ours.velocity
            particle.move(dict(forces), low, high)
            suspects = [
                (v, "It has not changed. Set self.velocity to the sum of the forces."),
                (v + new, "The inertia force holds the old velocity already: do not add it again."),
            ]
            hint = (
                "The bounds do not change v." if "wall" in move.forces else "Add up all the forces."
            )
            check(where, particle, "velocity", new, hint, suspects)
            suspects = [
                (x + new, "The particle has left the bounds. Put it back on the bound."),
                (x, "It has not moved. Set self.position."),
                *(
                    (stale, "You stepped by the old velocity. Work out the new one first.")
                    for stale in (x + v, [min(max(a, low), high) for a in x + v])
                ),
            ]
            hint = "Add the velocity. Then keep each coordinate between low and high."
            check(where, particle, "position", ours.position, hint, suspects)
            assert isinstance(particle.position, Vector), "Keep the position a Vector: Vector(...)."
            assert getattr(particle, "forces", None) == forces, (
                "Store the forces too: self.forces = forces."
            )


class Replay(Random):
    """Gives the random numbers of a recorded move."""

    def load(self, move):
        self.left = [r for pair in zip(*move.draws) for r in pair]
        return self

    def random(self):
        assert self.left, "You draw too many random numbers. Call two_random_vectors just once."
        return self.left.pop(0)


def test_step3_rule(work):
    """Use self.w, self.c1 and self.c2. The particle holds x, v and p."""
    for setting in SETTINGS:
        *_, w, c1, c2 = setting
        for where, move, _ in moves(recorded(setting)):
            rng = Replay().load(move)
            forces = work.Inertia(w, c1, c2).forces(before(work, move), move.guide, rng)
            names = ["inertia", "cognitive", "social"]
            assert isinstance(forces, dict) and set(forces) == set(names), (
                f"Return a dict of {names}."
            )
            assert not rng.left, "Draw r1 and r2 with two_random_vectors(rng, len(guide))."
            hint = "It is self.w times the velocity, with no random number."
            expect(where, "inertia", forces["inertia"], move.forces["inertia"], hint)
            (r1, r2), p, g = move.draws, move.personal_best - move.origin, move.guide - move.origin
            pulls = (
                ("cognitive", c1, r1, p, "the personal best"),
                ("social", c2, r2, g, "the guide"),
            )
            for n, ((name, c, r, way, goal), other) in enumerate(zip(pulls, pulls[::-1]), 1):
                suspects = [
                    (-c * r * way, "It pushes away. The way to a goal is goal - position."),
                    (c * way, f"Multiply by r{n} too."),
                    (c * other[2] * way, f"That is the other random vector: use r{n}."),
                    *((k * r * way, f"Its coefficient is self.c{n}.") for k in (1, 2, other[1])),
                    (c * r * other[3], f"This force pulls towards {goal}."),
                    (c * r * (way + move.origin), f"Subtract the position from {goal}."),
                ]
                hint = f"It is self.c{n} * r{n} * ({goal} - the position)."
                expect(where, name, forces[name], move.forces[name], hint, suspects)


def test_step4_swarm(work):
    """For one particle at a time, draw all of its position and then all of its velocity."""
    for setting in SETTINGS:
        dimensions, low, high, *_ = setting
        history, swarm = recorded(setting), work.Swarm(SIZE, dimensions, low, high, Random(3))
        check("A new swarm", swarm, "low", low, "Set self.low.")
        check("A new swarm", swarm, "high", high, "Set self.high.")
        assert len(getattr(swarm, "particles", ())) == SIZE, "Make self.particles a list of `size`."
        order = (
            "Draw from rng: one particle's whole position, its velocity, then the next particle."
        )
        for i, (particle, ours) in enumerate(zip(swarm.particles, history[0].particles)):
            where, shares = f"Iteration 0, particle {i}", (ours.velocity + 1) / 2
            hint = f"Each coordinate is rng.uniform(low, high). {order}"
            check(where, particle, "position", ours.position, hint)
            wide = "Each coordinate of the first velocity is rng.uniform(-1, 1)."
            suspects = [(v, wide) for v in (0 * shares, shares, low + (high - low) * shares)]
            check(where, particle, "velocity", ours.velocity, order, suspects)
            assert isinstance(particle.position, Vector) and isinstance(
                particle.velocity, Vector
            ), "Give each particle two Vectors, not lists: Vector(...)."
        for frame in history:
            for particle, ours in zip(swarm.particles, frame.particles):
                particle.position = ours.position
                particle.evaluate(objective)
            for indices in (range(SIZE), [1, 4], [5, 0, 2]):
                where, found = f"Iteration {frame.iteration}", swarm.best_among(indices)
                assert hasattr(found, "best_cost"), "Return the particle itself from best_among."
                some = [frame.particles[i] for i in indices]
                suspects = [
                    (frame.best_cost, "Look only at the particles at `indices`."),
                    (min(some, key=lambda p: p.cost).best_cost, "Compare best_cost, not cost."),
                ]
                name, best = f"best_among({indices}).best_cost", min(p.best_cost for p in some)
                expect(where, name, found.best_cost, best, "The lowest is the best.", suspects)


def test_step5_topologies(work):
    """A particle is its own neighbour too. On a circle, % size joins the two ends."""
    for size in (SIZE, 4):
        for name, ours in (("Star", Star()), ("Ring", Ring())):
            frame = recorded(SETTINGS[0], topology=ours, particles=size)[1]
            for i, state in enumerate(frame.particles):
                heard, right = (
                    sorted(getattr(work, name)().neighbours(i, size)),
                    sorted(state.informants),
                )
                cause = "Use range(size)." if name == "Star" else "Take one on each side."
                if i not in heard:
                    cause = "Its own best counts too."
                elif name == "Ring" and i in (0, size - 1):
                    cause = "The ends of a ring meet: wrap round with % size."
                assert heard == right, (
                    f"In a {name} of {size}, the neighbours of particle {i} are {right}, but you "
                    f"return {heard}. {cause}"
                )


class FollowsPositions(Swarm):
    def guide(self, particle, neighbours):
        return self.best_among(neighbours).position


class FollowsCosts(Swarm):
    def guide(self, particle, neighbours):
        return min((self[i] for i in neighbours), key=lambda other: other.cost).best_position


def test_step6_loop(work):
    """Evaluate all, and watch. Then in each iteration: move all, evaluate all, and watch."""
    for setting, name, topology in zip(SETTINGS, ("Star", "Ring"), (Star(), Ring())):
        _check_loop(work, setting, getattr(work, name)(), topology)


def _check_loop(work, setting, theirs, topology):
    dimensions, low, high, *pulls = setting
    history, rng, seen, calls = recorded(setting, topology=topology), Random(3), [], []
    mistakes = {
        "Move every particle before you evaluate any: use two loops.": {"update": Asynchronous()},
        "Ask the topology who the neighbours are.": {"topology": Star()},
        "The guide is the best neighbour's best_position.": {"swarm_type": FollowsPositions},
        "In best_among, compare best_cost, not cost.": {"swarm_type": FollowsCosts},
    }
    wrong = {hint: recorded(setting, **{"topology": topology, **m}) for hint, m in mistakes.items()}

    def watch(swarm):
        seen.append(t := len(seen))
        assert t <= ITERATIONS, (
            "You watch too often. Do it once for the start, and once an iteration."
        )
        assert t > 1 or len(calls) != history[-1].evaluations, (
            "The run was over before you watched it. Call watch(swarm) inside the loop."
        )
        for i, (particle, ours) in enumerate(zip(swarm.particles, history[t].particles)):
            where = f"Iteration {t}, particle {i}"
            if t:
                suspects = [(run[t].particles[i].guide, hint) for hint, run in wrong.items()]
                hint = "Set particle.guide to the best_position of the best of its neighbours."
                check(where, particle, "guide", ours.guide, hint, suspects)
            hint = "Move each particle once, in order, by the rule's forces, with the rng given."
            first = "In iteration 0 no particle moves. Only evaluate them, and call watch."
            check(where, particle, "position", ours.position, hint if t else first)
            check(where, particle, "cost", ours.cost, "Evaluate every particle before you watch.")

    def counted(x):
        calls.append(x)
        return objective(x)

    swarm = work.Swarm(SIZE, dimensions, low, high, rng)
    best = work.optimize(counted, swarm, work.Inertia(*pulls), theirs, ITERATIONS, rng, watch)
    assert len(seen) == ITERATIONS + 1, (
        f"You watched {len(seen)} times, not {ITERATIONS + 1}: the start counts too."
    )
    assert len(calls) == history[-1].evaluations, "Evaluate each particle just once an iteration."
    hint = "Return the best particle of the whole swarm."
    check("At the end", best, "best_cost", history[-1].best_cost, hint)
