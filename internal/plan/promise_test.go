package plan_test

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/dev/plant"
	"github.com/mmsrun/mmsrun/internal/dev/testrun"
	"github.com/mmsrun/mmsrun/internal/plan"
)

// judgeWeek has the bank's own judge count the faults of a plan, whose units are in the bank's order.
func judgeWeek(bank *plant.Week, h *plan.Horizon, schedule plan.Plan) plant.WeekFaults {
	days := map[[2]string][]int{}
	for i, day := range h.Days {
		days[[2]string{day.Scenario, day.Demand}] = schedule[i]
	}
	faults := bank.Judge(days)
	faults.SlotsWrong = 0 // a promise need not fill the days
	return faults
}

func TestAPromiseOnALargeBankIsKeptByARun(t *testing.T) {
	const count = 6
	bank, folder := plant.MakeWeek(40, 5, 3), t.TempDir()
	bank.PutOff(12)
	read := func(bank *plant.Week) *plan.Horizon {
		if err := bank.Write(folder); err != nil {
			t.Fatal(err)
		}
		return loadHorizon(t, filepath.Join(folder, "week.hcl"))
	}
	h := read(bank)
	base := must(h.Solve(t.Context(), plan.Config{})).Plan
	if err := h.Publish(base, date(0)); err != nil {
		t.Fatal(err)
	}
	for _, like := range []int{0, 1} {
		request := plan.Request{Like: fmt.Sprintf("%07d", like), Quantity: count}
		promise := must(h.Plant().Promise(t.Context(), base, request))
		if promise.Date.IsZero() {
			t.Fatalf("order %d has no date: %+v", like, promise.Limit)
		}
		if again := must(h.Plant().Promise(t.Context(), base, request)); !reflect.DeepEqual(again.Plan, promise.Plan) || again.Limit != promise.Limit {
			t.Errorf("order %d has two answers", like)
		}
		more, order := *bank, bank.Orders[like]
		order.Due = slices.Index(bank.Dates, plan.Moment(promise.Date))
		more.Orders = slices.Concat(bank.Orders, slices.Repeat([]plant.WeekOrder{order}, count))
		if faults := judgeWeek(&more, h, promise.Plan); faults != (plant.WeekFaults{}) || !slices.EqualFunc(promise.Plan[:2], base[:2], slices.Equal) {
			t.Errorf("the plan behind the date of order %d has %+v, or changes the frozen day", like, faults)
		}
		added := read(&more)
		if err := added.Publish(base, date(0)); err != nil {
			t.Fatal(err)
		}
		if faults := judgeWeek(&more, added, must(added.Solve(t.Context(), plan.Config{})).Plan); faults != (plant.WeekFaults{}) {
			t.Errorf("a run with more of order %d by %v has %+v", like, promise.Date, faults)
		}
	}
}

// The new units bring several ratios close to their limits, so their days are easy to find and hard to put in order.
func TestAPromiseIsNotPutOffByDaysThatAreHardToOrder(t *testing.T) {
	testrun.Long(t)
	const count = 5
	bank, folder := plant.MakeWeek(18, 5, 2), t.TempDir()
	bank.PutOff(6)
	if err := bank.Write(folder); err != nil {
		t.Fatal(err)
	}
	like := slices.IndexFunc(bank.Orders, func(o plant.WeekOrder) bool {
		return o.Ready <= 2 && len(slices.DeleteFunc(slices.Clone(o.Options), func(has bool) bool { return !has })) == 4
	})
	h := loadHorizon(t, filepath.Join(folder, "week.hcl"))
	promise := must(h.Plant().Promise(t.Context(), nil, plan.Request{Like: fmt.Sprintf("%07d", like), Quantity: count}))
	order := bank.Orders[like]
	order.Due = slices.Index(bank.Dates, plan.Moment(date(0)))
	bank.Orders = append(bank.Orders, slices.Repeat([]plant.WeekOrder{order}, count)...)
	if !promise.Date.Equal(date(0)) || judgeWeek(bank, h, promise.Plan) != (plant.WeekFaults{}) {
		t.Errorf("got %v in %v: %+v", promise.Date, promise.Plan, promise.Limit)
	}
}

