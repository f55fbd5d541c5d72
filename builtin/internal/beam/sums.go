package beam

import (
	"cmp"
	"slices"
)

// sums adds up what the sortings charge for a class in a few look-ups. Sortings are bundled for as long as their
// kinds come in far fewer combinations than there are classes, and each combination is then summed only once.
type sums struct {
	// terms makes sum i+1 from an earlier sum and a kind. Sum 0 is empty.
	terms []struct{ earlier, kind int32 }
	// bundles has, for each bundle and then by place, a class's sum. There are two at least.
	bundles [][]int32
}

// newSums takes the classes by place.
func newSums(sortings []*sorting, classes []int32) (s sums) {
	fewFirst := slices.SortedStableFunc(slices.Values(sortings), func(a, b *sorting) int { return cmp.Compare(len(a.kinds), len(b.kinds)) })
	for len(fewFirst) > 0 || len(s.bundles) < 2 {
		bundle := make([]int32, len(classes))
		for members := 0; len(fewFirst) > 0; members++ {
			sorting, known, grown, terms := fewFirst[0], map[[2]int32]int32{}, make([]int32, len(classes)), s.terms
			for place, class := range classes {
				pair := [2]int32{bundle[place], int32(sorting.offset) + sorting.kindOf[class]}
				if known[pair] == 0 {
					terms = append(terms, struct{ earlier, kind int32 }{pair[0], pair[1]})
					known[pair] = int32(len(terms))
				}
				grown[place] = known[pair]
			}
			if members > 0 && len(known) > len(classes)/classesForASum {
				break
			}
			bundle, s.terms, fewFirst = grown, terms, fewFirst[1:]
		}
		s.bundles = append(s.bundles, bundle)
	}
	return s
}

// add fills totals, given what each kind adds.
func (s *sums) add(extras, totals []float64) {
	for i, term := range s.terms {
		totals[i+1] = totals[term.earlier] + extras[term.kind]
	}
}
