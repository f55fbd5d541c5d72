package report

import (
	"cmp"
	"math"
	"slices"
	"time"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/supply"
	"github.com/mmsrun/mmsrun/internal/base/lists"
)

// MaxCallOffs is the most containers that one demand lists.
const MaxCallOffs = 1_000_000

// Pieces returns what one call-off brings. A part with a lead time and no
// container comes in one delivery, and a part with neither is not called off.
func (p *Part) Pieces() float64 {
	if p.Container == 0 && p.LeadTime > 0 {
		return p.Quantity
	}
	return p.Container
}

// Containers returns how many call-offs it takes to supply so many pieces, beyond those that are open.
func (p *Part) Containers(used float64) float64 {
	if p.Container == 0 {
		return math.Ceil(min(1, used, p.LeadTime))
	}
	return supply.Containers(used, p.Open, p.Container)
}

// callOff finds the position that opens each container. Parts stand beside p.Parts.
func callOff(p *framework.Problem, sequence []int, parts []Part) {
	room := float64(MaxCallOffs)
	for j := range parts {
		if count := parts[j].Containers(parts[j].Quantity); count > room {
			parts[j].CallOffsOmitted = true
		} else if count > 0 {
			parts[j].CallOffs, room = make([]int, 0, int(count)), room-count
		}
	}
	if room == MaxCallOffs {
		return
	}
	bill := lists.Map(p.Products, func(product framework.Product) (listed []framework.Use) {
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
			needed := min(int(part.Containers(used[use.Part].add(use.Quantity))), cap(part.CallOffs))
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

// Delivery is one container of one part.
type Delivery struct {
	Part *Part
	// Number counts the part's containers from 1.
	Number int
	// Position is that of the first unit to draw on the container.
	Position int
	// Cycles is how far the line has moved since the last shop began when that unit reaches the part's station.
	Cycles int
	// Due and OrderBy are zero where there are no launch times.
	Due, OrderBy time.Time
}

// Deliveries lists the call-offs in the order in which they fall due. It takes one of [Demand.ByShop].
func (d *Demand) Deliveries() []Delivery {
	downstream := map[string]int{}
	for l, station := range d.Analysis.Stations {
		downstream[station.Name] = l
	}
	var all []Delivery
	for j := range d.Analysis.Parts {
		part := &d.Analysis.Parts[j]
		for i, position := range part.CallOffs {
			all = append(all, Delivery{Part: part, Number: i + 1, Position: position, Cycles: position - 1 + downstream[part.Station] - d.Shop.Lead})
		}
	}
	slices.SortFunc(all, func(a, b Delivery) int {
		if a.Cycles != b.Cycles {
			return a.Cycles - b.Cycles
		}
		return cmp.Or(cmp.Compare(a.Part.Name, b.Part.Name), a.Number-b.Number)
	})
	if hours, _ := d.Calendar(); hours != nil {
		for i := range all {
			all[i].Due = hours.At(all[i].Cycles + d.Shop.Lead - d.Shop.Built)
			all[i].OrderBy = before(all[i].Due, all[i].Part.LeadTime)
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
