"""Writes the values that the tests are held to: python make_scipy.py > scipy.json

The samples are synthetic. SciPy has no correction by Holm, so that comes from statsmodels.
"""
import json
import random
from typing import Any

import numpy
import scipy
import statsmodels
from scipy import stats
from statsmodels.stats.multitest import multipletests

chance = random.Random(1)
EVERY = stats.PermutationMethod(n_resamples=numpy.inf)


def tied(count: int, low: int, high: int) -> list[float]:
    return [chance.randint(low, high) for _ in range(count)]


def distinct(count: int, shift: float) -> list[float]:
    return [x + shift for x in chance.sample(range(-500, 500), count)]


def rank_sum(a: list[float], b: list[float], method: Any) -> dict[str, Any]:
    found = stats.mannwhitneyu(a, b, method=method)
    sign = int(numpy.sign(found.statistic - len(a) * len(b) / 2))
    return {"a": a, "b": b, "p": found.pvalue, "sign": sign}


def signed_rank(differences: list[float], method: Any) -> dict[str, Any]:
    count = numpy.count_nonzero(differences)
    above = stats.wilcoxon(differences, method=method, alternative="greater").statistic
    sign = int(numpy.sign(above - count * (count + 1) / 4))
    return {"a": differences, "p": stats.wilcoxon(differences, method=method).pvalue, "sign": sign}


def holm(ps: list[float]) -> dict[str, Any]:
    return {"a": ps, "b": list(multipletests(ps, method="holm")[1])}


def main() -> None:
    sizes = [(2, 2), (3, 3), (4, 4), (5, 5), (5, 5), (3, 9), (9, 2), (7, 7), (8, 8)]
    untied = [(1, 6), (10, 10), (30, 30), (45, 15)]
    families = [[0.03], [0.04, 0.01, 0.03, 0.005], [0.6, 0.02, 0.02, 1, 0.0001, 0.021]]
    examples = {
        "rank_sum": [rank_sum(tied(n, 0, 4), tied(m, 1, 6), EVERY) for n, m in sizes]
        + [rank_sum([7] * 5, [7] * 5, EVERY), rank_sum([9] * 5, [7] * 5, EVERY)]
        + [rank_sum([0, 0, 0, 0, 1], [0] * 7, EVERY)]
        + [rank_sum(distinct(n, 200.5), distinct(m, 0), "exact") for n, m in untied]
        + [rank_sum(tied(n, 0, 9), tied(m, 1, 11), "asymptotic") for n, m in [(31, 30), (80, 50)]],
        "signed_rank": [signed_rank(tied(n, -2, 4), EVERY) for n in [3, 5, 6, 8, 10, 12, 13]]
        + [signed_rank([-1] * 6, EVERY), signed_rank([0, 0, 0, 2, -2], EVERY)]
        + [signed_rank(distinct(n, -90.25), "exact") for n in [1, 7, 25, 60, 100]]
        + [signed_rank(tied(n, -5, 7), "asymptotic") for n in [130, 200]],
        "holm": [holm(ps) for ps in families],
    }
    print(f'{{"scipy": "{scipy.__version__}", "statsmodels": "{statsmodels.__version__}"', end="")
    for name, rows in examples.items():
        lines = ",\n".join(json.dumps(row, separators=(",", ":")) for row in rows)
        print(f',\n"{name}": [\n{lines}]', end="")
    print("}")


if __name__ == "__main__":
    main()
