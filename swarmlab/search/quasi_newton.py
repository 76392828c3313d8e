"""The local search that walks downhill on measured slopes."""

from __future__ import annotations

from collections.abc import Callable
from math import inf, isclose, isfinite, ulp

from attrs import Factory, define, field

from swarmlab.checks import whole
from swarmlab.core import Swarm
from swarmlab.problem import Problem, Trial
from swarmlab.search.local_search import LocalSearch, Steps, offered
from swarmlab.search.quadratic_program import limited_step
from swarmlab.vector import Vector

Path = Callable[[float], Vector]  # the step of each length
Merit = Callable[[Trial], float]
_REACH = 0.999  # of the way to a wall: there may be a pole on it


@define
class QuasiNewton(LocalSearch):
    """BFGS on measured slopes (the method of Broyden, Fletcher, Goldfarb and Shanno).

    Go downhill, and learn from how the slope changes which way the valley bends. With constraints
    it measures their slopes too, and takes the best step that keeps to them (sequential quadratic
    programming). Use it to reach the bottom of a smooth valley. It moves only the real variables,
    and gives up on a rough one.
    """

    memory: int = field(default=200, validator=whole(1))  # how many steps it learns from

    def step(self, swarm: Swarm) -> Steps[bool]:
        problem, memory, leader = swarm.problem, swarm.memory(self), swarm.leader
        if not memory:
            kinds = zip(problem.kinds, problem.high - problem.low)
            units = Vector(0.0 if kind.discrete else width for kind, width in kinds)
            here = Trial(leader.best_position, leader.best_cost)
            if not (any(units) and isfinite(here.cost)):
                return False
            if problem.constraints or problem.equalities:  # a personal best keeps no residuals
                (here,) = yield [here.position]
            memory["descent"] = _Descent(problem, here, units, central=bool(here.residuals))
        descent: _Descent = memory["descent"]
        if descent.values(descent.here) is None:
            return False
        yield from descent.measure(swarm)
        if len(descent.columns) < problem.dimensions:
            return True
        del descent.lessons[: -self.memory]
        if (yield from descent.advance(swarm)):
            return True
        # A variable that is tiny beside its box is better measured by its own size: go on in that.
        sizes = zip(descent.units, abs(descent.here.position))
        units = Vector(10 * size if 0 < size < 1e-4 * unit else unit for unit, size in sizes)
        memory["descent"] = _Descent(problem, descent.here, units)
        return tuple(units) != tuple(descent.units)


