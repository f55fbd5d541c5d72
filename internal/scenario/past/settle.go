package past

import (
	"cmp"
	"slices"
	"time"

	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/plan"
	"github.com/mmsrun/mmsrun/internal/table"
	"github.com/mmsrun/mmsrun/internal/table/sense"
)

// account is what is known of one order's units.
type account struct {
	// entry is its first in the bank, or nil.
	entry *table.Entry
	// open and built are as the bank has them.
	open, built int
	launches    []*launch
	rows        []*row
	// isBegun says that the published plan knew of a launch.
	isBegun bool
}

// Left implements assemble.Past. All the lines have the same bank, so the first settles it.
func (l *Line) Left(bank *table.List) map[string]int {
	if l.left == nil {
		l.settle(bank)
	}
	return l.left
}

func (p *Past) settle(bank *table.List) {
	accounts := map[string]*account{}
	var inTurn []*account
	of := func(order string) *account {
		if accounts[order] == nil {
			accounts[order] = new(account)
			inTurn = append(inTurn, accounts[order])
		}
		return accounts[order]
	}
	p.left, p.listed = map[string]int{}, map[string]sense.Standing{}
	for _, entry := range bank.Gone {
		p.listed[entry.Order] = entry.Standing
	}
	for i, entry := range bank.Entries {
		a := of(entry.Order)
		a.entry, a.open, a.built = cmp.Or(a.entry, &bank.Entries[i]), a.open+entry.Units, a.built+entry.Built
		p.listed[entry.Order] = sense.Open
	}
	for _, r := range p.rows(nil) {
		if r.Due = p.Lines[r.Line].isPast(r); !r.isEmpty() {
			of(r.Order).rows = append(of(r.Order).rows, r)
		}
	}
	for _, r := range p.recorded {
		of(r.Order).isBegun = true
	}
	lineOf := map[*launch]*Line{}
	for _, line := range p.Lines {
		since, hasPlan := line.planMade()
		for _, made := range line.launches {
			if made.described.Entry == nil && !made.isEmpty() {
				p.name(made, bank)
			}
			if p.hasActuals && made.order != "" {
				lineOf[made], of(made.order).launches = line, append(of(made.order).launches, made)
				made.isNew = hasPlan && made.described.Entry == nil && !made.at.Before(since)
			}
		}
	}
	p.checkStrangers(bank)
	for _, line := range p.Lines {
		line.matchInTurn()
	}
	for _, a := range inTurn {
		if p.hasActuals {
			a.matchLaunches(lineOf, bank.Counts)
		}
		left := p.unitsLeft(a, bank.Counts)
		if a.entry != nil {
			p.left[a.entry.Order] = left
		}
		a.dealOut(left, p.hasActuals)
	}
	for _, line := range p.Lines {
		if p.hasActuals {
			line.checkBuilt(accounts)
			line.checkUnreported()
		}
		line.addPlanned()
	}
}

// name finds what a launch takes off the bank. A demand's products are its orders, whatever numbers the actuals give its units.
func (p *Past) name(made *launch, bank *table.List) {
	switch entry := made.stated; {
	case bank.IsDemand && entry.list.HasProducts:
		made.order = entry.Product
	case bank.IsDemand && !p.isListed(made.order):
		p.faults.Errorf(entry.At, `the demand has no orders, and this launch has no product, so nothing says which unit was built. Add a column "product", or name it with columns = { product = "HEADER" }`)
	case made.order == "":
		p.faults.Errorf(entry.At, `this launch has no order, so nothing says which unit was built. Fill it in, or name the column with columns = { order = "HEADER" }`)
	}
}

// planMade returns the moment from which a launch is news to the published plan: after the last in its record, or else from the line's first row on.
func (l *Line) planMade() (since time.Time, known bool) {
	for _, r := range slices.Backward(l.recorded) {
		if r.Line == l.index {
			return r.at.Add(time.Second), true
		}
	}
	for _, rows := range [][]*row{l.rows(l), l.rows(nil)} {
		if len(rows) > 0 {
			return rows[0].at.Add(-l.early()), true
		}
	}
	return since, false
}

// matchInTurn pairs the most new launches with the line's past rows in their order, which tells the units of one order apart.
func (l *Line) matchInTurn() {
	rows := slices.DeleteFunc(l.rows(l), func(r *row) bool { return r.isEmpty() || !r.Due })
	launches := slices.DeleteFunc(slices.Clone(l.launches), func(made *launch) bool { return !made.isNew })
	for _, pair := range lists.LongestCommon(lists.Map(rows, func(r *row) string { return r.Order }), lists.Map(launches, func(made *launch) string { return made.order })) {
		rows[pair[0]].become(launches[pair[1]])
	}
}

func (r *row) become(made *launch) {
	r.launch, r.Fate, made.isNew, made.isMatched = made, plan.Launched, true, true
}

