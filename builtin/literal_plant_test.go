package builtin_test

import (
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
	for name, station := range stations {
		used, downstream := 0.0, max(0, slices.IndexFunc(p.Stations, func(s framework.Station) bool { return s.Name == station }))
		for k, unit := range l.units[l.day:] {
			arrived := 0.0
			for _, delivery := range p.Supply {
				if delivery.Part == name && !delivery.Time.After(l.launch(k+downstream).at) {
					arrived += delivery.Quantity
				}
			}
			if used += draw(unit, name); l.selected[l.day+k] {
				score += min(draw(unit, name), max(0, used-arrived))
			}
		}
	}
	return score
}
