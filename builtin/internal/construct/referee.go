package construct

import (
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/mmsrun/mmsrun/builtin/internal/level"
)

// referee settles a chaser's close calls in integers of any size. It takes each
// number for the shortest decimal that prints it, which is what the user wrote.
type referee struct {
	goal
	space *level.Space
	// amounts holds every amount of the space, times one power of ten.
	amounts map[float64]*big.Int
	// due is each dimension's total times the pace's step, and of is the pace's divisor.
	weights, due, used []big.Int
	of                 big.Int
	counted            int
}

func newReferee(space *level.Space, g goal) *referee {
	dimensions := len(space.Columns)
	r := &referee{
		goal: g, space: space,
		weights: make([]big.Int, dimensions), due: make([]big.Int, dimensions), used: make([]big.Int, dimensions),
	}
	power := r.scaleAmounts()
	var term, grandTotal big.Int
	for dimension, column := range space.Columns {
		for _, entry := range column {
			r.due[dimension].Add(&r.due[dimension], term.Mul(r.amounts[entry.Amount], big.NewInt(int64(space.Demand[entry.Index]))))
		}
		for _, member := range space.Members[dimension] {
			factor := big.NewInt(int64(member.Factor))
			grandTotal.Add(&grandTotal, term.Mul(factor, &r.due[dimension]))
			if !g.lagOnly {
				factor.Mul(factor, factor)
			}
			r.weights[dimension].Add(&r.weights[dimension], factor)
		}
	}
	r.of.SetInt64(int64(space.Size))
	if g.crawl {
		r.of.Set(&grandTotal)
		power.Mul(power, big.NewInt(int64(space.Scale)))
		for dimension := range r.due {
			r.due[dimension].Mul(&r.due[dimension], power)
		}
	}
	return r
}

// scaleAmounts fills in amounts, and returns the power of ten that it used.
func (r *referee) scaleAmounts() *big.Int {
	written, places := map[float64]string{}, 0
	for _, column := range r.space.Columns {
		for _, entry := range column {
			if written[entry.Amount] == "" {
				written[entry.Amount] = strconv.FormatFloat(entry.Amount, 'f', -1, 64)
				_, fraction, _ := strings.Cut(written[entry.Amount], ".")
				places = max(places, len(fraction))
			}
		}
	}
	r.amounts = make(map[float64]*big.Int, len(written))
	for amount, text := range written {
		whole, fraction, _ := strings.Cut(text, ".")
		r.amounts[amount], _ = new(big.Int).SetString(whole+fraction+strings.Repeat("0", places-len(fraction)), 10)
	}
	return new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(places)), nil)
}

// choose returns the cheapest of the rivals to follow the built units, the first of equals.
func (r *referee) choose(built, rivals []int) int {
	for _, product := range built[r.counted:] {
		for _, entry := range r.space.Rows[product] {
			r.used[entry.Index].Add(&r.used[entry.Index], r.amounts[entry.Amount])
		}
	}
	r.counted = len(built)
	best, stage := rivals[0], big.NewInt(int64(len(built)+1))
	var least *big.Int
	for _, product := range rivals[1:] {
		if slices.Equal(r.space.Rows[product], r.space.Rows[best]) {
			continue
		}
		if least == nil {
			least = r.cost(best, stage)
		}
		if cost := r.cost(product, stage); cost.Cmp(least) < 0 {
			best, least = product, cost
		}
	}
	return best
}

// cost is the chaser's cost, exactly.
func (r *referee) cost(product int, stage *big.Int) *big.Int {
	var cost, ahead, term big.Int
	for _, entry := range r.space.Rows[product] {
		ahead.Mul(&r.of, &r.used[entry.Index])
		ahead.Sub(&ahead, term.Mul(stage, &r.due[entry.Index]))
		if amount := r.amounts[entry.Amount]; !r.lagOnly {
			ahead.Add(ahead.Lsh(&ahead, 1), term.Mul(&r.of, amount))
			ahead.Mul(&ahead, amount)
		}
		cost.Add(&cost, term.Mul(&ahead, &r.weights[entry.Index]))
	}
	return &cost
}
