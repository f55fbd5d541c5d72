package page

import (
	"fmt"
	"slices"

	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/base/mix"
	"github.com/mmsrun/mmsrun/internal/base/words"
	"github.com/mmsrun/mmsrun/internal/report/page/chart"
)

const (
	// maxPanelCycles keeps a cycle about two pixels wide, and maxPanels the picture short.
	maxPanelCycles, maxPanels = 450, 4
	maxPictures               = 3
	// maxLaneRows is the most lanes that get a labelled row each.
	maxLaneRows = 16
	// A buffer is drawn so many pixels high, as far as its places allow.
	bufferHeight, placeHeight = 130, 9
)

func (v *demandView) addShops() {
	if v.ByShop = []*demandView{v}; v.Plan == nil || v.Shops == nil {
		return
	}
	v.ByShop = nil
	for _, d := range v.Demand.ByShop() {
		own := &demandView{Demand: d, Plan: d.Recommended()}
		own.hours, _ = d.Calendar()
		v.ByShop = append(v.ByShop, own)
	}
}

// LastShop names the one whose order the sequence is.
func (v *demandView) LastShop() string { return v.Shops[len(v.Shops)-1].Name }

// flow shows all shops and buffers along the time.
type flow struct {
	Shops []flowShop
	// Pictures differ only in their colours.
	Pictures []picture
	// Until is the last shop's last position in the pictures, or 0 if they have them all.
	Until int
}

type picture struct {
	By     string
	Legend []kind
	Others int
	Panels []panel
}

type flowShop struct {
	Name, Facts, Launches string
	// Changes counts the neighbours that differ in each picture's colours, and Wait is the longest stay in the buffer.
	Changes []int
	Wait    string
	// Slots has no rows for the last shop, whose order is the sequence.
	Slots slotGrid
}

type panel struct {
	Axis chart.Axis
	Rows []flowRow
}

type flowRow struct {
	Name   string
	IsShop bool
	Height int
	Bars   *chart.Bars
}

// track is a row of the picture over all its panels. Time counts in cycles from the last shop's first launch.
type track struct {
	name string
	// shop is the one whose order its stays index.
	shop   int
	isShop bool
	places int
	stays  []stay
}

type stay struct{ place, from, to, unit int }

// Flow is nil unless there are several shops.
func (v *demandView) Flow() *flow {
	if len(v.Shops) < 2 {
		return nil
	}
	f, begins := new(flow), 0
	var tracks []track
	var sortings []sorting
	for i, own := range v.ByShop {
		shop := own.Shop
		row := flowShop{Name: shop.Name, Facts: shop.String()}
		if own.hours != nil && own.ToBuild() > 0 {
			row.Launches = own.hours.At(0).Format("Mon 2 Jan 15:04") + " to " + own.hours.At(own.ToBuild()-1).Format("Mon 2 Jan 15:04")
		}
		if i < len(v.Shops)-1 {
			by := v.tellingSorting(i)
			row.Slots = own.slotsBy(v.sortingIn(i, by), maxSlots, maxSlots/(len(v.Shops)-1))
			sortings = slices.Insert(slices.DeleteFunc(sortings, func(s sorting) bool { return s.By == by.By }), 0, by)
		}
		if shop.Buffer.Fill > 0 {
			buffer, longest := v.bufferTracks(i)
			tracks, row.Wait = append(tracks, buffer...), words.Counted(longest, "cycle")
		}
		order := track{name: shop.Name, shop: i, isShop: true, places: 1}
		for k := shop.Built; k < v.Units; k++ {
			order.stays = append(order.stays, stay{0, k - shop.Lead, k + 1 - shop.Lead, k})
		}
		tracks, f.Shops, begins = append(tracks, order), append(f.Shops, row), min(begins, shop.Built-shop.Lead)
	}
	// A buffer far larger than the day would leave no room for the last shop.
	begins = max(begins, -maxPanels*maxPanelCycles/2)
	ends := min(v.Units, begins+maxPanels*maxPanelCycles)
	if ends < v.Units {
		f.Until = ends
	}
	width := mix.CeilDiv(ends-begins, mix.CeilDiv(ends-begins, maxPanelCycles))
	for _, by := range sortings[:min(maxPictures, len(sortings))] {
		p := picture{By: by.By, Legend: by.Kinds[:min(colours, len(by.Kinds))], Others: max(0, len(by.Kinds)-colours)}
		colourOf, sorted := map[string]int{}, make([]sorting, len(v.Shops))
		for _, k := range by.Kinds {
			colourOf[k.Name] = k.Colour
		}
		for i := range sorted {
			sorted[i] = v.sortingIn(i, by)
			f.Shops[i].Changes = append(f.Shops[i].Changes, sorted[i].changes(v.Shops[i].Built, v.Units))
		}
		for from := begins; from < ends; from += width {
			p.Panels = append(p.Panels, v.panel(tracks, from, from+width, func(shop, k int) int { return colourOf[sorted[shop].of(k)] }))
		}
		f.Pictures = append(f.Pictures, p)
	}
	return f
}

