package measure

import (
	"cmp"
	"math"
	"slices"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/station"
)

// WorkOverload is the work that does not fit into the stations' windows.
func WorkOverload() framework.Measure {
	return paced("work_overload", "Utility work: the seconds of work that workers cannot finish within their stations, and leave to a helper.", func(p *framework.Problem) *framework.Scorer {
		return splitByKind(p, false, turns{cost: func(t station.Turn) float64 { return t.Overload }, least: leastOverload, aimed: true})
	})
}

// IdleTime is the time for which workers wait.
func IdleTime() framework.Measure {
	return paced("idle_time", "The seconds for which workers wait for the next unit.", func(p *framework.Problem) *framework.Scorer {
		return splitByKind(p, true, turns{cost: func(t station.Turn) float64 { return t.Idle }, least: leastIdle})
	})
}

// HelperCalls counts the overloads, however long each is.
func HelperCalls() framework.Measure {
	return paced("helper_calls", "How often a unit overloads a station, so that a helper (a utility worker) has to come.", func(p *framework.Problem) *framework.Scorer {
		call := func(t station.Turn) float64 {
			if t.Overload > 0 {
				return 1
			}
			return 0
		}
		return turns{cost: call, least: leastCalls, counts: true, aimed: true}.scorer(p, everyStation)
	})
}

// Drift is our reading of the worker station time that the thesis cites.
func Drift() framework.Measure {
	return paced("drift", "The seconds that workers spend on units after those units' own cycles have ended, drifting down the line.", func(p *framework.Problem) *framework.Scorer {
		return turns{cost: func(t station.Turn) float64 { return t.Drift }, least: leastDrift}.scorer(p, everyStation)
	})
}

// SetupTime is the work that changes of value add.
func SetupTime() framework.Measure {
	return framework.Measure{
		Name: "setup_time", Help: "The seconds of work that the stations' setups add.", Needs: framework.Needs{Times: true},
		Prepare: func(p *framework.Problem, _ framework.Criterion, _ *framework.Cache) (*framework.Scorer, error) {
			setups := turns{
				cost: func(t station.Turn) float64 { return t.Setup }, least: (*station.Station).LeastSetups, aimed: true,
				// With no room to fall behind, a change is felt by one unit only.
				recast: func(s *station.Station) *station.Station { return s.WithWindow(s.Cycle) },
			}
			return setups.scorer(p, func(l int) bool { return station.HasSetup(p, l) }), nil
		},
	}
}

func paced(name, help string, prepare func(*framework.Problem) *framework.Scorer) framework.Measure {
	return framework.Measure{
		Name: name, Help: help, Needs: framework.Needs{Times: true, CycleTime: true},
		Prepare: func(p *framework.Problem, _ framework.Criterion, _ *framework.Cache) (*framework.Scorer, error) {
			return prepare(p), nil
		},
	}
}

func everyStation(int) bool { return true }

// splitByKind keeps a few stations with crews or setups from slowing down all the plain ones.
func splitByKind(p *framework.Problem, idle bool, others turns) *framework.Scorer {
	var plain []int
	for l := range station.Count(p) {
		if station.IsPlain(p, l) {
			plain = append(plain, l)
		}
	}
	if len(plain) == station.Count(p) {
		return onPlainStations(p, plain, idle)
	}
	rest := others.scorer(p, func(l int) bool { return !station.IsPlain(p, l) })
	if len(plain) == 0 {
		return rest
	}
	return added(onPlainStations(p, plain, idle), rest)
}

// backlog is the work that the previous units leave to the crew.
func backlog(s *station.Station) (seconds float64) {
	for _, w := range s.First {
		seconds += w.Start
	}
	return seconds
}

// leastOverload is the work that fits no window, and then what is beyond the time that the day holds.
func leastOverload(s *station.Station) float64 {
	lost, beyond := 0.0, backlog(s)-float64(float64(len(s.First))*(s.Window-s.Cycle))
	s.EachDemanded(func(work, units float64) {
		doable := min(work, s.Window)
		if s.Skips && work > s.Window+s.Noise {
			doable = 0
		}
		lost, beyond = lost+float64(units*(work-doable)), beyond+float64(units*(doable-s.Cycle))
	})
	return lost + max(0, beyond)
}

func leastIdle(s *station.Station) float64 {
	spare, setup := -backlog(s), s.LongestSetup()
	s.EachDemanded(func(work, units float64) { spare += float64(units * (s.Cycle - min(work+setup, s.Window))) })
	return max(0, spare)
}

// leastCalls has the helper take on the longest units until the least overload is done.
func leastCalls(s *station.Station) float64 {
	type lot struct{ work, units float64 }
	var lots []lot
	s.EachDemanded(func(work, units float64) { lots = append(lots, lot{work, units}) })
	slices.SortFunc(lots, func(a, b lot) int { return cmp.Compare(b.work, a.work) })
	calls, left, setup := 0.0, leastOverload(s)-2*s.Noise, s.LongestSetup()
	for _, lot := range lots {
		most := lot.work + setup
		if !s.Skips { // the worker always has a cycle for it
			most -= s.Cycle
		}
		needed := lot.units
		if lot.work <= s.Window+s.Noise {
			if left <= 0 || most <= 0 {
				break
			}
			needed = min(needed, math.Ceil(left/most))
		}
		calls, left = calls+needed, left-float64(needed*most)
	}
	return calls
}

// leastDrift takes each unit alone. A worker who is a whole cycle behind drifts for all of that time.
func leastDrift(s *station.Station) (seconds float64) {
	if !s.Skips {
		s.EachDemanded(func(work, units float64) {
			seconds += float64(units * max(0, min(min(work, s.Window)-s.Cycle, s.Cycle)))
		})
	}
	return seconds
}
