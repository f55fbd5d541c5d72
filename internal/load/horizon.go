package load

import (
	"slices"
	"time"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/horizon"
	"github.com/mmsrun/mmsrun/internal/read/language/bind"
	"github.com/mmsrun/mmsrun/internal/read/language/decl"
	"github.com/mmsrun/mmsrun/internal/read/language/diag"
)

// week is a scenario with a horizon block. Each of its lines is loaded as a scenario whose demand is the bank.
type week struct {
	*decl.Horizon
	name  string
	lines []*scenario
	days  []horizon.Day
}

// expand returns the lines of a horizon, or nil if they are not all sound.
func (l *loader) expand(files *decl.Files, top *scenario) []*scenario {
	w := &week{Horizon: top.Declared.Horizon, name: top.Name}
	if w.Faulty {
		return nil
	}
	l.inputs = append(l.inputs, w.Published.Text)
	if len(w.Lines) == 0 {
		w.lines, top.line = []*scenario{top}, &decl.HorizonLine{Name: decl.Name{Text: top.Name, At: w.At}}
	}
	for _, line := range w.Lines {
		own := files.ForLine(line)
		if l.inputs, l.lineFiles = append(l.inputs, own.Included...), append(l.lineFiles, own.Included...); own.Sound {
			s := l.newScenario(own, line.Text)
			s.line, w.lines = line, append(w.lines, s)
		}
	}
	if len(w.lines) < len(w.Lines) || !l.layOutDays(w) {
		return nil
	}
	for _, s := range w.lines {
		s.week, s.AsDay = w, horizon.Fit
	}
	return w.lines
}

// layOutDays also gives each line the start of its first day, by which its tables are read.
func (l *loader) layOutDays(w *week) bool {
	sound := true
	for _, s := range w.lines {
		if s.Declared.Line.CycleTime == 0 && s.Sound {
			l.faults.Errorf(s.line.At, "line %q has no cycle time, so its days have no slots. Add line { cycle_time = 60 }, with its own seconds, to %s", s.Name, s.Declared.Path)
		}
		sound = sound && s.Sound && s.Declared.Line.CycleTime > 0
	}
	if !sound {
		return false
	}
	w.days = horizon.WorkDays(lists.Map(w.lines, func(s *scenario) framework.Line { return s.Declared.Line }), w.From, w.To)
	span := w.From.Format(time.DateOnly) + " to " + w.To.Format(time.DateOnly)
	const mend = "Check from and to, and the line's shifts, closed days and start"
	if len(w.days) == 0 {
		l.faults.Errorf(w.At, "the horizon has no working day: no shift that holds a whole cycle begins from %s. %s", span, mend)
		return false
	}
	for i, s := range w.lines {
		first := slices.IndexFunc(w.days, func(day horizon.Day) bool { return day.Line == i })
		if first < 0 {
			l.faults.Warnf(s.line.At, "line %q has no working day from %s, so it builds nothing. %s", s.Name, span, mend)
		}
		s.Declared.Line.Start = w.days[max(0, first)].Launch
	}
	if i := slices.IndexFunc(w.days, func(day horizon.Day) bool { return day.Slots > mostSlots }); i >= 0 {
		s := w.lines[w.days[i].Line]
		l.faults.Errorf(s.line.At, "line %q has over %d slots in a day, which is the limit. Its cycle_time is in seconds", s.Name, mostSlots)
		return false
	}
	return true
}

// mostSlots is the most in one line's day.
const mostSlots = 1_000_000

// holdToSupply adds the hard rule shortage to a horizon's line that draws on a supply and has no such rule.
func (s *scenario) holdToSupply() {
	const name = "shortage"
	declared := s.Declared
	if s.week == nil || len(s.Model.Demands) == 0 || len(s.Model.Demands[0].Problem.Supply) == 0 {
		return
	}
	if slices.ContainsFunc(declared.Criteria, func(c *decl.Criterion) bool { return c.Type.Text == name || c.Text == name }) {
		return
	}
	for _, item := range declared.Data {
		if table, ok := item.(*decl.Table); ok && table.Kind == decl.Supply {
			named := decl.Name{Text: name, At: table.At}
			declared.Criteria = append(declared.Criteria, &decl.Criterion{Name: named, Type: named, IsRule: true, Hard: true})
			return
		}
	}
}

