package plan

import (
	"cmp"
	"context"
	"slices"
	"time"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/runner"
	"github.com/mmsrun/mmsrun/internal/plan/assign"
	"github.com/mmsrun/mmsrun/internal/plan/draft"
)

// These are what a result is called if its sequence is the horizon's own, or the published one.
const ownName, publishedName = "horizon", "published"

// solver plans one horizon.
type solver struct {
	*Horizon
	Config
	draft  *draft.Draft
	search *assign.Search
	// expected is nil without a published plan.
	expected Plan
	// pins is nil, or by day: its pinned positions.
	pins [][]int
	// seed and effort are for the horizon's own searches.
	seed   int64
	effort float64
	// reports is by day, and nil until it is done.
	reports         []*runner.Report
	finished, total int
	// misled says that the draft has had a day that no order was found for.
	misled bool
	// stayed counts the first days that are full and as published, up to the last that is not frozen. hasLeft says that another has followed.
	stayed  int
	hasLeft bool
	// isHasty says that only lateness matters.
	isHasty bool
	// isKept says that nothing has changed since the plan was published.
	isKept bool
	// untouched has the first days, if they are taken over from another solver.
	untouched Plan
	// steady has the first days, if they are held as published.
	steady Plan
	// idle is by day: its fault, if an earlier shop's rule has cost it all its orders.
	idle []string
}

// newSolver has a horizon of its own, whose routes it fills in day by day.
func (h *Horizon) newSolver(config Config) *solver {
	s := &solver{Horizon: h.along(nil), Config: config, reports: make([]*runner.Report, len(h.Days)), idle: make([]string, len(h.Days))}
	if h.Plant().HasShops() {
		s.routes = make(Routes, len(h.Days))
	}
	return s
}

// Solve assigns the orders, and has each line's sequencers order its days, one behind the other. When ctx
// ends, the days that are begun are kept, and the orders of the others go to the backlog.
func (h *Horizon) Solve(ctx context.Context, config Config) (*Outcome, error) {
	s := h.newSolver(config)
	first, err := s.solve(ctx)
	if err == nil && ctx.Err() == nil {
		s, first = s.steadied(ctx, first)
	}
	if first, err = explained(first, err); err != nil || !s.draft.Loose || !s.misled && !first.waitsForABlock() || ctx.Err() != nil {
		return first, err
	}
	week := first
	// The buffers have done less than the draft has hoped for, or a block might lie across two days. One order for all shops asks nothing of them.
	// It is first tried behind the days that have stayed as published, which it might else reorder for the sake of a new one.
	// It leaves alone the days that a shop has begun, since that shop's order there is no longer the last shop's to choose.
	begun, stayed, reports, idle := s.begunDays(first.Plan), s.stayed, s.reports, s.idle
	for _, kept := range slices.Compact([]int{max(stayed, begun), begun}) {
		for kept > 0 && kept < len(h.Days) && h.Days[kept].Date.Equal(h.Days[kept-1].Date) {
			kept++
		}
		if kept == len(h.Days) || kept < stayed && !week.lacksFrom(kept) {
			continue
		}
		s = h.newSolver(config)
		s.oneOrder, s.untouched = first.Routes, first.Plan[:kept]
		copy(s.reports, reports[:kept])
		copy(s.idle, idle[:kept])
		copy(s.routes, first.Routes[:kept])
		safe, err := s.solve(ctx)
		if err != nil || !safe.replaces(week, kept < stayed) {
			continue
		}
		if week, safe.oneOrderDays = safe, len(h.Days)-kept; !s.misled {
			break
		}
	}
	if week == first {
		return first, nil
	}
	return explained(week, nil)
}

// begunDays counts the days up to the last with which a line's built units begin or go on.
func (h *Horizon) begunDays(plan Plan) (count int) {
	isOver := map[int]bool{}
	for day, d := range h.Days {
		if isOver[d.Line] = isOver[d.Line] || !slices.ContainsFunc(plan[day], func(u int) bool { return u != Empty && h.isBuilt(u) }); !isOver[d.Line] {
			count = day + 1
		}
	}
	return count
}

