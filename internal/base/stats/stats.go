// Package stats tells a difference from chance. Its tests go by ranks, so they assume no distribution,
// and count exactly where samples are small, with ties too. No value may be NaN.
package stats

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/mmsrun/mmsrun/internal/base/lists"
)

// Alpha is the share of equal things that may be taken for different: one in 20.
const Alpha = 0.05

// Beyond so many values a test takes the normal curve, which is close by then, as counting gets slow.
const (
	mostExactPooled = 60
	mostExactPairs  = 100
)

// Test is the outcome of a two-sided test.
type Test struct {
	// P is how often chance alone would give a difference as large, in either direction.
	P float64
	// Sign is -1 if the first sample tends to be the lower, +1 if the higher, and else 0.
	Sign int
}

// RankSum is Mann and Whitney's test of two independent samples. Values tie only if they are equal.
// Even samples that do not overlap need four values each for a P below [Alpha].
func RankSum(a, b []float64) Test {
	ranks := doubledRanks(slices.Concat(a, b))
	n, m, all := float64(len(a)), float64(len(b)), float64(len(ranks))
	observed := lists.Sum(ranks[:len(a)])
	excess := float64(observed) - n*(all+1)
	if n == 0 || m == 0 || excess == 0 && len(ranks) > mostExactPooled {
		return Test{P: 1}
	}
	test := Test{Sign: cmp.Compare(excess, 0)}
	if len(ranks) > mostExactPooled {
		spread := math.Sqrt(n * m / (all * (all - 1)) * squares(ranks, all+1))
		test.P = normalTails(max(0, math.Abs(excess)-1) / spread) // half a rank for continuity
		return test
	}
	// ways[k][s] counts the choices of k ranks that add up to s.
	ways := make([][]float64, len(a)+1)
	for k := range ways {
		ways[k] = make([]float64, lists.Sum(ranks)+1)
	}
	ways[0][0] = 1
	for _, rank := range ranks {
		for k := len(a); k > 0; k-- {
			floats.Add(ways[k][rank:], ways[k-1][:len(ways[k])-rank])
		}
	}
	test.P = exactTails(ways[len(a)], observed)
	return test
}

// SignedRank is Wilcoxon's test of the differences within pairs, each the first value less the second.
// Those that are 0 are left out. It takes six others for a P below [Alpha].
func SignedRank(differences []float64) Test {
	differences = slices.DeleteFunc(slices.Clone(differences), func(d float64) bool { return d == 0 })
	sizes := make([]float64, len(differences))
	for i, d := range differences {
		sizes[i] = math.Abs(d)
	}
	ranks, observed := doubledRanks(sizes), 0
	for i, d := range differences {
		if d > 0 {
			observed += ranks[i]
		}
	}
	excess := float64(observed) - float64(lists.Sum(ranks))/2
	test := Test{Sign: cmp.Compare(excess, 0)}
	if len(ranks) > mostExactPairs {
		test.P = normalTails(math.Abs(excess) / math.Sqrt(squares(ranks, 0)/4))
		return test
	}
	// ways[s] counts the choices of ranks that add up to s.
	ways, reach := make([]float64, lists.Sum(ranks)+1), 0
	ways[0] = 1
	for _, rank := range ranks {
		for s := reach; s >= 0; s-- {
			ways[s+rank] += ways[s]
		}
		reach += rank
	}
	test.P = exactTails(ways, observed)
	return test
}

// Holm adjusts the P of tests that are read together, so that the chance of any false claim among them is at most the level asked.
func Holm(ps []float64) []float64 {
	adjusted, highest := make([]float64, len(ps)), 0.0
	for k, i := range ascending(ps) {
		highest = max(highest, min(1, float64(len(ps)-k)*ps[i]))
		adjusted[i] = highest
	}
	return adjusted
}

// Median takes at least one value. Of an even number, it is the mean of the middle two.
func Median(values []float64) float64 {
	sorted := slices.Sorted(slices.Values(values))
	return sorted[(len(sorted)-1)/2]/2 + sorted[len(sorted)/2]/2
}

// ascending returns the indexes of some values, that of the least first.
func ascending(values []float64) []int {
	indexes := make([]int, len(values))
	floats.ArgsortStable(slices.Clone(values), indexes)
	return indexes
}

// doubledRanks gives equal values their mean rank, which is whole when it is doubled.
func doubledRanks(values []float64) []int {
	ranks, order := make([]int, len(values)), ascending(values)
	for from, to := 0, 1; from < len(order); from, to = to, to+1 {
		for to < len(order) && values[order[to]] == values[order[from]] {
			to++
		}
		for _, i := range order[from:to] {
			ranks[i] = from + 1 + to
		}
	}
	return ranks
}

func squares(ranks []int, centre float64) (total float64) {
	for _, rank := range ranks {
		total += math.Pow(float64(rank)-centre, 2)
	}
	return total
}

// exactTails doubles the smaller tail, since ties may make the two unlike.
func exactTails(ways []float64, observed int) float64 {
	return min(1, 2*min(floats.Sum(ways[:observed+1]), floats.Sum(ways[observed:]))/floats.Sum(ways))
}

func normalTails(z float64) float64 { return 2 * distuv.UnitNormal.CDF(-z) }
