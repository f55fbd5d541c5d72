package horizon

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/runner"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/horizon/assign"
	"github.com/mmsrun/mmsrun/internal/horizon/draft"
)

// Config adjusts [Horizon.Solve]. The zero value runs locally, in silence.
type Config struct {
	Executor runner.Executor
	// Progress is told what is being done, and how many of the horizon's jobs are finished.
	Progress func(activity string, finished, total int)
}

// ownName is what a result is called if its sequence is the horizon's own.
const ownName = "horizon"

// solver plans one horizon.
type solver struct {
	*Horizon
	Config
	draft  *draft.Draft
	search *assign.Search
	// seed and effort are for the horizon's own searches.
	seed   int64
	effort float64
	// reports is by day, and nil until it is done.
	reports         []*runner.Report
	finished, total int
}

// Solve assigns the orders, and has each line's sequencers order its days, one behind the other. When ctx
// ends, the days that are begun are kept, and the orders of the others go to the backlog.
func (h *Horizon) Solve(ctx context.Context, config Config) (*Week, error) {
	s := &solver{Horizon: h, Config: config, reports: make([]*runner.Report, len(h.Days))}
	if s.Progress == nil {
		s.Progress = func(string, int, int) {}
	}
	for day := range h.Days {
		s.total += s.jobsOf(day)
	}
	s.Progress("choosing days", 0, s.total)
	if err := s.assign(ctx); err != nil {
		return nil, err
	}
	first := 0
	for first < len(h.Days) && (ctx.Err() == nil || h.isFrozen(first)) {
		end := first + 1
		for end < len(h.Days) && h.Days[end].Date.Equal(h.Days[first].Date) {
			end++
		}
		if err := s.sequence(ctx, first, end); err != nil {
			return nil, err
		}
		first = end
	}
	plan := h.planOf(s.draft)
	clear(plan[first:])
	return h.newWeek(plan, s.reports, first)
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
	if s.draft, err = s.newDraft(s.Published); err != nil {
		return err
	}
	if start := s.frozenStart(); start != nil {
		s.draft.Set(s.draft.Days[0], lists.Map(start, s.inDraft))
		s.draft.Days[0].Fixed = len(start)
	}
	s.seed, s.effort = s.budget()
	s.search = assign.New(s.draft, s.replanning(), s.seed, s.effort)
	s.search.Plan(ctx, s.snapshotOf(s.Published), func(day *draft.Day) []int32 { return lists.Map(s.keepHardRules(ctx, day.Index), s.inDraft) })
	return nil
}

// sequence runs the days of one date side by side.
func (s *solver) sequence(ctx context.Context, first, end int) error {
	plan, before := s.planOf(s.draft), s.finished
	var cases []runner.Case
	var days []int
	for day := first; day < end; day++ {
		if s.finished += s.jobsOf(day); len(plan[day]) > 0 && !s.isFrozen(day) {
			cases, days = append(cases, s.Case(plan, day)), append(days, day)
		}
	}
	var reports []runner.Report
	if len(cases) > 0 {
		var err error
		reports, err = runner.Run(ctx, s.registry, cases, runner.Config{Executor: s.Executor, Progress: func(finished, _ int) {
			s.Progress(s.Days[first].Name(), before+finished, s.total)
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
		var err error
		if i := slices.Index(days, day); i >= 0 {
			s.reports[day], err = s.conclude(ctx, day, cases[i], plan[day], &reports[i])
		} else if len(plan[day]) > 0 {
			s.reports[day], err = s.replay(s.Case(plan, day), "published", nil)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// conclude settles the order of a day whose sequencers have run. listed are its units as its case has them.
func (s *solver) conclude(ctx context.Context, day int, c runner.Case, listed []int, report *runner.Report) (*runner.Report, error) {
	own, err := s.replay(c, ownName, nil)
	if err != nil {
		return nil, err
	}
	adopt := func(units []int) bool {
		return s.search.Adopt(s.draft.Days[day], lists.Map(units, s.inDraft), len(c.Problem.Frozen))
	}
	found, why := report.Recommended(), "no sequencer found an order that keeps the hard rules"
	var wanted []int
	if found != nil && found.Evaluation.Hard <= own.Results[0].Evaluation.Hard {
		wanted = reordered(listed, found.Sequence)
		why = fmt.Sprintf("the order that %s found ends in a way that would cost the next day some of its orders", found.Sequencer)
	}
	if wanted == nil || !adopt(wanted) {
		adopt(s.polish(ctx, day, c.Problem, listed))
	}
	if taken := lists.Map(s.draft.Days[day].Units(), s.inPlan); !slices.Equal(taken, wanted) {
		if own, err = s.replay(c, ownName, positionsIn(listed, taken)); err != nil {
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

// replay scores a case's orders in some order, or with nil as they are listed.
func (h *Horizon) replay(c runner.Case, name string, orders []int) (*runner.Report, error) {
	sequence := framework.Sequence{Orders: orders}
	for k := range c.Problem.Orders {
		if orders == nil {
			sequence.Orders = append(sequence.Orders, k)
		}
		sequence.Products = append(sequence.Products, c.Problem.Orders[sequence.Orders[k]].Product)
	}
	c.Entries = []runner.Entry{{Sequencer: framework.Sequencer{Name: name, Run: func(context.Context, framework.Request) (framework.Answer, error) {
		return framework.Answer{Sequence: sequence}, nil
	}}}}
	reports, err := runner.Run(context.Background(), h.registry, []runner.Case{c}, runner.Config{})
	if err != nil {
		return nil, err
	}
	if result := reports[0].Results[0]; result.Sequence.Products == nil {
		return nil, fmt.Errorf("%s on %s cannot be scored: %s", c.Scenario, c.Demand, result.Message)
	}
	return &reports[0], nil
}
