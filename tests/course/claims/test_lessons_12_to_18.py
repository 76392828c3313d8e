"""The general claims of lessons 12 to 18, with other seeds and instances than the lessons use."""

from functools import cache
from itertools import combinations, product
from math import dist, sqrt, tanh
from random import Random
from statistics import fmean, median, pstdev

import pytest

import swarmlab as s
from swarmlab import functions, presets, stability

SEEDS = range(100, 111)
FEW_SEEDS = SEEDS[:5]


# Lessons 12 to 13b


def path(w, pulls):
    errors = [1, 1]
    for phi in pulls:
        errors.append((1 + w - phi) * errors[-1] - w * errors[-2])
    return errors


def largest_root(w, phi):
    k = 1 + w - phi
    square_root = (k * k - 4 * w) ** 0.5
    return max(abs(k + square_root), abs(k - square_root)) / 2


def curve(w):
    return 24 * (1 - w**2) / (7 - 5 * w)


def test_a_constant_pull_converges_in_the_triangle_at_the_rate_of_the_larger_root():
    rng = Random(100)
    for _ in range(500):
        w = rng.uniform(-1.2, 1.2)
        phi = rng.uniform(-0.5, 4.5)
        root = largest_root(w, phi)
        assert (root < 1) == (abs(w) < 1 and 0 < phi < 2 * (1 + w))
        size = max(map(abs, path(w, [phi] * 200)[-5:]))
        assert size ** (1 / 198) == pytest.approx(root, rel=0.05)


def constricted(c):
    chi = 2 / (2 * c - 2 + sqrt(4 * c * c - 8 * c))
    return {"w": chi, "c1": chi * c, "c2": chi * c}


@pytest.mark.parametrize("c", [2.001, 2.02, 2.03, 2.04, 2.05, 2.5, 10])
def test_constriction_suits_any_constant_pull_but_a_random_pull_only_from_2_04(c):
    settings = constricted(c)
    assert largest_root(settings["w"], 2 * settings["c1"]) < 1
    assert stability.variance_converges(**settings) == (c >= 2.04)


@cache
def cost_with_constriction(name, c):
    problem = functions.ALL[name].shifted(seed=7).problem(5)
    settings = {"particles": 20, "walls": s.Reflect(), **constricted(c)}
    swarms = [presets.textbook(problem, seed=seed, **settings) for seed in FEW_SEEDS]
    return median(swarm.run(100).best_cost for swarm in swarms)


@pytest.mark.parametrize("name", ["sphere", "rastrigin"])
def test_the_usual_constriction_beats_none_and_a_much_stronger_one(name):
    usual = cost_with_constriction(name, 2.05)
    assert cost_with_constriction(name, 2) > 2 * usual
    assert cost_with_constriction(name, 2.5) > 2 * usual


def test_a_slightly_stronger_constriction_is_much_better_on_the_sphere():
    assert cost_with_constriction("sphere", 2.1) < cost_with_constriction("sphere", 2.05) / 100


@pytest.mark.parametrize("w", [-0.3, 0.2, 0.5, 0.8])
def test_the_expected_square_shrinks_under_the_curve_and_grows_above_it(w):
    def final_square(c):
        m = 1 + w - c
        squares = [1, 1]
        b = 1
        for _ in range(1000):
            a = squares[-1]
            squares.append((m * m + c * c / 6) * a - 2 * m * w * b + w * w * squares[-2])
            b = m * a - w * b
        return squares[-1]

    assert final_square(0.95 * curve(w) / 2) < 0.01
    assert final_square(1.05 * curve(w) / 2) > 100


@pytest.mark.parametrize("w", [0.5, 0.8])
def test_the_measured_growth_passes_1_between_the_curve_and_the_triangle(w):
    """With w = 0.2 the erratic region is narrow, and a short run often misses its rare jumps."""
    inside = 0.9 * curve(w) / 2
    outside = 0.9 * 2 * (1 + w)
    for seed in FEW_SEEDS[:3]:
        assert stability.measured_growth(w, inside, inside, seed=seed) < 1
        assert stability.measured_growth(w, outside, outside, seed=seed) > 1


