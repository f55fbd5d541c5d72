package belief

import (
	"math"
	"math/rand/v2"

	"github.com/mmsrun/mmsrun/builtin/internal/goal"
)

// net is one try at one stretch. Its positions count from first, and take in a margin that stays as it is.
type net struct {
	*Rules
	classes         []int32
	first, from, to int
	paths           []paths
	lots            []lot
	claims          []claims
	// marksOf has each lot's marks, one for each chain.
	marksOf []uint16
	places  []place
	// units, believed and tolls are by mark: how many the stretch has, how many this sweep has believed in, and see [tariff].
	units, believed, tolls []float64
	tariffs                []tariff
	// These are for the position at hand, by mark and by open lot.
	favours, weights, beliefs []float64
	wants, fits               []float64
}

// place is one position.
type place struct {
	// open lists the lots that may take it, and claims goes with that.
	open   []int32
	claims []float64
	// leanings is by mark: the logarithm of what its past beliefs add to the weight.
	leanings []float64
	// likeliest is the lot that it believes in most.
	likeliest int32
}

// Rebuild returns a day in which the units between two positions are in a new order. More sweeps keep more
// rules. It makes fewer if the budget demands, and returns the day as it is if that leaves too few.
func (r *Rules) Rebuild(classes []int32, from, to, sweeps int, budget goal.Budget, random *rand.Rand) []int32 {
	lots, work := r.lots(classes, from, to), int64(0)
	for _, l := range lots {
		work += int64((l.last - l.first + 1) * (len(r.chains) + lotWork))
	}
	work = 1 + (work+int64((to-from)*(r.work+markWork*r.marks)))/workInIteration
	if len(lots) < 2 || budget.Worth(work*fewestSweeps) > budget.Left() {
		return classes
	}
	n := r.newNet(classes, lots, from, to, budget, random)
	if budget.Left() == 0 {
		return classes
	}
	for sweep := 0; sweep < sweeps && budget.Left() > 0; sweep++ {
		progress := max(float64(sweep)/float64(sweeps), budget.Progress(budget.Now()))
		n.sweep(sweep%2 == 0, firstLeaning+haste/float64(sweeps)+float64((lastLeaning-firstLeaning)*progress))
		if budget.Spend(min(work, budget.Left())); sweep%readEvery > 0 {
			continue
		}
		if rebuilt, whole := n.read(); whole && r.goal.Levels[0].Reached(r.goal.Judge(rebuilt).Value[0]) {
			return rebuilt
		}
	}
	rebuilt, _ := n.read()
	return rebuilt
}

func (r *Rules) newNet(classes []int32, lots []lot, from, to int, budget goal.Budget, random *rand.Rand) *net {
	first, end := max(0, from-margin), min(len(classes), to+margin)
	n := &net{Rules: r, classes: classes, first: first, from: from, to: to, lots: lots, places: make([]place, end-first)}
	byMark := func() []float64 { return make([]float64, r.marks) }
	n.favours, n.weights, n.beliefs = byMark(), byMark(), byMark()
	n.units, n.believed, n.tolls = byMark(), byMark(), byMark()
	n.wants, n.fits, n.claims = make([]float64, len(n.lots)), make([]float64, len(n.lots)), make([]claims, len(n.lots))
	for i, l := range n.lots {
		for _, c := range r.chains {
			mark := c.offset + int(c.markOf[l.classes[0]])
			n.marksOf = append(n.marksOf, uint16(mark))
			n.units[mark] += float64(len(l.classes))
		}
		for k := l.first; k <= l.last; k++ {
			p := &n.places[k-first]
			p.open, p.claims, p.likeliest = append(p.open, int32(i)), append(p.claims, 1), int32(i)
		}
	}
	for k := range n.places {
		n.places[k].leanings = make([]float64, r.marks)
		for mark := range r.marks {
			n.places[k].leanings[mark] = noise * random.Float64()
		}
	}
	for _, c := range r.chains {
		n.paths = append(n.paths, newPaths(c, first, len(n.places)))
		n.tariffs = append(n.tariffs, newTariff(n.paths[len(n.paths)-1], from-first, to-first, n.units[c.offset:][:c.marks], n.tolls[c.offset:][:c.marks], budget, random))
	}
	return n
}