// waitsForABlock reports whether a unit is late for an earlier shop's runs that carry over. A draft that does not have that shop's order
// wants a whole run of each value within a day.
func (w *Outcome) waitsForABlock() bool {
	h := w.Horizon
	return slices.ContainsFunc(slices.Concat(w.Late, w.Backlog), func(delay Delay) bool {
		return delay.DaysLate > 0 && slices.ContainsFunc(h.problems, func(p *framework.Problem) bool {
			return slices.ContainsFunc(p.Rules, func(c framework.Criterion) bool {
				_, carries := h.carriedRun(c)
				return c.Name == delay.Rule && carries && draft.ReordersBehind(p, p.ShopOf(c.Shop))
			})
		})
	})
}

// solve leaves out the reasons.
func (s *solver) solve(ctx context.Context) (*Outcome, error) {
	h := s.Horizon
	for day := len(s.untouched); day < len(h.Days); day++ {
		s.total += s.jobsOf(day)
	}
	s.tell("choosing days", 0)
	if err := s.assign(ctx); err != nil {
		return nil, err
	}
	first := len(s.untouched)
	for first < len(h.Days) {
		end := first + 1
		for end < len(h.Days) && h.Days[end].Date.Equal(h.Days[first].Date) {
			end++
		}
		if ctx.Err() != nil && slices.Contains(h.closed[first:end], false) { // frozen days need no search
			break
		}
		if err := s.sequence(ctx, first, end); err != nil {
			return nil, err
		}
		first = end
	}
	plan := h.planOf(s.draft)
	clear(plan[first:])
	h.oneOrder = nil
	week, err := h.glance(plan, s.reports, first, Choices{Routes: s.routes})
	if err == nil {
		week.Faults = append(week.Faults, slices.DeleteFunc(slices.Clone(s.idle), func(fault string) bool { return fault == "" })...)
	}
	return week, err
}

func (s *solver) tell(activity string, finished int) {
	if s.Progress != nil {
		s.Progress(finished, s.total)
	}
	if s.Activity != nil {
		s.Activity(activity)
	}
}

func (s *solver) jobsOf(day int) (jobs int) {
	for _, entry := range s.Lines[s.Days[day].Line].Entries {
		jobs += max(1, len(entry.Seeds))
	}
	return jobs
}

// budget takes the seed from the first sequencer, and the effort from the longest time limit.
func (h *Horizon) budget() (seed int64, effort float64) {
	const usual = 10 * time.Second
	var longest time.Duration
	for _, line := range h.Lines {
		for _, entry := range line.Entries {
			if longest = max(longest, cmp.Or(entry.TimeLimit, usual)); seed == 0 && len(entry.Seeds) > 0 {
				seed = entry.Seeds[0]
			}
		}
	}
	return cmp.Or(seed, 1), min(max(longest.Seconds()/usual.Seconds(), 0.25), 30)
}

func (s *solver) assign(ctx context.Context) (err error) {
	h := *s.Horizon
	h.fixed, h.closed = slices.Concat(s.untouched, h.fixed[len(s.untouched):]), slices.Clone(h.closed)
	for day := range s.untouched {
		h.closed[day] = true
	}
	copy(h.fixed, s.steady)
	if s.draft, err = h.newDraft(h.fixed); err != nil {
		return err
	}
	if s.seed, s.effort = s.budget(); ctx.Err() != nil {
		return nil
	}
	s.expected = s.Horizon.expected()
	s.search = assign.New(s.draft, s.replanning(s.expected), s.seed, s.effort)
	if s.isKept = s.expected != nil && s.isAsPublished() && s.search.Keep(s.snapshotOf(s.expected)); s.isKept {
		return nil
	}
	if s.expected != nil && s.isHasty {
		if s.isHasty = false; s.search.Update(ctx, s.snapshotOf(s.expected), s.orderer(ctx)) {
			return nil
		}
		return s.assign(ctx)
	}
	s.search.Plan(ctx, s.snapshotOf(s.expected), s.orderer(ctx))
	s.standIn()
	return nil
}

