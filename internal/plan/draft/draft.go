// Package draft holds the slots of a horizon while orders move between them, and says at once what
// a change does to the hard rules. It goes by their shapes, since a scorer is bound to one day's demand.
// The draft only guides the search. The evaluator has the last word on every day.
package draft

import (
	"slices"
	"time"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/calendar"
)

// Fault is the strain of one violation. Lesser amounts show a search the way.
const Fault = 64

// Draft is the days of some lines. A unit is an index into the bank, or Empty.
type Draft struct {
	Lines []*Line
	// Days are by date, then by line.
	Days  []*Day
	Empty int32
	// Rules are the hard rules that are in force, and Strain is 0 if all are kept.
	Rules  []*Rule
	Strain int
	// Guesses says that the evaluator may find a hard rule broken where the draft does not.
	// Blind says that it may even do so for one unit, and not for another of the same kind: see [Draft.Kinds].
	Guesses, Blind bool
	// Packs are the hard rules that want like units in lots of some size.
	Packs []Pack
	// OneOrder, set before [Draft.Follow], holds the last shop's order to the rules of all shops, as if no buffer could change it.
	OneOrder bool
	// Loose says that the rules of some shop leave its order to a buffer, so that OneOrder would make a difference.
	Loose bool
	// Work counts what has been done, in steps of a few nanoseconds. It stands in for the clock.
	Work int64

	// exact and relaxed are the two sets of rules, and all has the soft ones too.
	exact, relaxed, all []*Rule
	// upstream has the hard rules that are left to the buffers, as their shops' orders have them.
	upstream []follower
	journal
}

// Pack is a size of lots, and the number of each unit's value.
type Pack struct {
	Size   int
	Values []int32
}

// Line is one line's units from end to end.
type Line struct {
	Index int
	// Problem has the bank as its orders, and then the empty slot. Its rules' options are decoded.
	Problem *framework.Problem
	// Units begins with the previous ones, which are numbered after Empty.
	Units []int32
	Days  []*Day
	// Twin is the first line with the same problem, which may be this one. What holds of its units need not be found again.
	Twin *Line
	Past

	// shapes and between stand beside Problem.Rules.
	shapes  []framework.Shape
	between []neighbourly
	// judged is the index into Units from which the rules count.
	judged   int
	rules    []*Rule
	editions []edition
}

// Day is one line's day.
type Day struct {
	Line *Line
	// Index is into Draft.Days.
	Index  int
	Launch time.Time
	Slots  int
	// Start indexes Line.Units.
	Start, Len, Empties int
	// Fixed is how many of the first positions are closed to a search.
	Fixed int
	// Frozen says that the day is as it was published, whatever the rules say.
	Frozen bool
	// InShops, set before [Draft.Follow], is nil or has each shop's order of a frozen day's units.
	InShops Snapshot
	// Proven, also set before, is nil or has each shop's order of units that keep the hard rules behind the proven days before.
	Proven Snapshot

	// rank is the index into Line.Days.
	rank    int
	edition edition
	// clocks is by lead, as far as they are known.
	clocks map[int]*calendar.Calendar
}

// End is the index into Line.Units after the day's last.
func (d *Day) End() int { return d.Start + d.Len }

// opening is the index into Line.Units of the day's first, which may have been launched already.
func (d *Day) opening() int { return d.Start - bit(d.rank == 0)*len(d.Line.Problem.Launched()) }

// Units returns the day's units, until the next change.
func (d *Day) Units() []int32 { return d.Line.Units[d.Start:d.End()] }

// AddLine adds a line, whose problem has the bank and the empty slot as its orders.
func (w *Draft) AddLine(p *framework.Problem) *Line {
	w.Empty = int32(len(p.Orders) - 1)
	line := &Line{Index: len(w.Lines), Problem: p, judged: len(p.Previous)}
	for i := range p.Previous {
		line.Units = append(line.Units, w.Empty+1+int32(i))
	}
	w.Lines = append(w.Lines, line)
	line.Twin = w.Lines[slices.IndexFunc(w.Lines, func(other *Line) bool { return other.Problem == p })]
	return line
}

// AddDay adds a line's next day, which has no units yet.
func (w *Draft) AddDay(line *Line, launch time.Time, slots int) *Day {
	day := &Day{Line: line, Index: len(w.Days), Launch: launch, Slots: slots, Start: len(line.Units), rank: len(line.Days)}
	w.Days, line.Days = append(w.Days, day), append(line.Days, day)
	return day
}