// sweep renews all positions' beliefs, one after another.
func (n *net) sweep(forward bool, leaning float64) {
	for i, l := range n.lots { // summed afresh, so that rounding does not build up
		n.claims[i] = claims{units: float64(len(l.classes)), free: float64(len(l.classes))}
	}
	for _, p := range n.places {
		for i, l := range p.open {
			n.claims[l].book(p.claims[i], 1)
		}
	}
	for i := range n.claims {
		n.claims[i].usual = n.claims[i].want()
	}
	for k := range n.places {
		for i := k % refresh; i < len(n.claims); i += refresh {
			n.claims[i].usual = n.claims[i].want()
		}
		if !forward {
			k = len(n.places) - 1 - k
		}
		if len(n.places[k].open) > 0 {
			n.renew(k, leaning)
		} else {
			clear(n.weights)
			for _, c := range n.chains {
				n.weights[c.offset+int(c.markOf[n.classes[n.first+k]])] = 1
			}
		}
		for i := range n.paths {
			p := &n.paths[i]
			normalise(n.weights[p.offset:][:p.marks], doubt)
			p.cross(k, n.weights[p.offset:], forward)
		}
	}
	for i, c := range n.chains {
		n.tariffs[i].adjust(n.believed[c.offset:][:c.marks], following())
	}
	clear(n.believed)
}

// renew hears what the rules favour at a position, and leaves in weights what it tells each of them.
func (n *net) renew(k int, leaning float64) {
	p := &n.places[k]
	for i := range n.paths {
		n.paths[i].favour(k, n.favours[n.paths[i].offset:][:n.paths[i].marks])
	}
	for mark, favour := range n.favours {
		n.weights[mark] = favour * exp(p.leanings[mark]+n.tolls[mark])
	}
	for _, c := range n.chains { // so that the product of many stays finite
		normalise(n.weights[c.offset:][:c.marks], faint)
	}
	n.believe(p)
	for _, c := range n.chains {
		leanings, highest := p.leanings[c.offset:][:c.marks], math.Inf(-1)
		for i := range leanings {
			mark := c.offset + i
			n.believed[mark] += n.beliefs[mark]
			n.weights[mark] = (n.beliefs[mark] + sure) / n.favours[mark]
			if leanings[i] = float64(memory*leanings[i]) + float64(leaning*log(n.beliefs[mark]+sure)); leanings[i] > highest {
				highest = leanings[i]
			}
		}
		for i := range leanings {
			leanings[i] = max(leanings[i]-highest, -firmest)
		}
	}
}

// believe shares a position among its lots by their wants and the weights of their marks. It renews its claims, and sums the beliefs by mark.
// Most claims are slight, and then the lot's want is what it was for the last position.
func (n *net) believe(p *place) {
	chains, weights, beliefs, total, top := len(n.chains), n.weights, n.beliefs, 0.0, 0.0
	claims, fits, wants := p.claims[:len(p.open)], n.fits[:len(p.open)], n.wants[:len(p.open)]
	for i, l := range p.open {
		c, fit := &n.claims[l], 1.0
		for _, mark := range n.marksOf[int(l)*chains:][:chains] {
			fit *= weights[mark]
		}
		want := c.usual
		if claim := claims[i]; claim > 0 && claim < slight*c.bids {
			c.bids -= claim
		} else {
			c.book(claim, -1)
			want = c.want()
		}
		odds := fit * want
		if fits[i], wants[i], total = fit, want, total+odds; odds > top {
			top, p.likeliest = odds, l
		}
	}
	clear(beliefs)
	scale := 1 / (total + faint*faint*faint)
	for i, l := range p.open {
		c, bid := &n.claims[l], fits[i]*scale+faint
		belief := bid * wants[i]
		if belief < slight && bid < slight*c.bids && wants[i] == c.usual {
			claims[i], c.bids = bid, c.bids+bid
		} else {
			claims[i] = c.claim(min(belief, 1), wants[i])
			c.book(claims[i], 1)
			c.usual = c.want()
		}
		if belief > sure {
			for _, mark := range n.marksOf[int(l)*chains:][:chains] {
				beliefs[mark] += belief
			}
		}
	}
}