@pytest.mark.parametrize(("w", "near", "far"), [(0.5, 2.4, 2.7), (0.7, 2.0, 2.7)])
def test_slightly_erratic_particles_converge_after_large_jumps_and_others_diverge(w, near, far):
    def paths(c):
        rng = Random(100)
        for _ in range(100):
            yield path(w, [c * rng.random() + c * rng.random() for _ in range(1000)])

    assert curve(w) < 2 * near < 2 * far < 4 * (1 + w)
    assert sum(abs(errors[-1]) < 0.001 for errors in paths(near)) > 90
    assert max(max(errors) for errors in paths(near)) > 100
    assert sum(abs(errors[-1]) < 0.001 for errors in paths(far)) < 10


@pytest.mark.parametrize(("w", "c"), [(0.5, 1.5), (0.7, 1.2)])
def test_a_stable_particle_goes_on_moving_if_p_and_g_differ(w, c):
    rng = Random(100)
    positions = [0]
    v = 0
    for _ in range(20_000):
        x = positions[-1]
        v = w * v + c * rng.random() * (0 - x) + c * rng.random() * (1 - x)
        positions.append(x + v)
    assert pstdev(positions[10_000:]) == pytest.approx(stability.stationary_sd(w, c), rel=0.2)


# Lesson 14

SHAPES = {"circle": lambda a, b: a * a + b * b < 0.5, "quadrants": lambda a, b: a * b > 0}


def examples(shape, count, seed):
    rng = Random(seed)
    points = [(rng.uniform(-1, 1), rng.uniform(-1, 1)) for _ in range(count)]
    return [(a, b, 1 if SHAPES[shape](a, b) else -1) for a, b in points]


def results_and_labels(position, rows):
    weights = list(position)
    neurons = [weights[i : i + 4] for i in (0, 4, 8, 12)]
    for a, b, label in rows:
        total = weights[16]
        for weight_a, weight_b, bias, output_weight in neurons:
            total += output_weight * tanh(weight_a * a + weight_b * b + bias)
        yield tanh(total), label


@cache
def trained(shape, count=60, limit=5):
    """Return the medians of the loss and of the two accuracies. Each run has its own examples."""
    test_set = examples(shape, 400, seed=99)

    def accuracy(position, rows):
        return fmean(result * label > 0 for result, label in results_and_labels(position, rows))

    def train(seed):
        rows = examples(shape, count, seed)

        def loss(position):
            pairs = results_and_labels(position, rows)
            return sum((result - label) ** 2 for result, label in pairs) / count

        problem = s.Problem(loss, [(-limit, limit)] * 17)
        swarm = s.Optimizer(problem, particles=20, walls=s.Reflect(), seed=seed)
        result = swarm.run(evaluations=1500)
        best = result.best_position
        return result.best_cost, accuracy(best, rows), accuracy(best, test_set)

    columns = zip(*map(train, SEEDS[:3]))
    return dict(zip(["loss", "training", "test"], map(median, columns)))


@pytest.mark.parametrize("shape", SHAPES)
def test_narrow_bounds_give_the_largest_error(shape):
    narrow = trained(shape, limit=1)["loss"]
    wide = trained(shape, limit=100)["loss"]
    assert narrow > trained(shape)["loss"]
    assert narrow > wide


@pytest.mark.parametrize("shape", SHAPES)
def test_few_examples_give_a_lower_loss_but_a_worse_network(shape):
    few = trained(shape, count=10)
    many = trained(shape)
    assert few["training"] > many["training"] > many["test"] > few["test"]


# Lesson 15


@cache
def knapsack(instance):
    rng = Random(instance)
    weights = [rng.randint(5, 40) for _ in range(30)]
    values = [rng.randint(5, 40) for _ in range(30)]
    best = [0] * 251
    for weight, value in zip(weights, values):
        for room in range(250, weight - 1, -1):
            best[room] = max(best[room], best[room - weight] + value)
    bits = [s.Integer(0, 1)] * 30
    problem = s.Problem(
        lambda x: x @ values, bits, constraints=lambda x: x @ weights - 250, maximize=True
    )
    return problem, best[250]