// Freeze gives the day that was added last its units for good.
func (w *Draft) Freeze(day *Day, units []int32) {
	w.replace(day, 0, 0, units)
	day.Frozen, day.Fixed, day.Line.judged = true, max(day.Slots, day.Len), day.End()
}

// DayAt returns the day that holds an index into Units, or nil.
func (ln *Line) DayAt(i int) *Day {
	rank, _ := slices.BinarySearchFunc(ln.Days, i+1, func(d *Day, end int) int { return d.End() - end })
	if rank == len(ln.Days) || i < ln.Days[rank].Start {
		return nil
	}
	return ln.Days[rank]
}

// Snapshot holds each day's units.
type Snapshot [][]int32

// Save copies the days into a snapshot, whose memory it reuses.
func (w *Draft) Save(into Snapshot) Snapshot {
	if into == nil {
		into = make(Snapshot, len(w.Days))
	}
	for i, day := range w.Days {
		into[i] = append(into[i][:0], day.Units()...)
		w.Work += int64(1 + day.Len/16)
	}
	return into
}

// Restore undoes [Draft.Save].
func (w *Draft) Restore(saved Snapshot) {
	for i, day := range w.Days {
		w.Set(day, saved[i])
	}
}

// Set gives a day other units, unless it is frozen.
func (w *Draft) Set(day *Day, units []int32) {
	if !day.Frozen && !slices.Equal(day.Units(), units) {
		w.Splice(day, 0, day.Len, units)
		w.Commit()
	}
}

// Change is [Draft.Set] for units that mostly keep their neighbours. It judges only the places where they do not.
func (w *Draft) Change(day *Day, units []int32) {
	// Each edit has so many old units from a position on, and the new ones for them.
	type edit struct {
		at, remove int
		insert     []int32
	}
	var edits []edit
	old := day.Units()
	for len(old) > 0 && len(units) > 0 && old[len(old)-1] == units[len(units)-1] {
		old, units = old[:len(old)-1], units[:len(units)-1]
	}
	for at := 0; at < len(old) || len(units) > 0; {
		if at < len(old) && len(units) > 0 && old[at] == units[0] {
			at, units = at+1, units[1:]
			continue
		}
		remove, insert := w.rejoin(old[at:], units)
		edits, at, units = append(edits, edit{at, remove, units[:insert]}), at+remove, units[insert:]
	}
	// The day shrinks before it grows, so that it never has more units than slots.
	for _, grows := range []bool{false, true} {
		shift := 0
		for _, e := range edits {
			grown := len(e.insert) - e.remove
			if grown > 0 == grows {
				w.Splice(day, e.at+shift, e.remove, e.insert)
			}
			if grown <= 0 || grows {
				shift += grown
			}
		}
	}
	w.Commit()
}

// rejoin returns how far into two lists they next have the same unit, or their lengths if that is not soon.
func (w *Draft) rejoin(a, b []int32) (i, j int) {
	const soon = 16
	for sum := 1; sum < soon; sum++ {
		for i := max(0, sum+1-len(b)); i <= sum && i < len(a); i++ {
			if a[i] == b[sum-i] && a[i] != w.Empty {
				return i, sum - i
			}
		}
	}
	return len(a), len(b)
}

// PartStrain is the strain that comes from the supply.
func (w *Draft) PartStrain() int { return w.strainOf(func(r *Rule) bool { return r.Part != "" }) }

// LastingStrain is the strain that no further unit can ease.
func (w *Draft) LastingStrain() int { return w.strainOf((*Rule).lasts) }

func (w *Draft) strainOf(counts func(*Rule) bool) (strain int) {
	for _, rule := range w.Rules {
		if counts(rule) {
			strain += rule.Strain
		}
	}
	return strain
}

// Relax chooses the rules in force. Relaxed, those about neighbours only count what each day holds,
// so that days can be filled before they are put in order.
func (w *Draft) Relax(relaxed bool) {
	saved := w.Save(nil)
	for _, day := range slices.Backward(w.Days) {
		w.Set(day, nil)
	}
	if w.Rules = w.exact; relaxed {
		w.Rules = w.relaxed
	}
	for _, line := range w.Lines {
		line.rules = slices.DeleteFunc(slices.Clone(w.Rules), func(r *Rule) bool { return r.line != nil && r.line != line })
	}
	w.Restore(saved)
}
