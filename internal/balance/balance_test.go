package balance_test

import (
	"context"
	"errors"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/mmsrun/mmsrun/builtin"
	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/balance"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/dev/lines"
	"github.com/mmsrun/mmsrun/internal/dev/testrun"
)

// plain returns a line of one product, with tasks a, b, c and so on.
func plain(cycle float64, stations string, times ...float64) balance.Line {
	line := balance.Line{Problem: &framework.Problem{
		Line: framework.Line{CycleTime: cycle}, Products: []framework.Product{{Name: "P"}}, Demand: []int{3},
		Stations: lists.Map(strings.Fields(stations), func(name string) framework.Station { return framework.Station{Name: name} }),
	}}
	for i, time := range times {
		line.Tasks = append(line.Tasks, balance.Task{Name: string(rune('a' + i)), Time: time, Station: balance.Nowhere})
	}
	return line
}

// solve also holds the answer to the constraints.
func solve(ctx context.Context, t *testing.T, line balance.Line, request balance.Request) *balance.Balance {
	t.Helper()
	b, err := balance.Solve(ctx, builtin.NewRegistry(), line, request)
	if err != nil {
		t.Fatal(err)
	}
	work, cycle, moved := inspect(line, b.Station, len(b.Problem.Stations))
	if cycle > b.Problem.Line.CycleTime+1e-9 || moved != b.Moved {
		t.Fatalf("the balance needs a cycle of %v and moves %d tasks, but claims %v and %d", cycle, moved, b.Problem.Line.CycleTime, b.Moved)
	}
	if want := literalOverload(line.Problem, work, b.Problem.Line.CycleTime, b.Sequence.Products); (aims{overload: want}).compare(aims{overload: b.Overload}) != 0 {
		t.Fatalf("the overload is %v, but is given as %v", want, b.Overload)
	}
	return b
}

func TestAFullStationFitsAndAFullerOneDoesNot(t *testing.T) {
	for _, c := range []struct {
		line balance.Line
		want int
	}{
		{plain(0.3, "", 0.1, 0.2), 1},
		{plain(0.29, "", 0.28, 0.01), 1},
		{plain(60, "", 29.999, 30.002), 2},
		{plain(59.9999, "", 30, 30), 2},
		{plain(20, "", 20.0/3, 20.0/3, 20.0/3), 1},
		{plain(20, "", 20.0/3, 20.0/3, 20.00001/3), 2},
		{plain(3600.0/55, "", 1800.0/55, 1800.0/55), 1},
		{plain(1, "", 0, 0), 1},
	} {
		if b := solve(t.Context(), t, c.line, balance.Request{}); len(b.Problem.Stations) != c.want || b.Overload != 0 {
			t.Errorf("%+v: %d stations and an overload of %v, want %d and none", c.line.Tasks, len(b.Problem.Stations), b.Overload, c.want)
		}
	}
}

func TestAnEmptySlotTakesACycleAndNoWork(t *testing.T) {
	line := plain(10, "", 7, 8)
	p := line.Problem
	p.Products, p.Demand = append(p.Products, framework.EmptySlot()), []int{2, 1}
	p.Orders = []framework.Unit{{Order: "1"}, {Order: "2"}, {Product: 1}}
	b, err := balance.Solve(t.Context(), builtin.NewRegistry(), line, balance.Request{})
	if err != nil || len(b.Problem.Stations) != 1 || b.Overload != 10 {
		t.Errorf("got %+v and %v, want one station, where each of two units is 5 s over", b, err)
	}
}

func TestNewStationsContinueTodaysNames(t *testing.T) {
	for today, want := range map[string]string{
		"": "S1 S2 S3 S4", "S5 S6": "S5 S6 S7 S8", "050 060": "050 060 070 080", "S3 s2": "S3 s2 s4 s5", "OP10": "OP10 OP20 OP30 OP40",
		"trim final": "trim final S3 S4", "08L 09L test": "08L 09L test 10L", "a b c d e": "a b c d",
	} {
		b := solve(t.Context(), t, plain(1, today, 1, 1, 1, 1), balance.Request{})
		if got := strings.Join(lists.Map(b.Problem.Stations, func(s framework.Station) string { return s.Name }), " "); got != want {
			t.Errorf("after %q: got %q, want %q", today, got, want)
		}
	}
}

func TestFaultsNameTheirTasks(t *testing.T) {
	fix := func(task *balance.Task, station int) { task.Station, task.Fixed = station, true }
	for _, c := range []struct {
		change   func(tasks []balance.Task)
		stations int
		tasks    []int
		want     string
	}{
		{func(t []balance.Task) { t[1].Time = 10.0000001 }, 0, []int{1}, "10.0000001 s on average, which is more than the cycle time of 10 s"},
		{func(t []balance.Task) { t[1].Group, t[2].Group, t[0].After, t[2].After = "g", "g", []int{1}, []int{0} }, 0, []int{1, 0, 2}, `Group "g"`},
		{func(t []balance.Task) { fix(&t[0], 1); fix(&t[2], 0); t[1].After, t[2].After = []int{0}, []int{1} }, 0, []int{2, 0}, "further down the line"},
		{func(t []balance.Task) { fix(&t[0], 1); fix(&t[2], 0); t[0].Group, t[2].Group = "g", "g" }, 0, []int{2, 0}, "keeps them at one station"},
		{func(t []balance.Task) { fix(&t[0], 1); fix(&t[1], 1); fix(&t[2], 1) }, 0, []int{0, 1, 2}, "take 12 s"},
		{func(t []balance.Task) { fix(&t[2], 0); t[2].After = []int{0, 1} }, 0, []int{2}, "take 12 s"},
		{func(t []balance.Task) { fix(&t[1], 1) }, 1, []int{1}, "is to have 1 station"},
	} {
		line := plain(10, "S1 S2", 4, 4, 4)
		c.change(line.Tasks)
		_, err := balance.Solve(t.Context(), builtin.NewRegistry(), line, balance.Request{Stations: c.stations})
		if fault, ok := errors.AsType[*balance.Fault](err); !ok || !slices.Equal(fault.Tasks, c.tasks) || !strings.Contains(fault.Problem, c.want) {
			t.Errorf("got %#v, want tasks %v and %q", err, c.tasks, c.want)
		}
	}
}

