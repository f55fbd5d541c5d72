package plan_test

import (
	"fmt"
	"math/rand/v2"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/base/words"
	"github.com/mmsrun/mmsrun/internal/dev/testrun"
	"github.com/mmsrun/mmsrun/internal/plan"
)

// tried is one move of a unit, as the literal judge sees it.
type tried struct {
	plan.Move
	after plan.Plan
	// other is what it changes places with, or the unit itself.
	other int
	// gains is about the whole plan. The others say what forbids it.
	gains, frozen, pinned, carried, barred, shifts, splits, empties bool
}

// open says that only a rule, a split, an empty slot or a pin that it shifts can block a move that is a gain.
func (m tried) open() bool { return m.gains && !m.frozen && !m.pinned && !m.carried && !m.barred }

// ownWorth is what a spot is worth to one unit, with all others left out.
func (e *edited) ownWorth(u int, at plan.Spot) []float64 {
	alone := make(plan.Plan, len(e.Days))
	if at.Day >= 0 {
		alone[at.Day] = append(slices.Repeat([]int{plan.Empty}, at.Position), u)
	}
	return timedWorth(e.Horizon, alone)[:2]
}

// moves lists all that leave a unit itself better off.
func (e *edited) moves(u int) (all []tried) {
	now := spotOf(e.plan, u)
	for day, units := range e.plan {
		for i := range 2*len(units) + 1 {
			m := tried{Move: plan.Move{Day: day, Position: i / 2, Exchange: i%2 == 1}, after: e.plan.Clone(), other: u}
			if !mayBuild(e.Horizon, day, u) || slices.Compare(e.ownWorth(u, plan.Spot{Day: day, Position: m.Position}), e.ownWorth(u, now)) >= 0 {
				continue
			}
			if m.Exchange {
				if m.other, m.after[day][m.Position] = units[m.Position], u; now.Day >= 0 {
					m.after[now.Day][now.Position] = m.other
				}
			} else {
				if now.Day >= 0 {
					m.after[now.Day] = slices.Delete(m.after[now.Day], now.Position, now.Position+1)
				}
				m.after[day] = slices.Insert(m.after[day], m.Position, u)
			}
			if len(m.after[day]) <= e.Days[day].Slots {
				all = append(all, e.judged(u, now, m))
			}
		}
	}
	return all
}

// flowing has those moves that shift a pin again, as the board makes them: the pins stay, and the others keep their order.
func (e *edited) flowing(u int, all []tried) (flowed []tried) {
	for _, m := range all {
		if m.Exchange || !m.shifts || m.pinned || slices.Contains(e.Pinned, plan.Spot{Day: m.Day, Position: m.Position}) {
			continue
		}
		m.after = e.plan.Clone()
		for day, units := range e.plan {
			var rest []int
			for k, v := range units {
				if v != u && !slices.Contains(e.Pinned, plan.Spot{Day: day, Position: k}) {
					rest = append(rest, v)
				}
			}
			for k := 0; k <= len(units) && k <= len(rest); k++ {
				if slices.Contains(e.Pinned, plan.Spot{Day: day, Position: k}) {
					rest = slices.Insert(rest, k, units[k])
				} else if day == m.Day && k == m.Position {
					rest = slices.Insert(rest, k, u)
				}
			}
			m.after[day] = rest
		}
		flowed = append(flowed, e.judged(u, spotOf(e.plan, u), m))
	}
	return flowed
}

