package report

import (
	"cmp"
	"runtime"
	"slices"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/base/mix"
	"github.com/mmsrun/mmsrun/internal/base/parallel"
	"github.com/mmsrun/mmsrun/internal/base/words"
)

// partsPerBlock is how many parts one pass over the sequence follows, so that
// their levels stay in the processor's nearest cache.
const partsPerBlock = 512

// level follows one part. All but total are multiplied by the number of units,
// which keeps whole quantities exact.
type level struct{ total, used, ahead, behind float64 }

func analyseParts(p *framework.Problem, sequence, stretches []int, open map[string]float64) []Part {
	levels := make([]level, len(p.Parts))
	parallel.Each(mix.CeilDiv(len(levels), partsPerBlock), runtime.GOMAXPROCS(0), func(_, block int) {
		from := block * partsPerBlock
		followLevels(p, billWithin(p, from, from+partsPerBlock), sequence, levels)
	})

	units := float64(len(sequence))
	parts := make([]Part, len(levels))
	var used []int
	for j, part := range p.Parts {
		parts[j] = Part{
			Name: part.Name, Station: part.Station, LeadTime: part.LeadTime, Container: part.Container, Open: open[part.Name],
			Quantity: words.Rounded(levels[j].total, TotalDigits),
			Ahead:    denoised(levels[j].ahead/units, levels[j].total), Behind: denoised(levels[j].behind/units, levels[j].total),
		}
		if levels[j].total > 0 {
			used = append(used, j)
		}
	}
	callOff(p, sequence, parts)
	slices.SortStableFunc(used, func(a, b int) int { return cmp.Compare(parts[b].Deviation(), parts[a].Deviation()) })
	charted := used[:min(maxChartedParts, len(used))]
	parallel.Each(len(charted), runtime.GOMAXPROCS(0), func(_, i int) {
		j := charted[i]
		parts[j].Series = partSeries(billWithin(p, j, j+1), levels[j].total, sequence, stretches)
	})
	return lists.OrEmpty(lists.Map(used, func(j int) Part { return parts[j] }))
}

// Deviation is the most by which use ever strays from its ideal line.
func (p *Part) Deviation() float64 { return max(p.Ahead, p.Behind) }

// denoised rounds a deviation from a total, and takes one within the total's rounding error for none.
func denoised(deviation, total float64) float64 {
	if deviation*deviation < 1e-24*total*total {
		return 0
	}
	return words.Rounded(deviation, TotalDigits)
}

// billWithin returns each product's uses of the parts from one index up to another.
func billWithin(p *framework.Problem, from, to int) [][]framework.Use {
	byPart := func(use framework.Use, part int) int { return use.Part - part }
	return lists.Map(p.Products, func(product framework.Product) []framework.Use {
		first, _ := slices.BinarySearchFunc(product.Parts, from, byPart)
		end, _ := slices.BinarySearchFunc(product.Parts, to, byPart)
		return product.Parts[first:end]
	})
}

// followLevels touches a part only where it is used: its use is furthest behind
// just before such a position, and furthest ahead just after. The conversions
// forbid a fused multiply-add, which rounds differently by platform.
func followLevels(p *framework.Problem, bill [][]framework.Use, sequence []int, levels []level) {
	for i, uses := range bill {
		for _, use := range uses {
			levels[use.Part].total += float64(float64(p.Demand[i]) * use.Quantity)
		}
	}
	units := float64(len(sequence))
	for k, product := range sequence {
		built := float64(k)
		for _, use := range bill[product] {
			l := &levels[use.Part]
			lag, drawn := float64(built*l.total)-l.used, float64(units*use.Quantity)
			if lag > l.behind {
				l.behind = lag
			}
			if lead := drawn - l.total - lag; lead > l.ahead {
				l.ahead = lead
			}
			l.used += drawn
		}
	}
}

// partSeries takes the bill of materials of one part.
func partSeries(bill [][]framework.Use, total float64, sequence, stretches []int) *PartSeries {
	series, units := new(PartSeries), float64(len(sequence))
	used, k := 0.0, 0
	for _, end := range stretches {
		var low, high float64
		for from := k; k < end; k++ {
			for _, use := range bill[sequence[k]] {
				used += use.Quantity
			}
			lead := float64(units*used) - float64(float64(k+1)*total)
			if k == from || lead < low {
				low = lead
			}
			if k == from || lead > high {
				high = lead
			}
		}
		series.Used = append(series.Used, words.Rounded(used, TotalDigits))
		series.Low = append(series.Low, words.Rounded(denoised(low/units, total), seriesDigits))
		series.High = append(series.High, words.Rounded(denoised(high/units, total), seriesDigits))
	}
	return series
}