func TestTasksStayInTheirShop(t *testing.T) {
	line := plain(10, "S1 S2", 8, 8, 8)
	p := line.Problem
	p.Shops, p.Stations[0].Shop = []framework.Shop{{Name: "body"}, {Name: "assembly"}}, "body"
	if _, err := balance.Solve(t.Context(), builtin.NewRegistry(), line, balance.Request{}); err == nil || !strings.Contains(err.Error(), "different shops") {
		t.Errorf("got %v, want a refusal", err)
	}
	p.Stations[1].Shop = "body"
	if b := solve(t.Context(), t, line, balance.Request{}); b.Problem.Stations[2].Shop != "body" {
		t.Errorf("the new station is in shop %q", b.Problem.Stations[2].Shop)
	}
}

func mixedLine() lines.Line {
	return lines.Make(lines.Size{Tasks: 100, Orders: 40, Options: 5, PerStation: 6, Reach: 15, Window: 1.2, Seed: 1})
}

// from gives a line the stations of a balance as today's.
func from(line balance.Line, b *balance.Balance) balance.Line {
	p := *line.Problem
	line.Problem, p.Stations, line.Tasks = &p, b.Problem.Stations, slices.Clone(line.Tasks)
	for i := range line.Tasks {
		line.Tasks[i].Station = b.Station[i]
	}
	return line
}

func TestKnowingTheOptionsHalvesTheOverloadAndRepeats(t *testing.T) {
	testrun.Long(t)
	line, request := mixedLine(), balance.Request{Iterations: 50_000, Cores: 1}
	held := from(line.Line, solve(t.Context(), t, line.ByMeans().Line, request))
	for i := range held.Tasks {
		held.Tasks[i].Fixed = true
	}
	blind, ours := solve(t.Context(), t, held, request), solve(t.Context(), t, line.Line, request)
	if len(ours.Problem.Stations) != len(blind.Problem.Stations) || ours.Overload >= blind.Overload/2 {
		t.Errorf("%v at %d stations, against %v at %d by mean times", ours.Overload, len(ours.Problem.Stations), blind.Overload, len(blind.Problem.Stations))
	}
	if request.Cores = 3; !reflect.DeepEqual(solve(t.Context(), t, line.Line, request), ours) {
		t.Error("three cores give another answer than one")
	}
}

func TestRebalancingUndoesNoMoreThanWasDone(t *testing.T) {
	line, request := mixedLine().ByMeans().Line, balance.Request{Iterations: 100_000, Cores: 2}
	b := solve(t.Context(), t, line, request)
	line = from(line, b)
	if again := solve(t.Context(), t, line, request); again.Moved != 0 {
		t.Errorf("%d tasks are moved from a balance that is as good", again.Moved)
	}
	const displaced = 8
	for i := range displaced {
		line.Tasks[12*i].Station = (b.Station[12*i] + 1) % len(b.Problem.Stations)
	}
	if again := solve(t.Context(), t, line, request); again.Moved > displaced {
		t.Errorf("%d tasks are moved, where %d will do", again.Moved, displaced)
	}
}

func TestAnInterruptLeavesAWholeAnswer(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for _, stations := range []int{0, 12} {
		solve(ctx, t, mixedLine().Line, balance.Request{Stations: stations})
	}
}

func TestALimitOnMovesRanksAboveTheOverload(t *testing.T) {
	made := lines.Make(lines.Size{Tasks: 60, Orders: 20, Options: 4, PerStation: 6, Reach: 20, Window: 1.1, Seed: 1})
	request := balance.Request{Iterations: 20_000, Cores: 2}
	today := solve(t.Context(), t, made.ByMeans().Line, request)
	line := made.Line
	line.Problem.Stations = today.Problem.Stations
	for i := range line.Problem.Products {
		line.Problem.Products[i].Times = make([]float64, len(line.Problem.Stations))
	}
	for i := range line.Tasks {
		line.Tasks[i].Station = today.Station[i]
	}
	within := func(moves int) *balance.Balance {
		request.MostMoves = &moves
		b := solve(t.Context(), t, line, request)
		if b.Moved > moves {
			t.Errorf("%d tasks moved, with a limit of %d", b.Moved, moves)
		}
		return b
	}
	if none, few, all := within(0), within(8), within(60); none.Overload <= few.Overload || few.Overload <= all.Overload {
		t.Errorf("the overloads with 0, 8 and 60 moves are %v, %v and %v", none.Overload, few.Overload, all.Overload)
	}
	line.Problem.Line.CycleTime *= 0.93
	within(22)
	request.MostMoves = new(1)
	if _, err := balance.Solve(t.Context(), builtin.NewRegistry(), line, request); err == nil || !strings.Contains(err.Error(), "moves at most 1 task") {
		t.Errorf("a shorter cycle with one move gave %v", err)
	}
}