// matchLaunches gives each other new launch the order's first row, on its own line if it has one there.
func (a *account) matchLaunches(lineOf map[*launch]*Line, counts table.Counts) {
	waiting := map[int][]*row{}
	for _, r := range a.rows {
		waiting[r.Line], waiting[-1] = append(waiting[r.Line], r), append(waiting[-1], r)
	}
	// A plan that has all of an order's units was made before any was launched, whatever the clock says.
	hadAll := len(a.rows) == len(a.launches)
	if a.entry != nil {
		hadAll = counts != table.CountsLeft && len(a.rows) >= max(len(a.launches), a.open+a.built)
	}
	for _, anyLine := range []bool{false, true} {
		for _, made := range a.launches {
			key := lineOf[made].index
			if anyLine {
				key = -1
			}
			rows := waiting[key]
			for len(rows) > 0 && rows[0].launch != nil {
				rows = rows[1:]
			}
			if waiting[key] = rows; len(rows) > 0 && !made.isMatched && (made.isNew || hadAll && !a.isBegun) {
				rows[0].become(made)
			}
		}
	}
}

// unitsLeft takes the launches off an order, but for those that the bank has counted. It stops where it cannot tell which those are.
func (p *Past) unitsLeft(a *account, counts table.Counts) int {
	const mend = `Export each order's whole quantity, and beside it how many are built`
	waiting := lists.Count(a.rows, func(r *row) bool { return r.launch == nil })
	switch {
	case a.entry == nil || len(a.launches) == 0:
	case counts == table.CountsLeft && a.open > waiting:
		p.faults.Errorf(a.entry.At, "order %q has %d left in the order list and %d launched in the actuals, and nothing shows whether the list has counted those yet. %s",
			a.entry.Order, a.open, len(a.launches), mend)
	case counts == table.CountsLeft:
	case counts == table.CountsAll && a.open == waiting && waiting < len(a.rows):
		p.faults.Errorf(a.entry.At, `the quantity of order %q has fallen from %d to %d since the published plan, which is just what was launched, so the launches may already be taken off. %s. If the column is what is left, set columns = { open_quantity = "HEADER" }`,
			a.entry.Order, len(a.rows), a.open, mend)
	default:
		return max(0, a.open-max(0, len(a.launches)-a.built))
	}
	return a.open
}

// dealOut gives the units that are left to an order's rows. Without actuals, the past rows get them last, and those that get none were launched.
func (a *account) dealOut(left int, hasActuals bool) {
	rows := slices.DeleteFunc(slices.Clone(a.rows), func(r *row) bool { return r.launch != nil })
	if !hasActuals {
		past := slices.DeleteFunc(slices.Clone(rows), func(r *row) bool { return !r.Due })
		slices.Reverse(past)
		rows = append(slices.DeleteFunc(rows, func(r *row) bool { return r.Due }), past...)
	}
	for _, r := range rows[min(left, len(rows)):] {
		if r.Fate = plan.Cancelled; r.Due && !hasActuals {
			r.Fate = plan.Launched
		}
	}
}

// addPlanned adds what only the published plan shows to have gone onto the line: its empty slots, and without actuals all its past rows.
func (l *Line) addPlanned() {
	if !l.hasActuals {
		l.launches = slices.DeleteFunc(l.launches, func(made *launch) bool { return !l.isPast(&row{Row: plan.Row{Date: l.dateOf(made)}, at: made.at}) })
	}
	before, slots := &row{Row: plan.Row{Fate: plan.Cancelled}}, map[*launch][]*row{}
	for _, r := range l.rows(l) {
		switch {
		case !r.isEmpty():
			if before = r; r.Fate == plan.Launched && r.launch == nil {
				r.launch = &launch{at: r.at, order: r.Order, stated: r.description}
				l.launches = append(l.launches, r.launch)
			}
		case r.Due: // it goes with the unit before it
			if r.Fate = before.Fate; r.Fate == plan.Launched {
				slots[before.launch] = append(slots[before.launch], r)
			}
		}
	}
	l.sortLaunches()
	for k, made := range l.launches {
		if planned := slots[made]; len(planned) > 0 && l.hasActuals && !made.dated {
			slots[made] = planned[:l.idleAfter(k, len(planned))]
		}
	}
	l.putBehind(slots)
}

// idleAfter counts, up to a limit, the slots that the clock shows to have gone by empty after a launch. A line that was behind may have skipped them.
func (l *Line) idleAfter(k, limit int) int {
	var next time.Time
	if k+1 < len(l.launches) {
		next = l.launches[k+1].at
	} else {
		next = l.nextSlot()
	}
	// The two launches themselves are among the positions that are counted.
	return max(0, l.calendarFrom(l.launches[k].at).DoneBy(next.Add(2*l.early()), 0, limit+2)-2)
}
