package matrix

import (
	"cmp"
	"math/bits"
	"runtime"
	"slices"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/base/decimal"
	"github.com/mmsrun/mmsrun/internal/base/parallel"
)

// repetition says whether a table has two lines for one item, and whether some product has nothing else.
type repetition struct{ any, throughout bool }

// mergeRows puts each row in the order of its items, and adds up repeated ones.
func mergeRows(rows [][]framework.Use, items int) (found repetition) {
	mergers, lines := make([]merger, min(runtime.GOMAXPROCS(0), 8)), make([]int, len(rows))
	parallel.Each(len(rows), len(mergers), func(worker, i int) {
		// Sorting beats a sweep over all items only for a row that has few of them.
		if lines[i] = len(rows[i]); lines[i] < items/512 {
			rows[i] = mergeBySorting(rows[i])
		} else {
			rows[i] = mergers[worker].merge(rows[i], items)
		}
	})
	for i, row := range rows {
		found.any, found.throughout = found.any || len(row) < lines[i], found.throughout || len(row) > 1 && 2*len(row) <= lines[i]
	}
	return found
}

// sum adds as decimals do, so that lines of 0.1 and 0.2 equal one line of 0.3.
func sum(a, b float64) float64 { return decimal.Round(a + b) }

func mergeBySorting(row []framework.Use) []framework.Use {
	slices.SortStableFunc(row, func(a, b framework.Use) int { return cmp.Compare(a.Part, b.Part) })
	merged := row[:0]
	for _, use := range row {
		if last := len(merged) - 1; last >= 0 && merged[last].Part == use.Part {
			merged[last].Quantity = sum(merged[last].Quantity, use.Quantity)
		} else {
			merged = append(merged, use)
		}
	}
	return merged
}

// merger sorts a row in linear time, by scattering it over all items.
type merger struct {
	quantities []float64
	// present has a bit for each item, and is clear between rows.
	present []uint64
}

func (m *merger) merge(row []framework.Use, items int) []framework.Use {
	if m.quantities == nil {
		m.quantities, m.present = make([]float64, items), make([]uint64, items/64+1)
	}
	for _, use := range row {
		word, bit := &m.present[use.Part/64], uint64(1)<<(use.Part%64)
		if *word&bit != 0 {
			use.Quantity = sum(m.quantities[use.Part], use.Quantity)
		}
		m.quantities[use.Part] = use.Quantity
		*word |= bit
	}
	row = row[:0]
	for i, word := range m.present {
		for ; word != 0; word &= word - 1 {
			item := i*64 + bits.TrailingZeros64(word)
			row = append(row, framework.Use{Part: item, Quantity: m.quantities[item]})
		}
		m.present[i] = 0
	}
	return row
}
