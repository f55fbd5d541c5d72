package plan

import (
	"bufio"
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"slices"
	"time"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/shop"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/base/words"
)

// Replan is what a horizon is planned on top of. Its times are readings of the plant's clock.
type Replan struct {
	// Source is the published plan's file. It is empty if there is none yet, and so are Rows and Frozen.
	Source string
	// Rows are the published plan's, by date.
	Rows []Row
	// Frozen is by line: the last date whose published units stay.
	Frozen []time.Time
	// From is zero, or a date before which no day counts towards a number of frozen days.
	From time.Time
	// Basis is what [Horizon.Basis] gave when the plan was made, or empty.
	Basis string
	// Built and Waiting are what [Horizon.HandOn] gave then.
	Built, Waiting []Begun
	// IsBare says that plans are published as one CSV file, which hands on nothing but its rows.
	IsBare bool

	HasActuals bool
	// Launches are by line, then by time: those since the published plan, and the earlier ones that the next run may need.
	Launches []Launch
	// Shifts says how the lines kept to the plans before the published one.
	Shifts []Shift
}

// Row is one position of the published plan. An empty slot has no Order.
type Row struct {
	Line           int
	Date, Launch   time.Time
	Position       int
	Shift          string
	Order, Product string
	// Shops is by shop of its line, and nil if the plan has no order for the earlier ones.
	Shops []Stage
	// Was is set with those for a cancelled row: the unit as it was, by the line's problem. It is nil if that has no such product left.
	Was *framework.Unit

	Fate Fate
	// Due says that its launch lies before the horizon.
	Due bool
	// Unit and Changed are for a row that is waiting. The second says how its order now differs.
	Unit    int
	Changed string
	// Unlisted says that the bank has not even a finished or cancelled row for its order.
	Unlisted bool
	// Standing is for a cancelled row whose order the bank has as finished, on hold or the like.
	Standing string
}

// Fate is what has become of a published row.
type Fate int

// The fates.
const (
	Waiting Fate = iota
	Launched
	Cancelled
)

// isCarried is true of a unit that should have been launched, and was not.
func (r Row) isCarried() bool { return r.Due && r.Fate == Waiting && r.Unit != Empty }

// isFrozen is true of a row in the frozen zone whose time has not yet come.
func (r *Replan) isFrozen(row Row) bool { return !row.Due && !row.Date.After(r.Frozen[row.Line]) }

// hasBegun reports whether a line has been given a plan or has launched a unit, so that all before its next slot counts as past.
func (r *Replan) hasBegun(line int) bool {
	return slices.ContainsFunc(r.Rows, func(row Row) bool { return row.Line == line }) ||
		slices.ContainsFunc(r.Launches, func(launch Launch) bool { return launch.Line == line })
}

// Launch is a unit that has gone onto a line, or an empty slot.
type Launch struct {
	Line           int
	Time           time.Time
	Order, Product string
	Attributes     map[string]string
	// IsDated says that only its date is known. IsNew says that it came after the published plan, and IsPlanned that this has it.
	IsDated, IsNew, IsPlanned bool
}

// Shift is how well one shift kept to its plan.
type Shift struct {
	Line, Date, Name              string
	Planned, Launched, InSequence int
}

// RollOn puts a horizon that is prepared on top of what came before it, which may be nil.
func (h *Horizon) RollOn(r *Replan) error {
	if h.Replan = r; r == nil {
		return h.settleBodies()
	}
	if r.Source != "" {
		h.published, h.carried = make(Plan, len(h.Days)), make([]bool, len(h.Orders))
	}
	for _, row := range r.Rows {
		if day := h.DayOf(row.Line, row.Date); row.isCarried() {
			h.carried[row.Unit] = true
		} else if day >= 0 && row.Fate == Waiting && !row.Due {
			h.published[day] = append(h.published[day], row.Unit)
		}
	}
	h.recallUpstream()
	for line := range h.Lines {
		h.refill(line)
	}
	if err := h.freeze(); err != nil {
		return err
	}
	for line := range h.Lines {
		h.wait(line)
	}
	if err := h.settleBodies(); err != nil {
		return err
	}
	h.prove()
	return nil
}

// expected returns what each day has if nothing changes: its fixed units, then those of
// its published ones that are free. A line's first open day begins with the carried units that are.
func (h *Horizon) expected() Plan {
	if h.published == nil {
		return nil
	}
	isFixed, firstOpen := h.fixedUnits(), slices.Repeat([]int{-1}, len(h.Lines))
	expected := h.fixed.Clone()
	for day := range slices.Backward(h.Days) {
		if !h.isFrozen(day) {
			firstOpen[h.Days[day].Line] = day
		}
	}
	for _, row := range h.Replan.Rows {
		if day := firstOpen[row.Line]; row.isCarried() && !isFixed[row.Unit] && day >= 0 {
			expected[day] = append(expected[day], row.Unit)
		}
	}
	for day, units := range h.published {
		if !h.Days[day].Date.After(h.Replan.Frozen[h.Days[day].Line]) {
			continue
		}
		expected[day] = append(expected[day], slices.DeleteFunc(slices.Clone(units), func(u int) bool { return u != Empty && isFixed[u] })...)
	}
	return expected
}

