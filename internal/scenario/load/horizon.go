package load

import (
	"slices"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/plan"
	"github.com/mmsrun/mmsrun/internal/scenario/assemble"
	"github.com/mmsrun/mmsrun/internal/scenario/bind"
	"github.com/mmsrun/mmsrun/internal/scenario/decl"
	"github.com/mmsrun/mmsrun/internal/scenario/diag"
	"github.com/mmsrun/mmsrun/internal/scenario/past"
	"github.com/mmsrun/mmsrun/internal/table"
)

// week is a scenario with a horizon block. Each of its lines is loaded as a scenario whose demand is the bank.
type week struct {
	*decl.Horizon
	name string
	// published has the files of that plan, and is empty while there is none.
	published []string
	past      *past.Past
	lines     []*scenario
	shared    *assemble.Shared
	days      []plan.Day
	plant     *plan.Plant
}

// expand returns the lines of a horizon, or nil if they are not all sound.
func (l *loader) expand(files *decl.Files, top *scenario) []*scenario {
	w := &week{Horizon: top.Declared.Horizon, name: top.Name}
	if w.Faulty {
		return nil
	}
	l.overrideHorizon(w.Horizon)
	l.findPublished(w)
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
	if len(w.lines) < len(w.Lines) || !l.checkPace(w) {
		return nil
	}
	w.shared = assemble.Share(lists.Map(w.lines, func(s *scenario) *decl.Scenario { return s.Declared })...)
	for i, s := range w.lines {
		s.Tried = slices.ContainsFunc(w.lines[:i], func(other *scenario) bool { return other.Declared.Path == s.Declared.Path })
		s.week, s.AsDay = w, func(p *framework.Problem) *framework.Problem { return plan.Fit(p, l.registry) }
	}
	return w.lines
}

// checkPace reports whether the lines are sound, and have cycle times.
func (l *loader) checkPace(w *week) bool {
	sound := true
	for _, s := range w.lines {
		if s.Declared.Line.CycleTime == 0 && s.Sound {
			l.faults.Errorf(s.line.At, "line %q has no cycle time, so its days have no slots. Add line { cycle_time = 60 }, with the line's takt in seconds, to %s", s.Name, s.Declared.Path)
		}
		sound = sound && s.Sound && s.Declared.Line.CycleTime > 0
	}
	return sound
}

// passOverStrangers waits until all lines are assembled, since a supply table may be for several.
func (w *week) passOverStrangers() {
	assemble.PassOverStrangers(lists.Map(w.lines, func(s *scenario) *assemble.Model { return s.Model }))
}

// weeksOf returns the horizons that some scenarios are lines of.
func weeksOf(scenarios []*scenario) []*week {
	weeks := slices.Compact(lists.Map(scenarios, func(s *scenario) *week { return s.week }))
	return slices.DeleteFunc(weeks, func(w *week) bool { return w == nil })
}

// admit refuses the horizons that the caller cannot take.
func (l *loader) admit(scenarios []*scenario) {
	isSet := l.options.Today || !l.options.From.IsZero() || l.options.Frozen != nil
	if isSet && len(weeksOf(scenarios)) == 0 && l.faults.Errors() == 0 {
		l.faults.Errorf(nil, "--from and --frozen are for a horizon, and the scenario has no horizon block. Leave them out")
	}
	for _, w := range weeksOf(scenarios) {
		switch {
		case !l.options.Apart && len(w.lines) < len(scenarios):
			l.faults.Errorf(w.At, "a horizon cannot run together with other scenarios. Name only this file")
		case len(l.options.Demands) > 1:
			l.faults.Errorf(w.At, "a horizon takes one order bank, so give --demand once. To choose its days, set from and to")
		}
	}
}

// plantOf returns nil if anything is at fault.
func (l *loader) plantOf(w *week) *plan.Plant {
	h := &plan.Horizon{Name: w.name, From: w.From, To: w.To, EmptySlots: w.EmptySlots, Split: plan.Split(w.Split), Checks: bind.HorizonChecks(w.Horizon, l.faults)}
	for _, s := range w.lines {
		line, ok := l.lineOf(s)
		if !ok {
			return nil
		}
		h.Lines = append(h.Lines, line)
	}
	l.shareStores(w, h.Lines)
	if l.checkSameBank(w, h.Lines) {
		l.readOrders(w, h)
	}
	if l.faults.Errors() > 0 {
		return nil
	}
	if err := h.Prepare(l.registry, w.days); err != nil {
		l.faults.Errorf(w.At, "%v", err)
		return nil
	}
	l.checkOrders(w, h)
	for i, s := range w.lines {
		s.binder.EachPlan(func(criterion, option string, file *table.Plan) {
			criteria := slices.Concat(h.Lines[i].Problem.Measures, h.Lines[i].Problem.Rules)
			shop := criteria[slices.IndexFunc(criteria, func(c framework.Criterion) bool { return c.Name == criterion })].Shop
			h.Lines[i].References = append(h.Lines[i].References, w.referenceTo(file, h, criterion, option, shop))
		})
	}
	if err := h.RollOn(w.past.Replan(h)); err != nil {
		l.faults.Errorf(w.At, "%v", err)
		return nil
	}
	return h.Plant()
}

// lineOf reports whether the line has a bank.
func (l *loader) lineOf(s *scenario) (line plan.Line, ok bool) {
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
	s.where = bind.Selector(s.Input, s.line.Where, l.faults)
	line = plan.Line{Case: s.binder.Cases[0], Where: s.where, Stores: map[string]string{}, Editions: s.Model.Demands[0].Editions}
	line.Problem, line.ListsBuffers = plan.WithOrders(line.Problem), l.listsBuffers(s)
	if before := s.before(); before.HasLaunches() || before.Underway() != nil {
		line.Problem = plan.AfterLaunches(line.Problem, before.Underway(), l.registry)
	}
	p, builds := line.Problem, map[string]bool{}
	for _, unit := range p.Orders {
		if line.Where.Matches(p, unit) {
			builds[p.Products[unit.Product].Name] = true
		}
	}
	s.Model.Bank.CheckBuilt(builds)
	if len(p.Frozen) > 0 && len(s.week.lines) > 1 {
		l.faults.Errorf(diag.File(s.Declared.Path), "a demand's frozen units need a horizon of one line. To freeze whole days, set published and frozen in the horizon block")
	}
	l.warnOfRanges(s, p)
	return line, true
}

// listsBuffers reports whether tables have what is in a line's buffers. They take the published plan's place, so they must have all.
func (l *loader) listsBuffers(s *scenario) bool {
	starts := s.Model.Demands[0].Starts
	listed := slices.ContainsFunc(starts, func(start assemble.Start) bool { return start.ListsBuffer })
	for i, shop := range s.Declared.Shops {
		if listed && len(s.week.published) > 0 && shop.Buffer.Capacity() > 0 && !starts[i].ListsBuffer {
			l.faults.Errorf(shop.At, `a table says what is in another buffer, so the published plan no longer says what waits before %q. Give this one a table "buffer" too, even if it has no rows`, shop.Text)
		}
	}
	return listed
}

// before returns what a horizon's line has launched.
func (s *scenario) before() *past.Line { return s.week.past.Lines[slices.Index(s.week.lines, s)] }