func (e *edited) judged(u int, now plan.Spot, m tried) tried {
	m.gains = slices.Compare(timedWorth(e.Horizon, m.after)[:2], timedWorth(e.Horizon, e.plan)[:2]) < 0
	m.frozen = e.closed[m.Day] || m.Position < len(e.Fixed()[m.Day]) || now.Day >= 0 && now.Position < len(e.Fixed()[now.Day])
	m.pinned = slices.Contains(e.Pinned, now) || m.Exchange && slices.Contains(e.Pinned, plan.Spot{Day: m.Day, Position: m.Position})
	m.carried = slices.Contains(e.carried, m.other) && !slices.Contains(e.carried, u)
	m.barred = m.other != plan.Empty && now.Day >= 0 && !mayBuild(e.Horizon, now.Day, m.other)
	m.shifts = !e.keepsPins(m.after)
	m.empties = m.other == plan.Empty && now.Day >= 0 && now.Day != m.Day && slices.Contains(e.plan[now.Day], plan.Empty) || m.other == plan.Empty && now.Day >= 0 && now.Day != m.Day && e.EmptySlots == 0
	m.splits = now.Day != m.Day && (e.isParted(m.after, u) || e.isParted(m.after, m.other))
	return m
}

// isParted reports whether a unit is apart from another of its order. What is frozen cannot be joined.
func (e *edited) isParted(schedule plan.Plan, u int) bool {
	for v := 0; u != plan.Empty && v < len(e.Orders); v++ {
		a, b := spotOf(schedule, u).Day, spotOf(schedule, v).Day
		never := e.Split == plan.SplitNever && a != b && spotOf(e.Fixed(), v).Day < 0
		if e.Orders[u].Number == e.Orders[v].Number && (never || e.Split == plan.SplitSameLine && a >= 0 && b >= 0 && e.Days[a].Line != e.Days[b].Line) {
			return true
		}
	}
	return false
}

// dayIn finds the first day that a message names, or else returns the unit's own.
func (e *edited) dayIn(message string, own int) int {
	found := regexp.MustCompile(`(?:on|to) (\d{4}-\d\d-\d\d)(?:, line (\w+))?`).FindStringSubmatch(strings.Split(message, ":")[0])
	if found == nil {
		return own
	}
	return slices.IndexFunc(e.Days, func(d plan.Day) bool { return d.Demand == found[1] && (found[2] == "" || d.Scenario == found[2]) })
}

// untrue returns what is wrong with a cause, or "".
func (e *edited) untrue(delay plan.Delay) string {
	u, says := delay.Unit, func(text string) bool { return strings.Contains(delay.Message, text) }
	all, before := e.moves(u), e.scores(e.plan)
	some := func(test func(tried) bool) bool { return slices.ContainsFunc(all, test) }
	unless := func(holds bool, lie string) string { return map[bool]string{false: lie}[holds] }
	isFree := func(m tried) bool { return m.open() && !m.shifts && !m.splits && !m.empties }
	someOnBoard := func(test func(tried) bool) bool { return some(test) || slices.ContainsFunc(e.flowing(u, all), test) }
	switch {
	case slices.Contains(e.Held, u) || delay.Reason == plan.ReasonHeld:
		return unless(slices.Contains(e.Held, u) && delay.Reason == plan.ReasonHeld, "held is another matter")
	case delay.Move != nil || delay.Reason == plan.ReasonUnplanned:
		return unless(someOnBoard(func(m tried) bool {
			return m.Move == *delay.Move && isFree(m) && !isWorse(e.scores(m.after), before) && says("change places") == m.Exchange &&
				says(fmt.Sprint("position ", m.Position+1, " on ", e.Days[m.Day].Demand)) && fmt.Sprint(e.plan.MovedRound(e.Pinned, u, m.Move)) == fmt.Sprint(m.after)
		}), "the move is no gain, or is not allowed")
	case someOnBoard(func(m tried) bool { return isFree(m) && len(e.scores(m.after)) == 0 }):
		return "a move is free"
	case says("only by"):
		return unless(some(func(m tried) bool {
			blocked := map[string]bool{"": m.shifts, "split": m.splits, "empty_slots": m.empties, "due time": !m.gains}[delay.Rule]
			return blocked && m.Day == e.dayIn(delay.Message, -1) && says(fmt.Sprint("position ", m.Position+1, " ")) && !isWorse(e.scores(m.after), before)
		}), "something else keeps it from that position")
	case delay.Reason == plan.ReasonPart && !some(tried.open):
		return unless(e.lacksBattery(u, e.dayIn(delay.Message, -1)), "the part would suffice")
	case says("by themselves on"):
		return unless(before[ruleOn{e.dayIn(delay.Message, -1), delay.Rule}] > 0, "the frozen units keep the rule")
	case delay.Reason == plan.ReasonRule || delay.Reason == plan.ReasonPart:
		day := e.dayIn(delay.Message, delay.Day)
		blocked := func(wanted bool) func(tried) bool {
			return func(m tried) bool { return m.open() && m.Day == day && breaks(e.scores(m.after), delay.Rule) == wanted }
		}
		return unless(some(blocked(true)) && (says("together with") || !some(blocked(false))), "the rule does not block those moves")
	case some(tried.open):
		return "a move would be a gain, but for a rule"
	case says("keeps its place"), says("Frozen units keep their sequence"), says("was carried over to the earliest place"):
		return unless(!some(func(m tried) bool { return !m.frozen && (delay.Reason == plan.ReasonFrozen || !m.pinned) }), "it may leave its place")
	case says("that it could use"):
		return e.miscounted(delay, all)
	}
	return unless(len(all) == 0, "there is a sooner day")
}

