package builtin_test

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"strconv"
	"time"

	"github.com/mmsrun/mmsrun/framework"
)

// This file goes on from literal_scores_test.go with what depends on stations and on the clock.

// literalStation has a station's scores, by measure.
func literalStation(p *framework.Problem, line []framework.Unit, l int, window float64, mayskip bool) map[string]float64 {
	const noise = 1e-9
	times, scores, crew, skips := timesOf(p), map[string]float64{}, 1, false
	if len(p.Stations) > 0 {
		crew, skips = max(1, p.Stations[l].Crew), mayskip && p.Stations[l].Skips
	}
	cycle := float64(crew) * p.Line.CycleTime
	for worker := range crew {
		s := 0.0
		for i := worker; i < len(line); i += crew {
			setup := 0.0
			if i >= crew {
				setup = literalSetup(p, l, line[i-crew], line[i])
			}
			t, overload, calls := times[line[i].Product][l]+setup, 0.0, 0.0
			if s+t > window+noise {
				if overload, calls = s+t-window, 1; skips {
					overload = t
				}
			}
			f := s + t - overload
			if i >= len(p.Previous) {
				scores["work_overload"] += overload
				scores["helper_calls"] += calls
				scores["setup_time"] += setup
				scores["idle_time"] += max(0, cycle-f)
				scores["drift"] += max(0, f-max(cycle, s))
			}
			s = max(0, f-cycle)
		}
	}
	return scores
}

func literalSetup(p *framework.Problem, l int, last, unit framework.Unit) (seconds float64) {
	for _, setup := range p.Setups {
		from, _ := p.Attribute(last, setup.Attribute)
		to, _ := p.Attribute(unit, setup.Attribute)
		if listed, ok := setup.Times[from][to]; setup.Station == l && from != to && ok {
			seconds += listed
		} else if setup.Station == l && from != to {
			seconds += setup.Time
		}
	}
	return seconds
}

func literalWork(p *framework.Problem, line []framework.Unit, measure string) (score float64) {
	for l := range timesOf(p)[0] {
		crew := 1.0
		window := max(p.Line.Window, p.Line.CycleTime)
		if len(p.Stations) > 0 {
			crew = max(1, float64(p.Stations[l].Crew))
			if window += (crew - 1) * p.Line.CycleTime; p.Stations[l].Window > 0 {
				window = p.Stations[l].Window
			}
		}
		if measure != "line_length" {
			score += literalStation(p, line, l, window, true)[measure]
			continue
		}
		short, long := crew*p.Line.CycleTime, 2048.0
		for long-short > 1e-7 {
			if middle := (short + long) / 2; literalStation(p, line, l, middle, false)["helper_calls"] == 0 {
				long = middle
			} else {
				short = middle
			}
		}
		score += long
	}
	return score
}

// tick is half a second of working time. The random lines have short shifts, in their order, and no breaks.
type tick struct {
	at           time.Time
	date, number int
}

const tickLength = time.Second / 2

// literalTicks has enough for a day and a good deal more.
func literalTicks(p *framework.Problem) (ticks []tick) {
	midnight := p.Line.Start.Truncate(24 * time.Hour)
	for date := 0; len(ticks) < 4*p.Size()+200; date++ {
		day := midnight.AddDate(0, 0, date)
		for number, shift := range p.Line.Shifts {
			for clock := shift.From; clock < shift.To && !slices.ContainsFunc(p.Line.Closed, day.Equal); clock += tickLength {
				ticks = append(ticks, tick{day.Add(clock), date, number})
			}
		}
	}
	return ticks
}

// launch returns the tick of the launch after so many cycles.
func (l literalLine) launch(cycles int) tick {
	launch := l.ticks[int(2*l.problem.Line.CycleTime*float64(cycles))]
	launch.at = launch.at.Truncate(time.Second)
	return launch
}

// literalTime gives the first and the last moment that a text stands for.
func literalTime(text string) (first, last time.Time) {
	if day, err := time.Parse(time.DateOnly, text); err == nil {
		return day, day.Add(24*time.Hour - 1)
	}
	first = must(time.Parse(time.DateTime, text))
	return first, first
}

// slot turns what limits a unit into a position.
func (l literalLine) slot(option, text string) (position int) {
	if position, err := strconv.Atoi(text); err == nil {
		return position
	}
	first, last := literalTime(text)
	if option == "earliest" {
		for position = 1; l.launch(position - 1).at.Before(first); {
			position++
		}
		return position
	}
	for k := range l.problem.Size() {
		done := l.launch(k).at
		if lead := l.Number("lead_time"); lead > 0 {
			done = l.ticks[int(2*(l.problem.Line.CycleTime*float64(k)+lead))-1].at.Add(tickLength).Truncate(time.Second)
		}
		if !done.After(last) {
			position = k + 1
		}
	}
	return position
}