func TestAPromiseGoesThroughTheBuffers(t *testing.T) {
	h := loadFiles(t, map[string]string{"week.hcl": twoShops + redsApart, "bank.csv": colouredBank(27)})
	promise := must(h.Plant().Promise(t.Context(), nil, plan.Request{Product: "red", Quantity: 3}))
	if !promise.Date.Equal(date(0)) {
		t.Fatalf("got %v: %+v", promise.Date, promise.Limit)
	}
	week := must(promise.Plant.Score(promise.Plan, "given"))
	checkWhole(t, week)
	checkLanes(t, week.Plan, week.Routes)
	units := promise.Plant.Units()
	colours := func(shop int) string {
		order, _ := inTurn(week.Routes, shop)
		return strings.Join(lists.Map(order, func(u int) string { return units[u].Product[:1] }), "")
	}
	if paint := colours(0); len(paint) != 30 || strings.Contains(colours(1), "rr") || strings.Contains(paint, "wrw") || strings.Contains(paint, "wrrw") {
		t.Errorf("paint has %s, and assembly %s", paint, colours(1))
	}
}

// fullWeek has three days of two slots. C may wait for the last.
func fullWeek(t *testing.T) *plan.Horizon {
	return loadFiles(t, map[string]string{"bank.csv": "order,due\nA,2026-03-02\nB,2026-03-03\nC,2026-03-04\nD,2026-03-03\n", "week.hcl": `
line { cycle_time = "12h" }
table "orders" { file = "bank.csv" }
horizon {
  from = "2026-03-02"
  days = 3
}`})
}

func TestAPromiseStartsFromThePlanAsEdited(t *testing.T) {
	const a, b, c, d = 0, 1, 2, 3
	for name, test := range map[string]struct {
		plan    plan.Plan
		choices plan.Choices
		day     int
	}{
		"C makes way":          {plan.Plan{{a, c}, {b, d}, nil}, plan.Choices{}, 0},
		"C is pinned":          {plan.Plan{{a, c}, {b, d}, nil}, plan.Choices{Pinned: []plan.Spot{{Day: 0, Position: 1}}}, 2},
		"B is held, and late":  {plan.Plan{{a, c}, {d}, nil}, plan.Choices{Held: []int{b}, Pinned: []plan.Spot{{Day: 0, Position: 1}}}, 1},
		"A is late, and stays": {plan.Plan{{b, d}, {a}, {c}}, plan.Choices{}, 0},
	} {
		promise := must(fullWeek(t).Plant().With(test.choices).Promise(t.Context(), test.plan, plan.Request{Like: "A", Quantity: 1}))
		if !promise.Date.Equal(date(test.day)) || slices.ContainsFunc(test.choices.Held, func(u int) bool { return slices.Contains(slices.Concat(promise.Plan...), u) }) {
			t.Errorf("%s: got %v in %v: %+v", name, promise.Date, promise.Plan, promise.Limit)
		}
	}
	if promise := must(fullWeek(t).Plant().Promise(t.Context(), plan.Plan{{a, b, c}, {d}, nil}, plan.Request{Like: "A", Quantity: 1})); promise.Limit.Reason != plan.ReasonUnbuildable {
		t.Errorf("a day with too many units gives %+v", promise)
	}
}

func TestAnInterruptedPromiseHasNoAnswer(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if promise, err := fullWeek(t).Plant().Promise(ctx, nil, plan.Request{Like: "A", Quantity: 1}); promise != nil || !errors.Is(err, context.Canceled) {
		t.Errorf("got %+v and %v", promise, err)
	}
}
