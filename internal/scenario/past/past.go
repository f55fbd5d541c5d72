// Package past works out where a horizon stands: what its lines have launched, where each goes on,
// and what has become of each row of the published plan.
//
// [Read] comes before the days are laid out, a [Line] settles the bank while it is assembled, and [Past.Replan] tells the horizon.
package past

import (
	"slices"
	"time"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/scenario/decl"
	"github.com/mmsrun/mmsrun/internal/scenario/diag"
	"github.com/mmsrun/mmsrun/internal/table"
	"github.com/mmsrun/mmsrun/internal/table/sense"
)

// Past is what came before a horizon.
type Past struct {
	Lines []*Line
	// Published is nil if there is no plan yet.
	Published *table.Plan
	// From is the date that the plan was asked to begin with, or zero. Only the rest of a night shift comes before it, which counts as no day.
	From time.Time

	horizon *decl.Horizon
	faults  *diag.List
	// source is the published plan's file.
	source string
	record *table.Record
	// days are the published plan's, and recorded are the launches in its record.
	days     []*day
	recorded []*row
	// hasActuals is true of a table with no rows too.
	hasActuals bool
	// left has, by order, the units that are still to be built. It is nil until the bank is settled.
	left map[string]int
	// listed has the orders that the bank has a row for. Those with units before the launches come off are open.
	listed map[string]sense.Standing
}

// Line is one of the horizon's lines.
type Line struct {
	Name  string
	Hours framework.Line
	// Actuals are the tables that its scenario has, which other lines may share.
	Actuals []Actuals
	// Shops has the names of its shops.
	Shops []string

	*Past
	index    int
	location *time.Location
	// launches are in order of time.
	launches []*launch
	// reportedFrom is the first launch in the tables that tell of it, or zero.
	reportedFrom time.Time
	// previous counts the units that it was told to have on it.
	previous int
	begin
}

// Actuals is a table of launches, and its block.
type Actuals struct {
	*decl.Table
	List *table.List
}

// launch is one unit that has gone onto a line, or an empty slot.
type launch struct {
	at time.Time
	// dated says that only the date is known, and at is its end.
	dated bool
	order string
	// stated is what the launch's own row says of the unit, and described the most that anything says.
	stated, described description
	// isNew says that the published plan was made before it.
	isNew bool
	// isMatched says that it is known which published row it was.
	isMatched bool
}

func (made *launch) isEmpty() bool {
	return made.order == "" && made.stated.Product == framework.EmptyName
}

// description is a row of a list.
type description struct {
	list *table.List
	*table.Entry
}

// Read takes the files of the published plan, of which there may be none. It returns nil if anything is at fault.
func Read(h *decl.Horizon, lines []*Line, published []string, faults *diag.List) *Past {
	p, before := &Past{Lines: lines, horizon: h, faults: faults, record: &table.Record{Launched: new(table.Plan)}}, faults.Errors()
	for i, line := range lines {
		line.Past, line.index = p, i
		line.location = line.clock().Start().Location()
		p.hasActuals = p.hasActuals || len(line.Actuals) > 0
	}
	if p.settleFrom(); !p.hasActuals && h.From.IsZero() {
		faults.Errorf(h.At, `a horizon needs its first date, as in from = "2026-03-02", or a table "actuals" whose last launches it follows`)
	}
	p.readActuals()
	if len(published) > 0 {
		p.readPublished(published)
	}
	if faults.Errors() == before {
		p.recall()
	}
	if faults.Errors() == before {
		p.findBeginnings()
	}
	if faults.Errors() > before {
		return nil
	}
	return p
}

// IsEmpty reports whether there are neither actuals nor a published plan.
func (p *Past) IsEmpty() bool { return !p.hasActuals && p.Published == nil }

// LineOf returns the index of the line that a plan's rows are for, or -1.
func (p *Past) LineOf(scenario string) int {
	if len(p.Lines) == 1 && (scenario == "" || len(p.horizon.Lines) == 0) { // a file's own line is named after the file
		return 0
	}
	return slices.IndexFunc(p.Lines, func(line *Line) bool { return line.Name == scenario })
}

func (p *Past) isListed(order string) bool {
	_, listed := p.listed[order]
	return listed
}

func (p *Past) names() []string {
	return lists.Map(p.Lines, func(line *Line) string { return line.Name })
}

func (l *Line) sortLaunches() {
	slices.SortStableFunc(l.launches, func(a, b *launch) int { return a.at.Compare(b.at) })
}

// putBehind adds empty slots, each right behind a launch. Times alone cannot place them, since many launches may have the same.
func (l *Line) putBehind(slots map[*launch][]*row) {
	var all []*launch
	for _, made := range l.launches {
		all = append(all, made)
		for _, r := range slots[made] {
			all = append(all, &launch{at: made.at, dated: made.dated, stated: r.description, described: r.description})
		}
	}
	l.launches = all
}