@define
class _Descent:
    """Steps and slopes are in `units`: at first the box's widths, so that any scales can mix."""

    problem: Problem
    here: Trial
    units: Vector
    central: bool = True  # or else forward differences: half the price, until they fail
    spacing: float = 1e-5
    failures: int = 0  # in a row
    columns: list[Vector] = Factory(list)  # for each coordinate so far, the slopes of `values`
    last: tuple[Vector, list[Vector]] | None = None  # the last step, and the slopes before it
    lessons: list[tuple[Vector, Vector]] = Factory(list)  # a step, and how it changed the slope
    prices: dict[int, float] = Factory(dict)  # of the limits that bound the last step
    pressed: Vector | None = None  # the last step's jumps towards walls
    gains: list[float] = Factory(list)

    def values(self, trial: Trial) -> Vector | None:
        """The height (the cost, signed so that lower is better) and the residuals, if defined."""
        values = Vector([-trial.cost if self.problem.maximize else trial.cost, *trial.residuals])
        whole = len(trial.residuals) == len(self.here.residuals)
        return values if whole and all(map(isfinite, values)) else None

    def measure(self, swarm: Swarm) -> Steps[None]:
        """The next hundred slopes. All at once would take D squared in memory."""
        x, low, high, first = (
            self.here.position,
            self.problem.low,
            self.problem.high,
            len(self.columns),
        )
        block, probes = range(first, min(first + 100, len(x))), []
        for d in block:
            gap = max(
                (self.spacing if self.central else max(1e-9, self.spacing / 1000)) * self.units[d],
                1e-11 * min(self.units[d], abs(x[d])),
                ulp(x[d]),
            )
            sides = [a for a in (x[d] + gap, x[d] - gap) if self.units[d] and low[d] < a < high[d]]
            probes += [(d, x.replaced({d: a})) for a in sides[: 2 if self.central else 1]]
        scored = yield from offered(swarm, [point for _, point in probes])
        known = {d: {x[d]: self.values(self.here) or Vector([])} for d in block}
        for (d, point), trial in zip(probes, scored):
            if values := self.values(trial):
                known[d][point[d]] = values
        for d, by_place in known.items():
            a, b = min(by_place), max(by_place)  # one-sided at a wall, or beside a NaN
            run = (b - a) / self.units[d] if a < b else inf
            self.columns.append((by_place[b] - by_place[a]) / run)

    def advance(self, swarm: Swarm) -> Steps[bool]:
        """Step along the best direction. Returns whether it is worth going on."""
        slopes = [Vector(row) for row in zip(*self.columns)]
        self.columns = []
        if not all(isfinite(slope.norm()) for slope in slopes):
            return False
        self._learn(slopes)
        if self.here.residuals:
            path, merit = yield from self._plan_within_limits(swarm, slopes)
        else:
            path, merit = self._plan(slopes[0]), lambda trial: (self.values(trial) or [inf])[0]
        if self.central:
            lower = yield from self._line_search(swarm, path, merit)
        else:
            lower = yield from self._follow_parabola(swarm, path, merit, slopes[0] @ path(1.0))
        step = self._in_units(lower.position - self.here.position)
        if not self.central and step.norm() < 1e-7:
            self.central, self.last, self.pressed, self.here = True, None, None, lower
            return True
        if lower is self.here:  # perhaps the slopes were measured too coarsely
            self.spacing, self.failures = self.spacing / 100, self.failures + 1
            self.last = self.pressed = None
            return self.failures < 4 and (self.spacing >= 1e-12 or self.failures < 2)
        self.gains.append(merit(self.here) - merit(lower))
        self.here, self.last, self.failures = lower, (step, slopes), 0
        self.spacing = min(1e-5, (1e-2 if lower.residuals else 1e-5) * step.norm())
        return len(self.gains) < 10 or sum(self.gains[-10:]) > 1e-12 * abs(lower.cost)

    def _learn(self, slopes: list[Vector]) -> None:
        if self.last:
            step, earlier = self.last
            change = slopes[0] - earlier[0]
            for j, price in self.prices.items():  # a bent limit bends the valley too
                if j + 1 < len(slopes):
                    change += price * (slopes[j + 1] - earlier[j + 1])
            if self.pressed:
                free = Vector(jump == 0 for jump in self.pressed)
                step, change = free * step, free * change
            noise = 1e-7 * slopes[0].norm() if self.prices else 0.0
            if (
                change.norm() > noise
                and step @ change > 1e-9 * step.norm() * change.norm() + 1e-290
            ):
                self.lessons.append((step, change))

    def _inverse(self, vector: Vector, steepness: float) -> Vector:
        """Divide by the curvature that the lessons imply, by the two-loop recursion."""
        if not self.lessons:
            return 0.03 * (vector / (steepness or 1.0))
        weights = []
        for step, change in reversed(self.lessons):
            weights.append((step @ vector) / (step @ change))
            vector -= weights[-1] * change
        # Guess that new directions are flat: BFGS mends a step too long sooner than one too short.
        step, change = self.lessons[0]
        vector *= (1 if self.here.residuals else 100) * (step @ step) / (step @ change)
        for (step, change), weight in zip(self.lessons, reversed(weights)):
            vector += (weight - (change @ vector) / (step @ change)) * step
        return vector

    def _rooms(self) -> tuple[Vector, Vector]:
        """How far each variable is from its lower wall, and from its upper one."""
        x, problem = self.here.position, self.problem
        return self._in_units(x - problem.low), self._in_units(problem.high - x)

    def _in_units(self, vector: Vector) -> Vector:
        return Vector(a / unit if unit else 0.0 for a, unit in zip(vector, self.units))

    def _plan(self, slope: Vector) -> Path:
        """A variable that the slope and the step both press to a wall just goes on towards it."""
        ways = Vector(
            -low if g > 0 else high * (g < 0) for g, low, high in zip(slope, *self._rooms())
        )
        pressed = Vector(way * before > 0 for way, before in zip(ways, self.pressed or 0.0 * ways))
        for _ in range(3):
            free = (1 - pressed) * slope
            step = -(1 - pressed) * self._inverse(free, free.norm())
            crossing = Vector(
                way and a / way >= 1 and abs(way) < 1e-3 for a, way in zip(step, ways)
            )
            if not any(crossing):
                break
            pressed, step = pressed + crossing, (1 - crossing) * step
        self.pressed = jump = pressed * ways
        return lambda length: length * step + min(1.0, length / 0.3) * jump

    def _plan_within_limits(self, swarm: Swarm, slopes: list[Vector]) -> Steps[tuple[Path, Merit]]:
        """The best step that keeps to the constraints, and a merit that fines breaking them."""
        slope, *rows = slopes
        below, above = self._rooms()
        axes = [(0.0 * slope).replaced({d: 1.0}) for d in range(len(slope))]
        limits = [*rows, *(-axis for axis in axes), *axes]
        # Aim a rounding error inside each limit, so as to end on its feasible side.
        size = abs(self._in_units(self.here.position))
        margins = Vector(1e-11 * (abs(row) @ size) for row in rows)

        def best_step(residuals: Vector) -> Vector:
            values = [*(residuals + margins), *(-_REACH * below), *(-_REACH * above)]
            step, self.prices = limited_step(
                slope, lambda v: self._inverse(v, slope.norm()), limits, values, self.prices
            )
            return step

        step = bent = best_step(residuals := Vector(self.here.residuals))
        if isfinite(step.norm()):  # see how the limits bend over this step, and allow for that
            (trial,) = yield from offered(swarm, [self._landing(step)])
            if len(trial.residuals) == len(rows) and all(map(isfinite, trial.residuals)):
                surprise = Vector(trial.residuals) - residuals - [row @ step for row in rows]
                caution = 0.0 if self.problem.equalities else 0.01  # those have no safe side
                bent = best_step(residuals + surprise + caution * abs(surprise))
        fines = Vector(
            max(2 * self.prices.get(j, 0.0), slope.norm() / row.norm() if any(row) else 0.0)
            for j, row in enumerate(rows)
        )

        def merit(trial: Trial) -> float:
            if (values := self.values(trial)) is None:
                return inf
            return values[0] + fines @ Vector(max(0.0, g) for g in values[1:] + margins / 2)

        return lambda length: length * step + length**2 * (bent - step), merit

    def _line_search(self, swarm: Swarm, path: Path, merit: Merit) -> Steps[Trial]:
        """Three lengths at a time: shorter while none is lower, longer while the longest wins."""
        best, lengths = self.here, Vector([0.3, 1.0, 3.0])
        for _ in range(8 if 0 < path(1.0).norm() < 1e200 else 0):
            scored = yield from offered(swarm, [self._landing(path(length)) for length in lengths])
            best = min(best, *scored, key=merit)
            if best is self.here and not isclose(merit(scored[0]), merit(best), rel_tol=1e-14):
                lengths /= 30
            elif best is scored[-1] and lengths[0] > 0.1:
                lengths *= 20
            else:
                break
        return best

    def _follow_parabola(self, swarm: Swarm, path: Path, merit: Merit, fall: float) -> Steps[Trial]:
        """One length at a time: the bottom of the parabola through here and the last one tried."""
        best, length = self.here, 1.0
        for _ in range(8 if fall < 0 < path(1.0).norm() < 1e200 else 0):
            (trial,) = yield from offered(swarm, [self._landing(path(length))])
            if best is not self.here and merit(trial) >= merit(best):
                break
            best = min(best, trial, key=merit)
            bend = merit(trial) - merit(self.here) - fall * length
            factor = min(-fall * length / (2 * bend), 10.0) if bend > 0 else 10.0
            if best is trial and 0.7 < factor < 1.4:
                break
            length *= max(factor, 0.03)
            if length * path(1.0).norm() < 1e-8:
                break
        return best

    def _landing(self, step: Vector) -> Vector:
        x, problem = self.here.position, self.problem
        lowest, highest = (wall + (1 - _REACH) * (x - wall) for wall in (problem.low, problem.high))
        return problem.interior(map(min, map(max, x + step * self.units, lowest), highest))
