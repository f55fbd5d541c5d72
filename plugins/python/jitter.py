#!/usr/bin/python3
"""An example plugin: evenly spaced due dates, shifted at random.

Each product's units fall due at equal intervals, and are built in that order.
Where in its first interval a product starts is free, and decides which products
meet. The search shifts one product at a time, and keeps the shifts that do not
make the use of parts less level.
"""

import itertools
import random
from collections import Counter
from collections.abc import Callable, Iterator

import mmsrun_plugin_v1_pb2 as pb
from mmsrun_plugin import Sequencer, serve

DESCRIPTION = pb.Sequencer(
    name="jitter",
    help="Spaces each product evenly, and searches for the offsets that level the parts.",
    needs_parts=True,
    time_limit=1,
    options=[
        pb.Option(
            name="reach",
            help="The greatest shift of one step, as a share of the product's interval.",
            kind=pb.Option.KIND_NUMBER,
            default_value=pb.Value(number=0.5),
            min=0,
            max=1,
        )
    ],
)


def search(job: pb.Job, stopped: Callable[[], bool]) -> Iterator[pb.Sequence | pb.Answer]:
    problem, reach = job.problem, job.options["reach"].number
    generator = random.Random(job.seed)
    offsets = [0.5] * len(problem.demand)
    first = arrange(problem, offsets)
    yield pb.Sequence(products=first)

    least = part_variance(problem, first, stopped)
    steps = 0
    while not stopped() and (job.iterations == 0 or steps < job.iterations):
        steps += 1
        shifted = offsets.copy()
        product = generator.randrange(len(shifted))
        shifted[product] = (shifted[product] + generator.uniform(-reach, reach)) % 1
        sequence = arrange(problem, shifted)
        score = part_variance(problem, sequence, stopped)
        if score < least:
            yield pb.Sequence(products=sequence)
        if score <= least:
            offsets, least = shifted, score
    yield pb.Answer(iterations=steps)


def arrange(problem: pb.Problem, offsets: list[float]) -> list[int]:
    """Return the frozen units, and then the rest by due date. The host assigns orders."""
    frozen = [unit.product for unit in problem.frozen]
    built = Counter(frozen)
    due = [
        ((unit + offsets[product]) / demand, product)
        for product, demand in enumerate(problem.demand)
        for unit in range(built[product], demand)
    ]
    return frozen + [product for _, product in sorted(due)]


def part_variance(problem: pb.Problem, sequence: list[int], stopped: Callable[[], bool]) -> float:
    """Return how far the use of parts strays from steady, or infinity if cut short."""
    quantities: list[dict[int, float]] = [{} for _ in problem.parts]
    for index, product in enumerate(problem.products):
        if stopped():
            return float("inf")
        for number, quantity in zip(product.parts, product.quantities):
            quantities[number][index] = quantity
    total = 0.0
    for part, by_product in zip(problem.parts, quantities):
        if stopped():
            return float("inf")
        used = list(itertools.accumulate(by_product.get(index, 0.0) for index in sequence))
        rate = used[-1] / len(used)
        weight = part.weight if part.HasField("weight") else 1.0
        total += weight * sum((so_far - k * rate) ** 2 for k, so_far in enumerate(used, 1))
    return total


if __name__ == "__main__":
    serve(Sequencer(DESCRIPTION, search))
