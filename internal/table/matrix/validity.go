package matrix

import (
	"maps"
	"math"
	"slices"
	"time"

	"github.com/mmsrun/mmsrun/internal/base/dates"
	"github.com/mmsrun/mmsrun/internal/table/fault"
	"github.com/mmsrun/mmsrun/internal/table/grid"
	"github.com/mmsrun/mmsrun/internal/table/headed"
	"github.com/mmsrun/mmsrun/internal/table/sense"
)

// validity is the day for which a table with dated lines is read.
type validity struct {
	date time.Time
	// stated is false if nothing names the day. Today then stands in, for as long as that leaves no line out.
	stated bool
	order  dates.Order
	days   map[string][]time.Time
	// doubtful is the first start that reads two ways, both on the same side of the day.
	doubtful *grid.Row
	// changes holds the days for [Matrix.Changes].
	changes map[time.Time]bool
}

func dayNumber(t time.Time) int32 { return int32(dates.Day(t).Unix() / (24 * 60 * 60)) }

func (b *bill) isDated() bool { return b.has(fromRole) || b.has(toRole) }

func (b *bill) beginValidity() {
	if !b.isDated() {
		return
	}
	set, _ := dates.Parse(b.Src.Date, dates.Unknown)
	b.validity = validity{date: set.Time, stated: true, days: map[string][]time.Time{}, changes: map[time.Time]bool{}}
	if b.Src.Date == "" {
		if b.date, b.stated = b.Src.Day, !b.Src.Day.IsZero(); !b.stated {
			b.date = b.Src.Today
		}
	}
	b.order = b.DateOrder(b.column(fromRole), b.column(toRole))
}

func (b *bill) readValidity(next *grid.Row, l *line) {
	if b.isDated() {
		l.from, l.to = b.readDay(next, fromRole, math.MinInt32), b.readDay(next, toRole, math.MaxInt32)
	}
}

// readDay gives open for a blank, and for the earliest dates, with which databases write one.
func (b *bill) readDay(next *grid.Row, role string, open int32) int32 {
	if !b.has(role) {
		return open
	}
	column := b.column(role)
	days, known := b.days[next.TextAt(column)]
	if !known {
		days = b.Days(next, column, b.order)
		b.days[next.TextAt(column)] = days
	}
	if len(days) == 0 || days[0].Year() <= 1900 {
		return open
	}
	for _, day := range days {
		// A line may end with its last day, or before it.
		if b.changes[day] = true; role == toRole {
			b.changes[day.AddDate(0, 0, 1)] = true
		}
	}
	if day := dates.Day(b.date); len(days) > 1 && days[0].Compare(day) != days[1].Compare(day) {
		b.FailDateOrder(next, column)
	} else if len(days) > 1 && role == fromRole && b.doubtful == nil {
		b.doubtful = next.Clone()
	}
	return dayNumber(days[0])
}

// keepValid leaves out the lines that are not valid on the day.
func (b *bill) keepValid() {
	if !b.isDated() {
		return
	}
	b.result.Lapsed = map[string]fault.Position{}
	day, starting := dayNumber(b.date), map[int32][]int32{}
	for i, l := range b.lines {
		if l.state == counted && l.from == day && l.to > day {
			starting[l.owner] = append(starting[l.owner], int32(i))
		}
	}
	for i := range b.lines {
		if l := &b.lines[i]; l.state == counted && (l.from > day || l.to < day || l.to == day && l.from < day && b.endsBeforeLastDay(int32(i), starting[l.owner])) {
			b.dropByDate(l, "not valid on "+b.date.Format(time.DateOnly))
			b.noteLapsed(l, day)
		}
	}
	if b.dropOrphans(); b.Src.Date == "" {
		b.result.Changes = slices.SortedFunc(maps.Keys(b.changes), time.Time.Compare)
	}
	if b.stated {
		b.Note("the lines that are valid on %s count", b.date.Format(time.DateOnly))
	}
}

func (b *bill) noteLapsed(l *line, day int32) {
	if l.owner == none {
		return
	}
	owner, role := b.names.Names[l.owner].Text, toRole
	if l.from > day {
		role = fromRole
	}
	if _, noted := b.result.Lapsed[owner]; !noted {
		b.result.Lapsed[owner] = b.At(int(l.row), b.column(role))
	}
}

// endsBeforeLastDay judges a line on its last day, given its parent's lines that start then. That day counts,
// unless the system writes the day of the change: Oracle and SAP always do, and others in the line that takes its place.
func (b *bill) endsBeforeLastDay(i int32, starting []int32) bool {
	column := b.column(toRole)
	header := headed.TermsOf(b.Heading(column))
	places := headed.Only(b.spare, func(p *headed.Profile) bool {
		return sense.IsPlace(p.Terms) || sense.IsNumbering(p.Terms) && !p.IsUnique()
	})
	byChange := slices.ContainsFunc(b.spare, func(p *headed.Profile) bool {
		return p.Terms.Any("chg change aennr ~anderungsn") && p.Terms.Any("to bis") && b.textsOf(p.Column)[i] != ""
	})
	replaces := func(j int32) bool {
		return b.lines[j].item == b.lines[i].item || len(places) > 0 && !slices.ContainsFunc(places, func(p *headed.Profile) bool { return b.differ([]int32{i, j}, p.Column) })
	}
	switch {
	case slices.ContainsFunc(starting, replaces):
		return true
	case b.IsNamed(toRole) && len(starting) == 0, header.Any("ending thru through"):
		return false
	case byChange || header.Any("disable"):
		return true
	case len(starting) > 0 && len(places) == 0 && !slices.ContainsFunc(b.lines, func(l line) bool { return l.owner == b.lines[i].owner && l.from == b.lines[i].to+1 }):
		return true
	case !b.IsNamed(toRole) && (len(starting) > 0 || header.Any("removed obsolete discontinued") || headed.Mentions(b.Header, "changeno changenumber aennr")):
		b.Ask(b.At(int(b.lines[i].row), column), "This line's end date is the day that is planned. In some systems the line is still valid on its end date, and in others it is not.",
			b.Naming(column, toRole, "if it still counts"), b.Filtering(column, "not in", []string{b.textsOf(column)[i]}, "if not"))
	}
	return false
}

func (b *bill) dropByDate(l *line, reason string) {
	if b.drop(l, reason); !b.stated {
		b.Ask(b.At(int(l.row), max(b.column(fromRole), b.column(toRole))), "Not every line is valid today, and nothing says which day is planned. Give the line block a start.",
			headed.Set("date", b.date.Format(time.DateOnly), "for today's lines").LikelyIf(true))
	}
}

// supersede keeps, of lines for one item that are valid together, those that start last. It
// returns the lines that are left.
func (b *bill) supersede(group []int32) []int32 {
	latest := int32(math.MinInt32)
	for _, i := range group {
		latest = max(latest, b.lines[i].from)
	}
	return slices.DeleteFunc(group, func(i int32) bool {
		l := &b.lines[i]
		if l.from == latest {
			return false
		}
		if b.doubtful != nil {
			b.FailDateOrder(b.doubtful, b.column(fromRole))
		}
		b.dropByDate(l, "replaced by a later line")
		if b.Src.Repeats == "" {
			b.askAboutRepeats(*l, "A line for the same "+b.item+" starts later, and may replace this one.", true)
		}
		return true
	})
}