// covers reports whether a quantity's range holds a position, from 0.
func (l literalLine) covers(k int) bool {
	size := l.problem.Size()
	for option, sign := range map[string]int{"from": 1, "to": -1} {
		end := l.Int(option)
		if text := l.String(option); text != "" {
			end = l.slot(map[string]string{"from": "earliest", "to": "latest"}[option], text)
		} else if end < 0 {
			end += size + 1
		}
		if l.Has(option) && sign*(k+1-end) < 0 {
			return false
		}
	}
	return k >= 0 && k < size
}

func (l literalLine) quantity() (score float64) {
	first := 0
	for !l.covers(first) {
		first++
	}
	origin := l.launch(first).at
	if text := l.String("from"); text != "" {
		origin, _ = literalTime(text)
	}
	period := func(k int) any {
		switch every := l.String("every"); {
		case !l.Has("every"):
			return l.covers(k)
		case every == "":
			return math.Floor(float64(k-first) / float64(l.Int("every")))
		case k < 0: // the random lines start with their first shift, a day after their last
			return nil
		case every == "day":
			return l.launch(k).date
		case every == "shift":
			return [2]int{l.launch(k).date, l.launch(k).number}
		}
		return math.Floor(float64(l.launch(k).at.Sub(origin)) / float64(must(time.ParseDuration(l.String("every")))))
	}
	for start, end := first, first; l.covers(start); start = end {
		for l.covers(end) && period(end) == period(start) {
			end++
		}
		selected := l.count(l.day+start, l.day+end)
		if l.Has("max") {
			score += float64(max(0, selected-l.Int("max")))
		}
		if period(start-1) != period(start) && period(end) != period(start) {
			score += float64(max(0, l.Int("min")-selected))
		}
	}
	return score
}

func (l literalLine) shortage() (score float64) {
	p := l.problem
	draw := func(unit framework.Unit, name string) (pieces float64) {
		for _, use := range p.Products[unit.Product].Parts {
			if p.Parts[use.Part].Name == name {
				pieces += use.Quantity
			}
		}
		for _, use := range p.Products[unit.Product].OtherParts {
			if p.OtherParts[use.Part].Name == name {
				pieces += use.Quantity
			}
		}
		return pieces
	}
	stations := map[string]string{}
	for _, part := range slices.Concat(p.OtherParts, p.Parts) {
		if slices.ContainsFunc(p.Supply, func(d framework.Delivery) bool { return d.Part == part.Name }) {
			stations[part.Name] = part.Station
		}
	}
	// The dice put kits into crates, and anything else into both.
	depth := map[string]int{"crate": -2, "kit": -1}
	got := map[string][]float64{}
	for _, name := range slices.SortedFunc(maps.Keys(stations), func(a, b string) int { return depth[a] - depth[b] }) {
		downstream := max(0, slices.IndexFunc(p.Stations, func(s framework.Station) bool { return s.Name == stations[name] }))
		made := slices.ContainsFunc(p.Subassemblies, func(s framework.Subassembly) bool { return s.Part == name && s.Made })
		store := &literalStore{coming: slices.DeleteFunc(slices.Clone(p.Supply), func(d framework.Delivery) bool { return d.Part != name })}
		for k, unit := range l.units[l.day:] {
			need := draw(unit, name)
			for _, i := range p.Products[unit.Product].Subassemblies {
				for _, content := range p.Subassemblies[i].Contents {
					if outer := got[p.Subassemblies[i].Part]; content.Part == name && outer != nil {
						need -= outer[k] * content.Quantity
					}
				}
			}
			lack := store.take(l.launch(k+downstream).at, max(0, need))
			if got[name] = append(got[name], need-lack); made {
				continue
			}
			if store.owed += lack; l.selected[l.day+k] {
				score += lack
			}
		}
	}
	return score
}

// literalStore is one part's deliveries, and the pieces that earlier units are still waiting for.
type literalStore struct {
	coming, there []framework.Delivery
	owed          float64
}

// take returns the pieces that are lacking.
func (s *literalStore) take(now time.Time, need float64) float64 {
	end := func(d framework.Delivery) time.Time { return cmp.Or(d.Expires, dawn.AddDate(100, 0, 0)) }
	slices.SortFunc(s.coming, func(a, b framework.Delivery) int { return cmp.Or(a.Time.Compare(b.Time), end(a).Compare(end(b))) })
	for ; len(s.coming) > 0 && !s.coming[0].Time.After(now); s.coming = s.coming[1:] {
		if d := s.coming[0]; end(d).After(d.Time) {
			paid := min(s.owed, d.Quantity)
			s.owed, d.Quantity = s.owed-paid, d.Quantity-paid
			s.there = append(s.there, d)
		}
	}
	s.there = slices.DeleteFunc(s.there, func(d framework.Delivery) bool { return !end(d).After(now) })
	slices.SortFunc(s.there, func(a, b framework.Delivery) int { return end(a).Compare(end(b)) })
	for i := range s.there {
		pieces := min(need, s.there[i].Quantity)
		need, s.there[i].Quantity = need-pieces, s.there[i].Quantity-pieces
	}
	return need
}