// tellingSorting is the one in which a shop has much longer blocks than the next, as by colour in paint, or else the sequence's own.
func (v *demandView) tellingSorting(shop int) sorting {
	best, most := v.mainSorting(), 1.25
	for _, by := range append([]sorting{best}, v.byAttributes()...) {
		changes := func(i int) float64 { return float64(1 + v.sortingIn(i, by).changes(v.Shops[shop].Built, v.Units)) }
		if ratio := changes(shop+1) / changes(shop); ratio > most {
			best, most = by, ratio
		}
	}
	return best
}

// sortingIn turns a sorting of the sequence into one of a shop's order.
func (v *demandView) sortingIn(shop int, by sorting) sorting {
	if own := v.ByShop[shop]; by.By == "product" {
		by.of = func(k int) string { return own.Plan.Sequence[k] }
	} else {
		by.of = own.Attribute(by.By)
	}
	return by
}

// changes passes over the units that are built, since a plan lists those in no order of the shop's own.
func (s sorting) changes(built, units int) (count int) {
	for k := built + 1; k < units; k++ {
		if s.of(k) != s.of(k-1) {
			count++
		}
	}
	return count
}

// bufferTracks gives each unit a place in the buffer before a shop, from when it comes until it has left.
func (v *demandView) bufferTracks(i int) (tracks []track, longest int) {
	shop, lanes := v.Shops[i], v.Plan.Shops[i].Lanes
	tracks = make([]track, max(1, shop.Buffer.Lanes))
	// leaving has, by lane and place, when the last unit there has left.
	leaving := make([][]int, len(tracks))
	for entry, exit := range v.Plan.Onward(i-1, i) {
		lane := 0
		if lanes != nil {
			lane = lanes[exit] - 1
		}
		if lane < 0 || exit < shop.Built {
			continue
		}
		s := stay{len(leaving[lane]), entry - (shop.Buffer.Fill - 1) - shop.Lead, exit + 1 - shop.Lead, exit}
		if longest = max(longest, s.to-1-s.from); s.from >= maxPanels*maxPanelCycles || s.to < -maxPanels*maxPanelCycles {
			continue
		}
		if free := slices.IndexFunc(leaving[lane], func(left int) bool { return left <= s.from }); free >= 0 {
			s.place = free
		} else {
			leaving[lane] = append(leaving[lane], 0)
		}
		leaving[lane][s.place], tracks[lane].stays = s.to, append(tracks[lane].stays, s)
	}
	places := max(1, slices.Max(lists.Map(leaving, func(lane []int) int { return len(lane) })))
	all := track{name: "store", shop: i, places: places * len(tracks)}
	for lane := range tracks {
		tracks[lane].name, tracks[lane].shop, tracks[lane].places = fmt.Sprint("lane ", lane+1), i, places
		for _, s := range tracks[lane].stays {
			s.place += lane * places
			all.stays = append(all.stays, s)
		}
	}
	if lanes != nil {
		if all.name = fmt.Sprint("lanes 1 to ", len(tracks)); len(tracks) <= maxLaneRows {
			return tracks, longest
		}
	}
	return []track{all}, longest
}

func (v *demandView) panel(tracks []track, from, to int, colour func(shop, k int) int) panel {
	p := panel{Axis: chart.Axis{Min: float64(from), Max: float64(to)}}
	step := int(chart.Round(max(1, float64(to-from)/12)))
	// A label too near an end would run off the chart.
	for k := 0; k < min(v.Units, to-step/3); k += step {
		if k >= from+step/5 {
			p.Axis.Ticks = append(p.Axis.Ticks, chart.Tick{At: float64(k) + 0.5, Label: words.Number(float64(k + 1)), Below: v.clock(k + 1)})
		}
	}
	for i, t := range tracks {
		row := flowRow{Name: t.name, IsShop: t.isShop, Height: 22, Bars: chart.NewBars("The units in "+t.name+" along the day", from, to, t.places, !t.isShop)}
		if !t.isShop {
			first, end := i, i+slices.IndexFunc(tracks[i:], func(t track) bool { return t.isShop })
			for !tracks[first-1].isShop {
				first--
			}
			row.Height = max(14, min(placeHeight*t.places, bufferHeight/(end-first)))
		}
		for _, s := range t.stays {
			if s.from < to && s.to > from {
				row.Bars.Add(fmt.Sprint("c", colour(t.shop, s.unit)), s.place, s.from, s.to)
			}
		}
		p.Rows = append(p.Rows, row)
	}
	return p
}
