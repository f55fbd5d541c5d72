package beam

import (
	"context"
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/mmsrun/mmsrun/builtin/internal/vector"
	"github.com/mmsrun/mmsrun/internal/base/parallel"
)

// matrix is row-major, with rows padded for package vector.
type matrix struct {
	stride int
	values []float32
}

func newMatrix(rows, columns int) matrix {
	return matrix{vector.Padded(columns), make([]float32, rows*vector.Padded(columns))}
}

func (m matrix) row(i int) []float32 { return m.values[i*m.stride:][:m.stride] }

// addCombination adds to sum each row of m times its factor.
func (m matrix) addCombination(sum, factors []float32) {
	for i, factor := range factors {
		vector.AddScaled32(sum, sum, m.row(i), factor)
	}
}

// terrain is a quadratic cost together with an estimate of what a deviation will
// go on costing. Goal Chasing treats every direction of deviation alike. But one
// along which the products hardly differ, such as a rare part's, takes many
// positions to undo. Linear-quadratic control puts its future cost at its square
// over the products' standard deviation along it. Ranking by that does more for a
// beam than a thousand times the width.
type terrain struct {
	// present holds the products' inner products, and future the same under that weighting.
	present, future matrix
	// shares is each product's share of the demand.
	shares []float32
	// spread is the mean squared length of a unit.
	spread float64
}

// newTerrain returns nil if ctx ends first. fill gets a row of inner products to fill in.
func newTerrain(ctx context.Context, shares []float32, directions, cores int, fill func(product int, row []float32)) *terrain {
	count := len(shares)
	t := &terrain{present: newMatrix(count, count), future: newMatrix(count, count), shares: shares}
	each := func(count int, task func(i int)) {
		parallel.Each(count, cores, func(_, i int) {
			if ctx.Err() == nil {
				task(i)
			}
		})
	}
	each(count, func(i int) { fill(i, t.present.row(i)) })
	for i, share := range shares {
		t.spread += float64(share) * float64(t.present.row(i)[i])
	}
	if !(t.spread > 0) {
		return nil
	}
	factors, unexplained := t.factorise(ctx, min(count, directions))
	axes, variances := t.principalAxes(factors, each)
	// What the factors leave out is made of many slight directions. They all get the greatest weight.
	weight := func(variance float64) float64 { return math.Sqrt(t.spread / variance) }
	slightest := max(unexplained/float64(max(1, len(variances))), 1e-6*t.spread)
	each(count, func(i int) {
		row, discounts := t.future.row(i), make([]float32, len(variances))
		vector.AddScaled32(row, row, t.present.row(i), float32(weight(slightest)))
		for a, variance := range variances {
			discounts[a] = axes.row(a)[i] * float32(weight(max(variance, slightest))-weight(slightest))
		}
		axes.addCombination(row, discounts)
	})
	if ctx.Err() != nil {
		return nil
	}
	return t
}

// factorise is a Cholesky factorisation with pivoting, cut short. Each row of the
// result is a coordinate of all products. It also returns the spread that they miss.
func (t *terrain) factorise(ctx context.Context, most int) (factors matrix, unexplained float64) {
	count := len(t.shares)
	factors = newMatrix(most, count)
	missing, weights := make([]float32, count), make([]float32, 0, most)
	for i := range missing {
		missing[i] = t.present.row(i)[i]
	}
	for rank := 0; ; rank++ {
		pivot := 0
		unexplained = 0
		for i, share := range t.shares {
			if unexplained += float64(share * missing[i]); share*missing[i] > t.shares[pivot]*missing[pivot] {
				pivot = i
			}
		}
		if rank == most || unexplained <= 1e-5*t.spread || ctx.Err() != nil {
			factors.values = factors.values[:rank*factors.stride]
			return factors, unexplained
		}
		row := factors.row(rank)
		copy(row, t.present.row(pivot))
		weights = weights[:0]
		for earlier := range rank {
			weights = append(weights, -factors.row(earlier)[pivot])
		}
		factors.addCombination(row, weights)
		length := float32(math.Sqrt(float64(missing[pivot])))
		for i := range missing {
			row[i] /= length
			missing[i] -= row[i] * row[i]
		}
	}
}

// principalAxes turns the factors so that they are uncorrelated over the demand, and returns their variances.
func (t *terrain) principalAxes(factors matrix, each func(int, func(int))) (axes matrix, variances []float64) {
	rank := len(factors.values) / factors.stride
	if rank == 0 {
		return factors, nil
	}
	byProduct := newMatrix(len(t.shares), rank)
	for a := range rank {
		for i, share := range t.shares {
			byProduct.row(i)[a] = share * factors.row(a)[i]
		}
	}
	covariance := mat.NewSymDense(rank, nil)
	each(rank, func(a int) {
		sums := make([]float32, byProduct.stride)
		byProduct.addCombination(sums, factors.row(a)[:len(t.shares)])
		for b := a; b < rank; b++ {
			covariance.SetSym(a, b, float64(sums[b]))
		}
	})
	var eigen mat.EigenSym
	if !eigen.Factorize(covariance, true) {
		return factors, nil
	}
	var turn mat.Dense
	eigen.VectorsTo(&turn)
	axes = newMatrix(rank, len(t.shares))
	each(rank, func(a int) {
		weights := make([]float32, rank)
		for b := range weights {
			weights[b] = float32(turn.At(b, a))
		}
		factors.addCombination(axes.row(a), weights)
	})
	return axes, eigen.Values(nil)
}
