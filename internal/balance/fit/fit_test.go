package fit

import (
	"context"
	"errors"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/dev/testrun"
)

func randomTasks(random *rand.Rand, count int, longest int64, links float64) Tasks {
	tasks := Tasks{After: make([][]int, count)}
	for task := range count {
		tasks.Time = append(tasks.Time, random.Int64N(longest+1))
		for earlier := max(0, task-20); earlier < task; earlier++ {
			if random.Float64() < links {
				tasks.After[task] = append(tasks.After[task], earlier)
			}
		}
	}
	return tasks
}

func holds(tasks Tasks, station int, cycle int64) int64 {
	if station < len(tasks.Crews) {
		return cycle * int64(tasks.Crews[station])
	}
	return cycle
}

// canFit tries every station for every task.
func canFit(tasks Tasks, stations int, cycle int64) bool {
	at, loads := make([]int, len(tasks.Time)), make([]int64, stations)
	var place func(task int) bool
	place = func(task int) bool {
		if task == len(at) {
			return true
		}
		first := 0
		for _, earlier := range tasks.After[task] {
			first = max(first, at[earlier])
		}
		for s := first; s < stations; s++ {
			if tasks.Fixed != nil && tasks.Fixed[task] >= 0 && tasks.Fixed[task] != s || loads[s]+tasks.Time[task] > holds(tasks, s, cycle) {
				continue
			}
			at[task], loads[s] = s, loads[s]+tasks.Time[task]
			fits := place(task + 1)
			if loads[s] -= tasks.Time[task]; fits {
				return true
			}
		}
		return false
	}
	return place(0)
}

func judge(t *testing.T, tasks Tasks, f Fit, stations int, cycle int64) {
	t.Helper()
	loads := make([]int64, stations)
	for task, s := range f.Station {
		if s < 0 || s >= stations || tasks.Fixed != nil && tasks.Fixed[task] >= 0 && tasks.Fixed[task] != s ||
			slices.ContainsFunc(tasks.After[task], func(earlier int) bool { return f.Station[earlier] > s }) {
			t.Fatalf("task %d is at station %d in %v of %+v", task, s, f, tasks)
		}
		if loads[s] += tasks.Time[task]; loads[s] > holds(tasks, s, cycle) {
			t.Fatalf("station %d is too full in %v of %+v", s, f, tasks)
		}
	}
	if len(f.Station) != len(tasks.Time) || f.Bound > f.Value {
		t.Fatalf("%v is no answer for %+v", f, tasks)
	}
}

// tinyTasks has fixed tasks and crews in some, and very fine ticks in some.
func tinyTasks(random *rand.Rand) Tasks {
	tasks := randomTasks(random, 1+random.IntN(8), []int64{3, 12, 1 << 40}[random.IntN(3)], random.Float64()/2)
	if random.IntN(3) == 0 {
		for range tasks.Time {
			tasks.Fixed = append(tasks.Fixed, max(-1, random.IntN(20)-16))
		}
	}
	if random.IntN(4) == 0 {
		tasks.Crews = []int{1 + random.IntN(2), 1 + random.IntN(3), 1}
	}
	return tasks
}

func TestFewestStationsEqualBruteForce(t *testing.T) {
	for seed := range uint64(testrun.Cases(3000)) {
		random := rand.New(rand.NewPCG(seed, 1))
		tasks := tinyTasks(random)
		cycle := 1 + int64(float64(slices.Max(tasks.Time))*(0.9+random.Float64()))
		f, err := FewestStations(t.Context(), tasks, cycle, Effort{Seed: seed, Cores: 2})
		if errors.Is(err, ErrImpossible) && (slices.Max(tasks.Time) > cycle && tasks.Crews == nil || !canFit(tasks, len(tasks.Time)+4, cycle)) {
			continue
		}
		if err != nil || f.Bound != f.Value || canFit(tasks, int(f.Value)-1, cycle) {
			t.Fatalf("seed %d: %v, %v is not the best at %d for %+v", seed, f, err, cycle, tasks)
		}
		judge(t, tasks, f, int(f.Value), cycle)
	}
}

func TestShortestCycleEqualsBruteForce(t *testing.T) {
	for seed := range uint64(testrun.Cases(3000)) {
		random := rand.New(rand.NewPCG(seed, 2))
		tasks, stations := tinyTasks(random), 1+random.IntN(5)
		f, err := ShortestCycle(t.Context(), tasks, stations, Effort{Seed: seed, Cores: 2})
		if errors.Is(err, ErrImpossible) && !canFit(tasks, stations, 1<<50) {
			continue
		}
		if err != nil || f.Bound != f.Value || f.Value > 1 && canFit(tasks, stations, f.Value-1) {
			t.Fatalf("seed %d: %v, %v is not the best with %d stations for %+v", seed, f, err, stations, tasks)
		}
		judge(t, tasks, f, stations, f.Value)
	}
}

