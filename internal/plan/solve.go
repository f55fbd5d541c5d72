package plan

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/mmsrun/mmsrun/framework/runner"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/plan/assign"
	"github.com/mmsrun/mmsrun/internal/plan/draft"
)

// ownName is what a result is called if its sequence is the horizon's own.
const ownName = "horizon"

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
}

// Solve assigns the orders, and has each line's sequencers order its days, one behind the other. When ctx
// ends, the days that are begun are kept, and the orders of the others go to the backlog.
func (h *Horizon) Solve(ctx context.Context, config Config) (*Outcome, error) {
	s := &solver{Horizon: h, Config: config, reports: make([]*runner.Report, len(h.Days))}
	for day := range h.Days {
		s.total += s.jobsOf(day)
	}
	s.tell("choosing days", 0)
	if err := s.assign(ctx); err != nil {
		return nil, err
	}
	first := 0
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
	return h.newOutcome(plan, s.reports, first)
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
	if s.draft, err = s.newDraft(s.fixed); err != nil {
		return err
	}
	if s.seed, s.effort = s.budget(); ctx.Err() != nil {
		return nil
	}
	s.expected = s.Horizon.expected()
	s.search = assign.New(s.draft, s.replanning(s.expected), s.seed, s.effort)
	if s.expected != nil && s.isAsPublished() && s.search.Keep(s.snapshotOf(s.expected)) {
		return nil
	}
	s.search.Plan(ctx, s.snapshotOf(s.expected), func(day *draft.Day) []int32 { return lists.Map(s.keepHardRules(ctx, day.Index), s.inDraft) })
	return nil
}

// sequence runs the days of one date side by side.
func (s *solver) sequence(ctx context.Context, first, end int) error {
	for day := first; day < end; day++ {
		if s.expected != nil && s.search != nil && !s.isFrozen(day) {
			s.search.Resemble(ctx, s.draft.Days[day])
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
		if tasks[i] = s.newTask(days[i], c, plan[days[i]]); tasks[i].settled == "" {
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
	for _, t := range tasks {
		var err error
		if t.settled != "" {
			s.reports[t.day], err = s.replayListed(t.Case, t.settled)
		} else {
			s.reports[t.day], err = s.conclude(ctx, t, t.release(&reports[0]))
			reports = reports[1:]
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// conclude settles the order of a day whose sequencers have run.
func (s *solver) conclude(ctx context.Context, t *task, report *runner.Report) (*runner.Report, error) {
	day, c, listed := t.day, t.Case, t.listed
	own, err := s.replayListed(c, ownName)
	if err != nil {
		return nil, err
	}
	adopt := func(units []int) bool {
		return s.search.Adopt(s.draft.Days[day], lists.Map(units, s.inDraft), len(t.held.Problem.Frozen))
	}
	found, why := report.Recommended(), "no sequencer found an order that keeps the hard rules"
	var wanted []int
	if found != nil && found.Evaluation.Hard <= own.Results[0].Evaluation.Hard {
		wanted = reordered(listed, found.Sequence)
		why = fmt.Sprintf("the order that %s found ends in a way that would cost the next day some of its orders", found.Sequencer)
	}
	if wanted != nil && s.missed(day, wanted) > s.missed(day, listed) {
		wanted, why = nil, fmt.Sprintf("the order that %s found launches units after they are due", found.Sequencer)
	}
	if wanted != nil && t.strays(found, &own.Results[0]) {
		wanted, why = nil, fmt.Sprintf("the order that %s found moves published units for no gain", found.Sequencer)
	}
	if (wanted == nil || !adopt(wanted)) && t.kept == nil {
		adopt(s.polish(ctx, day, t.held.Problem, listed))
	}
	if taken := lists.Map(s.draft.Days[day].Units(), s.inPlan); !slices.Equal(taken, wanted) {
		if own, err = replay(s.registry, c, ownName, c.Problem.SequenceOf(positionsIn(listed, taken))); err != nil {
			return nil, err
		}
		report = overrule(report, own, why)
	}
	return s.rescue(day, report)
}

// positionsIn returns where each of some units stands in another list of the same.
func positionsIn(listed, units []int) []int {
	at := map[int][]int{}
	for k, u := range listed {
		at[u] = append(at[u], k)
	}
	return lists.Map(units, func(u int) (k int) {
		k, at[u] = at[u][0], at[u][1:]
		return k
	})
}

// overrule adds the horizon's own result to a report, as the one that is recommended.
func overrule(report, own *runner.Report, why string) *runner.Report {
	for i := range report.Results {
		report.Results[i].Best, report.Results[i].Fallback = false, false
	}
	result := own.Results[0]
	result.Message = cmp.Or(result.Message, why)
	report.Results, report.Checks = append(report.Results, result), own.Checks
	return report
}
