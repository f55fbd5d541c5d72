package belief

import (
	"math"
	"slices"
)

// read gives each position the most urgent unit of its likeliest kind, or else the nearest that is left over.
// It reports whether all got their kind.
func (n *net) read() (classes []int32, whole bool) {
	classes = slices.Clone(n.classes)
	lots := slices.Clone(n.lots)
	take := func(k, l int) { classes[k], lots[l].classes = lots[l].classes[0], lots[l].classes[1:] }
	var unfilled []int
	for k := n.from; k < n.to; k++ {
		p := &n.places[k-n.first]
		if i := slices.IndexFunc(p.open, func(l int32) bool { return lots[l].kind == lots[p.likeliest].kind && len(lots[l].classes) > 0 }); i >= 0 {
			take(k, int(p.open[i]))
		} else {
			unfilled = append(unfilled, k)
		}
	}
	chains := len(n.chains)
	for _, k := range unfilled {
		wanted, nearest, least := n.marksOf[int(n.places[k-n.first].likeliest)*chains:][:chains], 0, math.MaxInt
		for l := range lots {
			if len(lots[l].classes) == 0 {
				continue
			}
			distance := max(0, lots[l].first-k, k-lots[l].last)
			for i, mark := range wanted {
				if n.marksOf[l*chains+i] != mark {
					distance++
				}
			}
			if distance < least {
				nearest, least = l, distance
			}
		}
		take(k, nearest)
	}
	return classes, len(unfilled) == 0
}
