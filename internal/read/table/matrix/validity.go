package matrix

import (
	"math"
	"slices"
	"time"

	"github.com/mmsrun/mmsrun/internal/base/dates"
	"github.com/mmsrun/mmsrun/internal/read/grid"
	"github.com/mmsrun/mmsrun/internal/read/headed"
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
}

func dayNumber(t time.Time) int32 { return int32(dates.Day(t).Unix() / (24 * 60 * 60)) }

func (b *bill) isDated() bool { return b.has(fromRole) || b.has(toRole) }

func (b *bill) beginValidity() {
	if !b.isDated() {
		return
	}
	set, _ := dates.Parse(b.Src.Date, dates.Unknown)
	b.validity = validity{date: set.Time, stated: true, days: map[string][]time.Time{}}
	if b.Src.Date == "" {
		if b.date, b.stated = b.Src.Day, !b.Src.Day.IsZero(); !b.stated {
			b.date = b.Src.Today
		}
	}
	b.order = b.DateOrder(slices.DeleteFunc([]int{b.column(fromRole), b.column(toRole)}, func(column int) bool { return column < 0 })...)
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
	if day := dates.Day(b.date); len(days) > 1 && days[0].Compare(day) != days[1].Compare(day) {
		b.FailDateOrder(next, column)
	} else if len(days) > 1 && role == fromRole && b.doubtful == nil {
		b.doubtful = &grid.Row{Number: next.Number, Cells: slices.Clone(next.Cells)}
	}
	return dayNumber(days[0])
}

// keepValid leaves out the lines that are not valid on the day. A last day counts, unless
// another line of the parent starts on it: some systems write the day of the change in both.
func (b *bill) keepValid() {
	if !b.isDated() {
		return
	}
	day, changes := dayNumber(b.date), map[int32]bool{}
	for _, l := range b.lines {
		if l.state == counted && l.from == day && l.to > day {
			changes[l.owner] = true
		}
	}
	for i := range b.lines {
		if l := &b.lines[i]; l.state == counted && (l.from > day || l.to < day || l.to == day && l.from < day && changes[l.owner]) {
			b.dropByDate(l, "not valid on "+b.date.Format(time.DateOnly))
		}
	}
	b.dropOrphans()
	if b.stated {
		b.Note("the lines that are valid on %s count", b.date.Format(time.DateOnly))
	}
}

func (b *bill) dropByDate(l *line, reason string) {
	if b.drop(l, reason); !b.stated && !b.Awaits("date") {
		today := b.date.Format(time.DateOnly)
		b.Raise(headed.Argument{Setting: "date", Value: today}.Settles(b.At(int(l.row), max(b.column(fromRole), b.column(toRole))),
			"only the lines that are valid today count; remove the setting to follow the line's start",
			`Not every line is valid today, and nothing says which day is planned. Set date = "`+today+`" or another day here, or start in the line block.`))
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
		if b.Src.Repeats == "" && !b.Doubts("repeats") {
			b.Doubt(headed.Argument{Setting: "repeats", Value: "once"}.Settles(b.At(int(l.row), b.column(fromRole)), "of two lines for one "+b.item+", the one that starts later replaces the other",
				`A line for the same `+b.item+` starts later, and is read as replacing this one. Confirm that with repeats = "once", or set repeats = "add" if they add up.`))
		}
		return true
	})
}