// standIn fills the places of cancelled orders with like ones. Any other may break an earlier shop's block, which the draft does not see.
func (s *solver) standIn() {
	if s.expected == nil {
		return
	}
	likes := make([][][]bool, len(s.Days))
	for _, row := range s.Replan.Rows {
		day := s.DayOf(row.Line, row.Date)
		if row.Was == nil || day < 0 || s.draft.Days[day].Frozen || row.stage() == len(row.Shops)-1 {
			continue
		}
		if alike := s.draft.Likes(s.draft.Lines[row.Line], *row.Was); alike != nil {
			likes[day] = append(likes[day], alike)
		}
	}
	for day, own := range likes {
		if own != nil {
			s.search.StandIn(s.draft.Days[day], own)
		}
	}
}

// sequence runs the days of one date side by side.
func (s *solver) sequence(ctx context.Context, first, end int) error {
	for day := first; day < end; day++ {
		if s.expected != nil && s.search != nil && !s.isFrozen(day) {
			s.search.Resemble(ctx, s.draft.Days[day])
		}
		if err := s.admit(day); err != nil {
			return err
		}
	}
	plan, before := s.planOf(s.draft), s.finished
	var days []int
	for day := first; day < end; day++ {
		if s.finished += s.jobsOf(day); len(plan[day]) > 0 {
			days = append(days, day)
		}
	}
	tasks, cases := make([]*task, len(days)), []runner.Case(nil)
	for i, c := range s.Cases(plan, days...) {
		if tasks[i] = s.newTask(ctx, days[i], c, plan[days[i]]); tasks[i].settled == "" {
			cases = append(cases, tasks[i].held)
		}
	}
	var reports []runner.Report
	if len(cases) > 0 {
		var err error
		reports, err = runner.Run(ctx, s.registry, cases, runner.Config{Executor: s.Executor, Progress: func(finished, _ int) {
			s.tell(s.Days[first].Demand, before+finished)
		}})
		if err != nil {
			return err
		}
	}
	// No unit may now come to these days or leave them, since their sequencers have answered.
	for _, day := range s.draft.Days[first:end] {
		day.Fixed = max(day.Slots, day.Len)
	}
	for day := first; day < end; day++ {
		settled := ""
		if len(tasks) > 0 && tasks[0].day == day {
			t := tasks[0]
			s.hasLeft = s.hasLeft || t.settled != publishedName || !s.isFrozen(day) && len(t.listed) < s.Days[day].Slots
			if !s.hasLeft && !s.isFrozen(day) {
				s.stayed = day + 1
			}
			var err error
			if tasks, settled = tasks[1:], t.settled; settled != "" {
				s.reports[day], err = s.complete(ctx, t.listing, t.listed, settled)
			} else {
				s.reports[day], err = s.conclude(ctx, t, t.release(&reports[0]))
				reports = reports[1:]
			}
			if err != nil {
				return err
			}
		}
		if err := s.finish(ctx, day, settled); err != nil {
			return err
		}
	}
	return nil
}

// finish gives a day its route, and mends what the draft could not see.
func (s *solver) finish(ctx context.Context, day int, settled string) (err error) {
	keepRoute := func() {
		if report := s.reports[day]; report != nil && len(report.Problem.Shops) > 0 {
			s.routes[day] = NewRoute(report.Problem, report.Recommended().Sequence, s.planOf(s.draft)[day])
		}
	}
	keepRoute()
	report := s.reports[day]
	switch {
	case settled != "" && breaksUpstream(report.Problem, report.Recommended()):
		return s.rejoin(ctx, day)
	case s.isFrozen(day) || s.search == nil || settled != "" && !s.isSound(day, report):
	case s.isKept && (settled != "" || report == nil):
	default:
		s.reports[day], err = s.rescue(ctx, day, report)
		keepRoute()
	}
	return err
}