// miscounted checks a cause that says who has the slots.
func (e *edited) miscounted(delay plan.Delay, all []tried) string {
	own, isLate := e.Orders[delay.Unit], e.ownWorth(delay.Unit, spotOf(e.plan, delay.Unit))[0] > e.ownWorth(delay.Unit, plan.Spot{})[0] || delay.DaysLate > 0
	counts, wanted := map[string]int{}, map[plan.Reason]bool{}
	for _, m := range all {
		kind := "other orders. It is not late, so an exchange would gain nothing"
		switch other := e.Orders[max(0, m.other)]; {
		case m.frozen:
			wanted[plan.ReasonFrozen] = wanted[plan.ReasonFrozen] || m.gains && (m.Exchange || delay.Day >= 0) // free slots are too few for the backlog
			continue
		case !m.Exchange:
			continue
		case m.pinned:
			kind, wanted[plan.ReasonPinned] = "pinned units", wanted[plan.ReasonPinned] || m.gains
		case m.gains && m.carried:
			kind, wanted[plan.ReasonCarried] = "units that were carried over", true
		case m.gains:
			kind = "orders that cannot move to its line and day in exchange"
		case isLate && other.Weight >= own.Weight && !other.Due.IsZero() && !other.Due.After(own.Due):
			kind = "orders that are at least as urgent"
		case isLate:
			kind = "orders that would lose as much"
		}
		counts[kind]++
	}
	said := strings.Count(delay.Message, " to orders") + strings.Count(delay.Message, " to other") + strings.Count(delay.Message, " units")
	for kind, count := range counts {
		if !regexp.MustCompile(fmt.Sprintf(`(^the %d slots? .* went|[:;] %[1]d) to %s`, count, kind)).MatchString(delay.Message) {
			return fmt.Sprint("the slots went to ", counts)
		}
	}
	switch {
	case said != len(counts):
		return fmt.Sprint("the slots went only to ", counts)
	case delay.Reason == plan.ReasonCapacity && (len(counts) == 0 || wanted[plan.ReasonFrozen] || wanted[plan.ReasonPinned] || wanted[plan.ReasonCarried]):
		return "it is not for lack of capacity"
	case delay.Reason == plan.ReasonFrozen && !slices.ContainsFunc(all, func(m tried) bool { return m.frozen }), delay.Reason == plan.ReasonCarried && !wanted[delay.Reason]:
		return "no such unit is in its way"
	}
	return ""
}

// lacksBattery reports whether any unit goes without one if a further unit is launched with a day's last slot.
func (e *edited) lacksBattery(u, extra int) bool {
	bank := e.Lines[0].Problem
	stock := slices.Clone(bank.Supply)
	for day, units := range e.plan {
		if units = slices.DeleteFunc(slices.Clone(units), func(v int) bool { return v == u }); day == extra {
			units = append(units, u)
		}
		for k, v := range units {
			if v == plan.Empty {
				continue
			}
			product, launch := bank.Orders[v].Product, e.Days[day].Launch.Add(time.Duration(min(k, e.Days[day].Slots-1))*time.Hour)
			if packed := bank.Products[product].OtherParts != nil && takeOne(stock, "pack", launch); !packed && product == 1 && !takeOne(stock, "battery", launch) {
				return true
			}
		}
	}
	return false
}

