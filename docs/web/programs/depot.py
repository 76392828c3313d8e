from swarmlab import *

front_size = 10
front_budget = 600


def distances(position):
    return (position - (-3, 0)).norm(), (position - (3, 1)).norm()


def in_the_lake(position):
    return 1.5 - position.norm()


history = History()
result = pareto(
    distances,
    [(-4, 4), (-4, 4)],
    objectives=["distance to the west town", "distance to the east town"],
    constraints=in_the_lake,
    front_size=front_size,
    evaluations=front_budget,
    observers=[history],
    seed=0,
)

reference = 8
outline = [(reference, reference)]
area = 0
top = reference
for first, second in result.costs:
    if first < reference and second < top:
        outline.append((first, top))
        outline.append((first, second))
        area += (reference - first) * (top - second)
        top = second
outline.append((reference, top))
outline.append((reference, reference))

curves = {"the area that the front dominates": outline}
print(f"The front has {len(result)} solutions.")
print(f"With the reference point (8, 8), its hypervolume is {area:.1f}.")