// weeksOf returns the horizons that some scenarios are lines of.
func weeksOf(scenarios []*scenario) []*week {
	weeks := slices.Compact(lists.Map(scenarios, func(s *scenario) *week { return s.week }))
	return slices.DeleteFunc(weeks, func(w *week) bool { return w == nil })
}

// admit refuses the horizons that the caller cannot take.
func (l *loader) admit(scenarios []*scenario) {
	for _, w := range weeksOf(scenarios) {
		switch {
		case l.options.Horizons == RefuseHorizons:
			l.faults.Errorf(w.At, "a horizon has no cases until its orders are assigned to days. Plan it with the command mmsrun")
		case l.options.Horizons == OneHorizon && len(w.lines) < len(scenarios):
			l.faults.Errorf(w.At, "a horizon runs by itself, since its results have one backlog. Name only this file")
		case len(l.options.Demands) > 1:
			l.faults.Errorf(w.At, "a horizon takes one order bank, so give --demand once. To choose its days, set from and to")
		}
	}
}

// horizonOf returns nil if anything is at fault.
func (l *loader) horizonOf(w *week) *horizon.Horizon {
	h := &horizon.Horizon{Name: w.name, From: w.From, To: w.To, EmptySlots: w.EmptySlots, Frozen: w.Frozen, Checks: bind.HorizonChecks(w.Horizon, l.faults)}
	for _, s := range w.lines {
		line, ok := l.lineOf(s)
		if !ok {
			return nil
		}
		h.Lines = append(h.Lines, line)
	}
	l.shareStores(w, h.Lines)
	if l.checkSameBank(w, h.Lines) {
		h.Orders = l.readOrders(w, h.Lines[0].Problem)
	}
	if l.faults.Errors() > 0 {
		return nil
	}
	if err := h.Prepare(l.registry, w.days); err != nil {
		l.faults.Errorf(w.At, "%v", err)
		return nil
	}
	l.warnOfOrders(w, h)
	if w.Published.Text != "" {
		h.Published = l.readPlan(h, w.Published.Text, w.Published.At, true)
	}
	return h
}

// lineOf reports whether the line has a bank.
func (l *loader) lineOf(s *scenario) (line horizon.Line, ok bool) {
	names := s.Model.DemandNames
	wanted := slices.DeleteFunc(slices.Clone(names), func(name string) bool { return !l.wantsDemand(name) })
	if len(wanted) > 1 {
		l.faults.Errorf(s.line.At, "a horizon takes one order bank, but line %q has the demands %q. Choose one with --demand, or keep only one, in the horizon's file", s.Name, names)
	} else if len(wanted) == 0 && len(names) > 0 && s.Model.Complete {
		l.faults.Errorf(s.week.At, "in a horizon --demand chooses the order bank, from %q. To choose its days, set from and to", names)
	}
	if len(wanted) != 1 || len(s.binder.Cases) != 1 || !s.Sound {
		return line, false
	}
	if len(s.slots) == 0 && l.options.SequenceFile == "" {
		l.faults.Errorf(s.line.At, "--sequencer leaves line %q no sequencer. Name one of its own too", s.Name)
	}
	line = horizon.Line{Case: s.binder.Cases[0], Where: s.binder.Selector(s.line.Where), Stores: map[string]string{}}
	line.Problem = withOrders(line.Problem)
	p, builds := line.Problem, map[string]bool{}
	for _, unit := range p.Orders {
		if line.Where.Matches(p, unit) {
			builds[p.Products[unit.Product].Name] = true
		}
	}
	s.Model.Bank.CheckBuilt(builds)
	if len(p.Frozen) > 0 && len(s.week.lines) > 1 {
		l.faults.Errorf(diag.File(s.Declared.Path), "a demand's frozen units need a horizon of one line. To fix whole days, set published and frozen in the horizon block")
	}
	l.warnOfRanges(s, p)
	return line, true
}