// untrueChange checks why a unit has left its published day, or its place in that.
func (e *edited) untrueChange(c plan.Change) bool {
	says := func(text string) bool { return strings.Contains(c.Message, text) }
	var units []int
	for u, order := range e.Orders {
		if order.Number == c.Order {
			units = append(units, u)
		}
	}
	if len(units) != 1 || c.Kind != plan.ChangeMoved && c.Kind != plan.ChangeResequenced {
		return false
	}
	u, day, before := units[0], e.DayOf(c.From.Line, c.From.Date), e.scores(e.plan)
	if c.Kind == plan.ChangeResequenced {
		after := e.inPublishedOrder(day)
		return after != nil && (c.Rule != "" && !breaks(e.scores(after), c.Rule) || says("no hard rule") && isWorse(e.scores(after), before))
	}
	now, fits, blocked, places := spotOf(e.plan, u), 0, 0, 0
	for k := len(e.Fixed()[day]); k <= len(e.plan[day]) && len(e.plan[day]) < e.Days[day].Slots; k++ {
		after := e.plan.Clone()
		if after[day] = slices.Insert(after[day], k, u); now.Day >= 0 {
			after[now.Day] = slices.Delete(after[now.Day], now.Position, now.Position+1)
		}
		scores := e.scores(after)
		if places++; breaks(scores, c.Rule) {
			blocked++
		} else if !isWorse(scores, before) {
			fits++
		}
	}
	switch {
	case says(plan.HeldMessage):
		return !slices.Contains(e.Held, u)
	case says("fills a gap") && c.Rule != "":
		return now.Position >= len(e.Fixed()[now.Day])
	case says("would have been late"):
		return e.ownWorth(u, now)[0] >= e.ownWorth(u, plan.Spot{Day: day})[0]
	case c.Part != "" && places == 0:
		return !e.lacksBattery(u, day)
	case c.Rule != "":
		return blocked == 0 || blocked < places && !says("together with") || fits > 0 && len(before) == 0
	case says("has room"):
		return fits == 0
	case says("slot was needed"), says("is now an empty slot"):
		return places > 0
	}
	return false
}

// inPublishedOrder sorts the units that a day has kept among their positions. It is nil if an order there has several units.
func (e *edited) inPublishedOrder(day int) plan.Plan {
	after := e.plan.Clone()
	var kept, positions []int
	for _, row := range e.Replan.Rows {
		if e.DayOf(row.Line, row.Date) != day || row.Unit == plan.Empty {
			continue
		}
		if len(slices.DeleteFunc(slices.Clone(e.Orders), func(o plan.Order) bool { return o.Number != row.Order })) > 1 {
			return nil
		}
		if at := slices.Index(e.plan[day], row.Unit); at >= 0 {
			kept, positions = append(kept, row.Unit), append(positions, at)
		}
	}
	for i, at := range slices.Sorted(slices.Values(positions)) {
		after[day][at] = kept[i]
	}
	return after
}