// A proof may come from any recipe, so each must be right alone.
func TestEachRecipeTriesEverything(t *testing.T) {
	searched := 0
	for seed := range uint64(testrun.Cases(600)) {
		random := rand.New(rand.NewPCG(seed, 3))
		tasks, stations := randomTasks(random, 11, 20, 0.2), 3+random.IntN(3)
		if seed%2 == 0 {
			tasks.Fixed = slices.Repeat([]int{-1}, 11)
			tasks.Fixed[5] = random.IntN(stations)
		}
		g := newGraph(tasks)
		cycle := g.work/int64(stations) + 1 + random.Int64N(2)
		l, want := newLine(g, size{stations, cycle}), canFit(tasks, stations, cycle)
		if l == nil {
			if want {
				t.Fatalf("seed %d: the bounds rule out a balance that there is", seed)
			}
			continue
		}
		searched++
		for _, r := range recipes() {
			r.urgentFirst = seed%3 == 0
			v := search(l, attempt{recipe: r, width: 4096, steps: 1 << 20}, func() bool { return false })
			if v.impossible == want || (v.station != nil) != want {
				t.Fatalf("seed %d, %+v: got %+v, but a balance is %v", seed, r, v, want)
			}
		}
	}
	if searched == 0 {
		t.Error("the bounds left nothing to search")
	}
}

// hidden cuts full stations into tasks, so that the best is known at any size.
func hidden(random *rand.Rand, stations int, cycle int64, fixedShare float64) (tasks Tasks, station []int) {
	for s := range stations {
		for room := cycle; room > 0; {
			time, fixed := min(room, 1+random.Int64N(cycle/2)), -1
			if random.Float64() < fixedShare {
				fixed = s
			}
			var after []int
			for range min(len(station), random.IntN(3)) {
				after = append(after, len(station)-1-random.IntN(min(len(station), 30)))
			}
			tasks.Time, tasks.After, tasks.Fixed = append(tasks.Time, time), append(tasks.After, after), append(tasks.Fixed, fixed)
			station, room = append(station, s), room-time
		}
	}
	return tasks, station
}

func TestFindsAHiddenBalanceWithoutIdleTime(t *testing.T) {
	for seed := range uint64(testrun.Cases(20)) {
		tasks, _ := hidden(rand.New(rand.NewPCG(seed, 4)), 20, 60, float64(seed%2)/10)
		f, err := ShortestCycle(t.Context(), tasks, 20, Effort{Steps: 1_000_000})
		if err != nil || f.Value != 60 {
			t.Fatalf("seed %d: got a cycle of %d, %v", seed, f.Value, err)
		}
		judge(t, tasks, f, 20, 60)
	}
}

func TestAnswersWithNoTimeAndKeepsAGoodStart(t *testing.T) {
	tasks, start := hidden(rand.New(rand.NewPCG(1, 5)), 200, 1000, 0)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	f, err := FewestStations(ctx, tasks, 1000, Effort{})
	if err != nil || f.Bound != 200 || f.Value > 220 {
		t.Fatalf("got %d stations with a bound of %d, %v", f.Value, f.Bound, err)
	}
	judge(t, tasks, f, int(f.Value), 1000)
	if f, _ = FewestStations(ctx, tasks, 1000, Effort{Start: start}); !slices.Equal(f.Station, start) {
		t.Error("the start was the best, and was not kept")
	}
	f, _ = FewestStations(ctx, tasks, 999, Effort{Start: start})
	judge(t, tasks, f, int(f.Value), 999)
}

func TestStepsRepeatOnAnyCores(t *testing.T) {
	tasks := randomTasks(rand.New(rand.NewPCG(1, 6)), 150, 100_000, 0.1)
	one, _ := ShortestCycle(t.Context(), tasks, 40, Effort{Steps: 20_000, Cores: 1})
	four, _ := ShortestCycle(t.Context(), tasks, 40, Effort{Steps: 20_000, Cores: 4})
	if one.Value == one.Bound || !reflect.DeepEqual(one, four) {
		t.Errorf("got %v and %v, which should be equal and unproven", one, four)
	}
}

func TestNearestKeepsALineWithoutIdleTimeAsItIs(t *testing.T) {
	for seed := range uint64(testrun.Cases(10)) {
		tasks, station := hidden(rand.New(rand.NewPCG(seed, 7)), 20, 1000, float64(seed%2)/10)
		homes := lists.Map(station, func(s int) []int { return []int{s} })
		// Two tasks are at the wrong stations today, and no other balance is as near as the hidden one.
		homes[3][0], homes[len(homes)-3][0] = 10, 25
		nearest := Nearest(t.Context(), tasks, 20, 1000, homes, 2, Effort{Steps: 5000})
		if !slices.Equal(nearest, station) {
			t.Fatalf("seed %d: got %v, want %v", seed, nearest, station)
		}
	}
}