@cache
def share_of_the_optimum(instance, preset, walls=None, **settings):
    problem, optimum = knapsack(instance)
    if walls:
        settings["walls"] = walls()
    swarms = [preset(problem, particles=20, seed=seed, **settings) for seed in FEW_SEEDS]
    return median(swarm.run(evaluations=800).best_cost for swarm in swarms) / optimum


@pytest.mark.parametrize("instance", [100, 101])
def test_rounding_with_clamp_is_worst_and_binary_pso_comes_near_the_optimum(instance):
    clamped = share_of_the_optimum(instance, presets.textbook, s.Clamp)
    reflected = share_of_the_optimum(instance, presets.textbook, s.Reflect)
    binary = share_of_the_optimum(instance, presets.binary)
    assert clamped < min(reflected, binary)
    assert binary > 0.95


@pytest.mark.parametrize("instance", [100, 101])
def test_a_small_vmax_harms_a_short_binary_run_more_than_a_large_one(instance):
    small = share_of_the_optimum(instance, presets.binary, vmax=1)
    large = share_of_the_optimum(instance, presets.binary, vmax=10)
    assert small + 0.03 < min(large, share_of_the_optimum(instance, presets.binary))


@pytest.mark.parametrize("seed", [100, 101])
def test_feature_selection_finds_features_that_work_on_new_rows(seed):
    rng = Random(seed)
    rows = [[rng.uniform(-1, 1) for _ in range(12)] for _ in range(120)]

    def error_rate(bits, rows):
        labelled = [([x for x, bit in zip(row, bits) if bit], sum(row[:3]) > 0) for row in rows]
        wrong = 0
        for point, label in labelled:
            others = [(dist(point, other), own) for other, own in labelled if other is not point]
            wrong += min(others)[1] != label
        return wrong / len(rows)

    def cost(bits):
        return error_rate(bits, rows[:60]) + 0.02 * sum(bits)

    problem = s.Problem(cost, [s.Integer(0, 1)] * 12)
    chosen = presets.binary(problem, particles=20, seed=seed).run(evaluations=400).best_position
    assert error_rate(chosen, rows[60:]) < error_rate([1] * 12, rows[60:])


# Lesson 16


def length(tour):
    return sum(dist(tour[i - 1], tour[i]) for i in range(len(tour)))


def make_towns(instance):
    rng = Random(instance)
    return [(rng.random(), rng.random()) for _ in range(20)]


def swarm_tour(towns, evaluations, seed, preset=presets.textbook):
    problem = s.Problem(length, {"tour": s.Permutation(towns)})
    return preset(problem, seed=seed).run(evaluations=evaluations).best_position["tour"]


def two_opt_tour(towns, evaluations, seed):
    rng = Random(seed)
    best = rng.sample(towns, len(towns))
    for _ in range(evaluations - 1):
        i, j = sorted(rng.sample(range(len(best) + 1), 2))
        best = min(best, best[:i] + best[i:j][::-1] + best[j:], key=length)
    return best


def crosses_itself(tour):
    def side(a, b, c):
        return (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])

    lines = [(tour[i - 1], tour[i]) for i in range(len(tour))]
    return any(
        side(a, b, c) * side(a, b, d) < 0 and side(c, d, a) * side(c, d, b) < 0
        for (a, b), (c, d) in combinations(lines, 2)
    )


@pytest.mark.parametrize("instance", [100, 101])
def test_random_keys_beat_random_search_but_keep_crossings_and_lose_to_2_opt(instance):
    towns = make_towns(instance)
    rng = Random(0)
    guessed = [min(length(rng.sample(towns, 20)) for _ in range(1500)) for _ in FEW_SEEDS]
    tours = [swarm_tour(towns, 1500, seed) for seed in FEW_SEEDS]
    searched = [length(two_opt_tour(towns, 1500, seed)) for seed in FEW_SEEDS]
    assert 1.15 * median(searched) < median(map(length, tours)) < median(guessed)
    assert sum(map(crosses_itself, tours)) > len(tours) / 2