func TestEveryReasonIsTrue(t *testing.T) {
	testrun.Long(t)
	seen := map[string]int{}
	for seed := range 4 * *banks {
		e := randomEdited(rand.New(rand.NewPCG(uint64(seed), 23)))
		week, glanced := must(e.Plant().With(e.Choices).Assess(e.plan)), must(e.Plant().With(e.Choices).Glance(e.plan))
		if worth := timedWorth(e.Horizon, e.plan); week.DaysLate != worth[0] || !reflect.DeepEqual(week.Scores(), glanced.Scores()) {
			t.Errorf("seed %d: %v days late are reported, and not %v", seed, week.DaysLate, worth[0])
		}
		for _, delay := range slices.Concat(week.Late, week.Backlog) {
			if lie := e.untrue(delay); lie != "" {
				t.Errorf("seed %d: %s: %+v in %s", seed, lie, delay, e)
			}
			if alone := glanced.Why(delay.Unit); !reflect.DeepEqual(alone, delay.Cause) {
				t.Errorf("seed %d: asked for alone, %+v becomes %+v", seed, delay, alone)
			}
			seen[string(delay.Reason)]++
			if seen[delay.Rule]++; strings.Contains(delay.Message, "the pinned ones stay") {
				seen["flow"]++
			}
		}
		for _, change := range week.Changes {
			if seen[string(change.Kind)]++; e.untrueChange(change) {
				t.Errorf("seed %d: untrue: %+v from %v in %s", seed, change, *change.From, e)
			}
		}
	}
	for _, kind := range []string{"rule", "part", "capacity", "frozen", "carried", "pinned", "held", "release", "overdue", "unplanned", "split", "even", "flow", "moved", "resequenced"} {
		if seen[kind] == 0 {
			t.Errorf("no week has %q: %v", kind, seen)
		}
	}
}

func TestImproveKeepsPinsHoldsAndTheFrozenZoneAndIsNeverWorse(t *testing.T) {
	gains, weeks := 0, testrun.Cases(*banks/4)
	for seed := range weeks {
		e := randomEdited(rand.New(rand.NewPCG(uint64(seed), 24)))
		week := must(e.Plant().With(e.Choices).Improve(t.Context(), e.plan, "board", plan.Config{}))
		standing := func(schedule plan.Plan) []float64 {
			hard := 0.0
			for _, score := range e.scores(schedule) {
				hard += score
			}
			return append([]float64{float64(len(must(e.Plant().Glance(schedule)).Faults)), words.Rounded(hard, 9)}, timedWorth(e.Horizon, schedule)...)
		}
		order := slices.Compare(standing(week.Plan), standing(e.plan))
		if gains -= order; order > 0 || !e.keepsPins(week.Plan) || slices.ContainsFunc(e.Held, func(u int) bool { return spotOf(week.Plan, u).Day >= 0 }) {
			t.Errorf("seed %d: %v has come of %s", seed, week.Plan, e)
		}
		for day, fixed := range e.Fixed() {
			if !slices.Equal(week.Plan[day][:len(fixed)], fixed) || e.closed[day] && len(week.Plan[day]) > len(fixed) {
				t.Errorf("seed %d: %v has thawed %s", seed, week.Plan, e)
			}
		}
		for _, delay := range slices.Concat(week.Late, week.Backlog) {
			if delay.Move != nil && !strings.Contains(delay.Message, "the pinned ones stay") && len(e.scores(e.plan)) == 0 && len(week.Faults) == 0 && e.carried == nil && !slices.ContainsFunc(e.Lines[0].Problem.Rules, func(c framework.Criterion) bool { return c.Name == "even" }) {
				t.Errorf("seed %d: %v leaves %+v in %s", seed, week.Plan, delay, e)
			}
		}
	}
	if gains < weeks/3 {
		t.Errorf("only %d of %d random plans were improved", gains, weeks)
	}
}

func TestADueTimeIsNamedWhereARatioWouldLeaveAPlace(t *testing.T) {
	h := loadFiles(t, map[string]string{"bank.csv": "order,roof,due\nA,no,2026-03-02 00:00:01\nB,yes,2026-03-02 08:00:01\nC,yes,\n", "week.hcl": `
line { cycle_time = "8h" }
table "orders" { file = "bank.csv" }
rule "ratio" {
  where   = { roof = "yes" }
  at_most = 1
  of      = 2
  hard    = true
}
horizon {
  from = "2026-03-02"
  to   = "2026-03-02"
}`})
	cause := must(h.Score(plan.Plan{{0, 1}})).Backlog[0].Cause
	if cause.Rule != "due time" || !strings.Contains(cause.Message, `position 1 on 2026-03-02 only by making order "A" miss its due time`) {
		t.Errorf("got %+v", cause)
	}
}

