package report

import (
	"cmp"
	"math"
	"slices"
	"time"

	"github.com/mmsrun/mmsrun/framework"
)

// maxCallOffs is the most containers that one demand lists.
const maxCallOffs = 1_000_000

// slack keeps ten draws of 0.1 from opening a second container of 1.
const slack = 1e-12

// pieces returns what one call-off brings. A part with a lead time and no
// container comes in one delivery, and a part with neither is not called off.
func (p *Part) pieces() float64 {
	if p.Container == 0 && p.LeadTime > 0 {
		return p.Quantity
	}
	return p.Container
}

// containers returns how many call-offs it takes to supply so many pieces.
func (p *Part) containers(used float64) float64 {
	if p.Container == 0 {
		return math.Ceil(min(1, used, p.LeadTime))
	}
	return math.Ceil(used / p.Container * (1 - slack))
}

// callOff finds the position that opens each container. Parts stand beside p.Parts.
func callOff(p *framework.Problem, sequence []int, parts []Part) {
	room := float64(maxCallOffs)
	for j := range parts {
		if count := parts[j].containers(parts[j].Quantity); count > room {
			parts[j].CallOffsOmitted = true
		} else if count > 0 {
			parts[j].CallOffs, room = make([]int, 0, int(count)), room-count
		}
	}
	if room == maxCallOffs {
		return
	}
	bill := mapped(p.Products, func(product framework.Product) (listed []framework.Use) {
		for _, use := range product.Parts {
			if parts[use.Part].CallOffs != nil {
				listed = append(listed, use)
			}
		}
		return listed
	})
	used := make([]exactSum, len(parts))
	for k, product := range sequence {
		for _, use := range bill[product] {
			part := &parts[use.Part]
			needed := min(int(part.containers(used[use.Part].add(use.Quantity))), cap(part.CallOffs))
			for len(part.CallOffs) < needed {
				part.CallOffs = append(part.CallOffs, k+1)
			}
		}
	}
}

// exactSum is Kahan's compensated sum, whose error does not grow with its length.
type exactSum struct{ sum, lost float64 }

func (s *exactSum) add(x float64) float64 {
	x -= s.lost
	sum := s.sum + x
	s.sum, s.lost = sum, sum-s.sum-x
	return sum
}

// delivery is one container of one part.
type delivery struct {
	part *Part
	// number counts the part's containers from 1.
	number int
	// position is that of the first unit to draw on the container.
	position int
	// cycles is how far the line has moved when that unit reaches the part's station.
	cycles int
	// due and orderBy are zero where there are no launch times.
	due, orderBy time.Time
}

// deliveries lists the demand's call-offs in the order in which they fall due.
func (d *Demand) deliveries() []delivery {
	downstream := map[string]int{}
	for l, station := range d.Analysis.Stations {
		downstream[station.Name] = l
	}
	var all []delivery
	for j := range d.Analysis.Parts {
		part := &d.Analysis.Parts[j]
		for i, position := range part.CallOffs {
			all = append(all, delivery{part: part, number: i + 1, position: position, cycles: position - 1 + downstream[part.Station]})
		}
	}
	slices.SortFunc(all, func(a, b delivery) int {
		if a.cycles != b.cycles {
			return a.cycles - b.cycles
		}
		return cmp.Or(cmp.Compare(a.part.Name, b.part.Name), a.number-b.number)
	})
	if hours, _ := d.calendar(); hours != nil {
		for i := range all {
			all[i].due = hours.At(all[i].cycles)
			all[i].orderBy = before(all[i].due, all[i].part.LeadTime)
		}
	}
	return all
}

// before counts back on the wall clock, since a supplier's time runs on through
// breaks. It returns the zero time for a span too long to count.
func before(t time.Time, seconds float64) time.Time {
	if seconds >= time.Duration(math.MaxInt64).Seconds()-1 {
		return time.Time{}
	}
	return t.Add(-time.Duration(math.Ceil(seconds)) * time.Second)
}