@pytest.mark.parametrize("instance", [100, 101])
def test_2_opt_alone_is_nearly_as_good_as_the_hybrid(instance):
    towns = make_towns(instance)
    hybrid = [length(swarm_tour(towns, 4000, seed, presets.recommended)) for seed in SEEDS[:3]]
    alone = [length(two_opt_tour(towns, 4000, seed)) for seed in SEEDS[:3]]
    assert median(alone) == pytest.approx(median(hybrid), rel=0.1)


# Lesson 17

MULTIMODAL = {
    "Himmelblau": (
        functions.himmelblau.problem(),
        [(3, 2), (-2.805, 3.131), (-3.779, -3.283), (3.584, -1.848)],
    ),
    "four wells": (
        s.Problem(lambda x: (x[0] ** 2 - 4) ** 2 + (x[1] ** 2 - 4) ** 2, [(-5, 5)] * 2),
        list(product([-2, 2], repeat=2)),
    ),
}


@pytest.mark.parametrize("name", MULTIMODAL)
def test_species_need_a_suitable_radius_and_enough_particles(name):
    problem, minima = MULTIMODAL[name]

    def found(topology, particles=40, runs=4):
        total = 0
        for seed in range(100, 100 + runs):
            optimizer = s.Optimizer(
                problem, particles=particles, topology=topology, walls=s.Reflect(), seed=seed
            )
            optimizer.run(40)
            bests = [particle.best_position for particle in optimizer.swarm]
            total += sum(any(dist(best, point) < 0.05 for best in bests) for point in minima)
        return total / runs

    suitable = found(s.Species(2))
    assert suitable > 3.7
    assert found(s.Species(0.1), runs=15) < suitable - 0.25  # It fails less often than the others.
    for topology in (s.Species(7), s.Star()):
        assert found(topology) < suitable - 0.5
    assert found(s.Species(2), particles=10) < suitable - 0.5


# Lesson 18


def depot(towns, lake, power=1, seed=100, evaluations=2000, **settings):
    def distances(x):
        return [dist(x, town) ** power for town in towns]

    def in_the_lake(x):
        return lake - x.norm()

    bounds = [(-4, 4)] * 2
    return s.pareto(
        distances, bounds, constraints=in_the_lake, evaluations=evaluations, seed=seed, **settings
    )


TOWNS = [((-3, 0), (3, 1)), ((-2, -3), (1, 3))]


@pytest.mark.parametrize("towns", TOWNS)
def test_without_a_lake_the_sites_are_near_the_road(towns):
    assert max(sum(costs) for costs in depot(towns, lake=0).costs) < 1.03 * dist(*towns)


@pytest.mark.parametrize("towns", TOWNS)
def test_a_weighted_sum_finds_the_middle_of_a_front_only_if_it_is_convex(towns):
    def distances_to_a_town(front, weights):
        chosen = [min(front, key=lambda site: site.costs @ (w, 1 - w)) for w in weights]
        return [min(dist(site.position, town) for town in towns) for site in chosen]

    concave = depot(towns, lake=1.5)
    assert max(distances_to_a_town(concave, [0.1, 0.4, 0.6, 0.9])) < 0.5
    assert max(distances_to_a_town(concave, [i / 100 for i in range(101)])) < 2.5
    assert min(concave.compromise().costs) > 3
    assert min(distances_to_a_town(depot(towns, lake=0, power=2), [0.4, 0.6])) > 2


@pytest.mark.parametrize("towns", TOWNS)
def test_the_hypervolume_grows_with_a_closer_front_and_with_fewer_gaps(towns):
    def volume(size, evaluations):
        settings = {"front_size": size, "evaluations": evaluations}
        fronts = [depot(towns, lake=1.5, seed=seed, **settings) for seed in SEEDS[:3]]
        return median(front.hypervolume([8, 8]) for front in fronts)

    assert max(volume(5, 600), volume(30, 60)) < volume(30, 600)