func TestTheJudgeOfReasonsCanFail(t *testing.T) {
	for seed := range 40 {
		e := randomEdited(rand.New(rand.NewPCG(uint64(seed), 23)))
		week := must(e.Plant().With(e.Choices).Assess(e.plan))
		for _, delay := range slices.Concat(week.Late, week.Backlog) {
			switch {
			case delay.Reason == plan.ReasonUnplanned:
				delay.Cause = plan.Cause{Reason: plan.ReasonCapacity, Message: "the 3 slots that it could use went to orders that are at least as urgent"}
			case strings.Contains(delay.Message, "blocks every move"):
				delay.Rule = "another"
			case strings.Contains(delay.Message, "would lose as much"):
				delay.Message = strings.ReplaceAll(delay.Message, "would lose as much", "are at least as urgent")
			default:
				continue
			}
			if e.untrue(delay) == "" {
				t.Errorf("seed %d: %+v passes for true", seed, delay)
			}
		}
	}
}

func TestAMoveThatIsNotCheckedIsNotOffered(t *testing.T) {
	bank := "order,kind\n"
	for u := range 3000 {
		bank += fmt.Sprintf("A%d,van\n", u)
	}
	h := loadFiles(t, map[string]string{"bank.csv": bank, "week.hcl": `
line { cycle_time = "6h" }
table "orders" { file = "bank.csv" }
rule "spread" {
  attribute = "kind"
  hard      = true
}
horizon {
  to   = "2026-03-02"
  from = "2026-03-02"
}`})
	week := must(h.Plant().Assess(plan.Plan{{0}}))
	first, last := week.Backlog[0], week.Backlog[len(week.Backlog)-1]
	if first.Move == nil || last.Move != nil || !strings.Contains(last.Message, "may fit") || week.Why(last.Unit).Move == nil {
		t.Errorf("got %+v and %+v", first, last)
	}
}

func TestAReasonSaysWhenNotAllMovesWereTried(t *testing.T) {
	h := loadFiles(t, map[string]string{"week.hcl": `
line { cycle_time = 60 }
product "roof" {}
product "plain" {}
demand "bank" { units = { roof = 4000, plain = 499 } }
rule "ratio" {
  where   = { product = "roof" }
  at_most = 1
  of      = 2
  hard    = true
}
horizon {
  from = "2026-03-02"
  to   = "2026-03-02"
}`})
	var day []int
	for k := range 999 {
		day = append(day, k/2+k%2*4000)
	}
	want := `rule "ratio" blocks every move to 2026-03-02 that would improve the plan (201 of the 1,000 moves were tried): the day already has 500 units with product = roof, and in its 999 positions the rule allows 500`
	if got := must(h.Plant().Glance(plan.Plan{day})).Why(3999).Message; got != want {
		t.Errorf("got %s", got)
	}
	pinned := h.Plant().With(plan.Choices{Pinned: []plan.Spot{{Position: 98}}})
	if got := must(pinned.Glance(plan.Plan{day[:99]})).Why(3999).Message; !strings.Contains(got, "not every move was tried with the pinned units kept in place") {
		t.Errorf("beside a pin, got %s", got)
	}
}

func TestAFreeFrozenSlotIsTheReasonForOneUnit(t *testing.T) {
	h := loadFiles(t, map[string]string{"bank.csv": colouredBank(20), "week.hcl": `
line { cycle_time = "6h" }
table "orders" { file = "bank.csv" }
horizon {
  from = "2026-03-02"
  days = 2
}`})
	days := plan.Plan{{0, 1, 2}, {3, 4, 5, 6}}
	if err := h.Publish(days, date(0)); err != nil {
		t.Fatal(err)
	}
	counts := map[plan.Reason]int{}
	for _, delay := range must(h.Score(days)).Backlog {
		counts[delay.Reason]++
	}
	if counts[plan.ReasonFrozen] != 1 || counts[plan.ReasonCapacity] != 12 {
		t.Errorf("the reasons are %v", counts)
	}
}