func (h *Horizon) fixedUnits() []bool {
	isFixed := make([]bool, len(h.Orders))
	for _, u := range slices.Concat(h.fixed...) {
		if u != Empty {
			isFixed[u] = true
		}
	}
	return isFixed
}

// MostFrozen returns the highest number of frozen days that leaves a date free.
func (h *Horizon) MostFrozen(date time.Time) int {
	return lists.Count(Dates(h.Days), func(other time.Time) bool {
		return other.Before(date) && (h.Replan == nil || !other.Before(h.Replan.From))
	})
}

func (h *Horizon) isCarried(u int) bool { return h.carried != nil && u != Empty && h.carried[u] }

// CutShort reports an error if so many of the published units have vanished from the bank that it may be only a part of the order list.
func (h *Horizon) CutShort() error {
	if h == nil || h.Replan == nil {
		return nil
	}
	var gone []string
	waiting := 0
	for _, row := range h.Replan.Rows {
		if row.Unlisted && !row.Due {
			gone = append(gone, row.Order)
		} else if row.Fate == Waiting && row.Unit != Empty {
			waiting++
		}
	}
	// A few may be cancelled even in a small plan.
	const few, share = 3, 0.1
	if all := len(gone) + waiting; float64(len(gone)) > few+share*float64(all) {
		return fmt.Errorf("the order list lacks %d of the %s that %s still has to build (%s), so the export may be incomplete",
			len(gone), words.Counted(all, "unit"), h.Replan.Source, words.Listed(slices.Compact(gone), 3))
	}
	return nil
}

// Basis is a checksum of what the choice of days goes by. A search is never done with, so without
// it a replan of the very same week might find some gain that the first plan missed, and move units for it.
func (h *Horizon) Basis() string { return h.basis(h.Replan.Frozen) }

// isAsPublished reports whether nothing has changed, but that days may have been frozen for the first time.
func (h *Horizon) isAsPublished() bool {
	return h.Replan.Basis != "" && (h.Replan.Basis == h.Basis() || h.Replan.Basis == h.basis(nil))
}

func (h *Horizon) basis(frozen []time.Time) string {
	sum := sha256.New()
	w := bufio.NewWriter(sum)
	fmt.Fprintln(w, h.EmptySlots, h.Split)
	for _, d := range h.Days {
		fmt.Fprintln(w, d.Scenario, d.Launch.Unix(), d.Slots, frozen != nil && !d.Date.After(frozen[d.Line]))
	}
	for i, line := range h.Lines {
		p := h.problems[i]
		if fmt.Fprintln(w, line.Where); slices.Index(h.problems, p) < i {
			continue
		}
		for _, rule := range p.Rules {
			fmt.Fprintln(w, rule.Name, rule.Type, rule.Hard, rule.Where, rule.Options)
		}
		for i, s := range p.Shops {
			fmt.Fprintln(w, s.Name, s.Buffer.Lanes, s.Buffer.Depth, s.Buffer.Places, s.Buffer.Held(), shop.Lead(p, i), lists.Map(p.Rules, func(c framework.Criterion) bool { return p.ShopOf(c.Shop) == i }))
			for _, station := range p.Stations {
				fmt.Fprintln(w, station.Name, p.ShopOf(station.Shop) == i)
			}
			fmt.Fprintln(w, lists.Map(p.Start(i), func(unit framework.Unit) string { return unit.Order + p.Products[unit.Product].Name }))
		}
		fmt.Fprintln(w, slices.Sorted(slices.Values(lists.Map(p.Products, func(product framework.Product) string { return describeProduct(p, product) }))))
		for _, d := range p.Supply {
			fmt.Fprintln(w, d.Part, d.Quantity, d.Time.Unix(), d.Expires.Unix())
		}
	}
	// An export may list the same orders in another order.
	units := make([]string, len(h.Orders))
	for u, order := range h.Orders {
		units[u] = fmt.Sprintln(order.Number, h.Product(u), order.Release.Unix(), order.Due.Unix(), order.Weight, h.problems[0].Orders[u].Attributes)
	}
	slices.Sort(units)
	fmt.Fprintln(w, units)
	_ = w.Flush() // a checksum takes all that it is given
	return "sha256:" + hex.EncodeToString(sum.Sum(nil)[:16])
}

// describeProduct goes by names, since numbers depend on the order of an export's rows.
func describeProduct(p *framework.Problem, product framework.Product) string {
	named := func(uses []framework.Use, parts []framework.Part) []string {
		return slices.Sorted(slices.Values(lists.Map(uses, func(use framework.Use) string { return fmt.Sprintln(parts[use.Part].Name, use.Quantity) })))
	}
	return fmt.Sprintln(product.Name, product.Attributes, named(product.Parts, p.Parts), named(product.OtherParts, p.OtherParts))
}
