package difference

import (
	"cmp"
	"slices"
	"sort"
	"time"

	"github.com/mmsrun/mmsrun/internal/base/dates"
	"github.com/mmsrun/mmsrun/internal/base/lists"
)

// Shift is how well one shift of one line kept to its plan.
type Shift struct {
	Scenario string `json:"scenario"`
	Demand   string `json:"demand"`
	// Shift is empty if it stands for the whole day.
	Shift      string  `json:"shift,omitempty"`
	Planned    int     `json:"planned"`
	Launched   int     `json:"launched"`
	InSequence int     `json:"in_sequence"`
	Adherence  float64 `json:"adherence"`
}

// Plus adds the counts of another shift, or of another part of this one.
func (s Shift) Plus(other Shift) Shift {
	s.Planned, s.Launched, s.InSequence = s.Planned+other.Planned, s.Launched+other.Launched, s.InSequence+other.InSequence
	s.Adherence = share(s.InSequence, s.Planned)
	return s
}

func share(inSequence, planned int) float64 {
	if planned == 0 {
		return 1
	}
	return float64(inSequence) / float64(planned)
}

// Launch is a unit at a time of the plant's clock. An empty slot has no name.
type Launch struct {
	Scenario, Name string
	Time           time.Time
	// Demand, Shift and Due are for a planned launch. The last says that its time has come.
	Demand, Shift string
	Due           bool
	// IsDated says that a real launch has only a date, and Time is its end.
	IsDated bool
}

// stretch is a shift, and what was planned and launched in it.
type stretch struct {
	Shift
	begins            time.Time
	planned, launched []string
}

// Kept compares what was launched with what was planned, in all and for each shift. Each line's launches must be in order of time.
// A real launch belongs to the last shift of the plan that has begun by then.
func Kept(by string, planned, launched []Launch) *Difference {
	var lines []string
	for _, launch := range slices.Concat(planned, launched) {
		lines = lists.AppendNew(lines, launch.Scenario)
	}
	var shifts []Shift
	var before, after []Sequence
	for _, line := range lines {
		ofLine := func(all []Launch) []Launch {
			return slices.DeleteFunc(slices.Clone(all), func(launch Launch) bool { return launch.Scenario != line })
		}
		for _, s := range stretchesOf(ofLine(planned), ofLine(launched)) {
			if last := len(before) - 1; last < 0 || before[last].Scenario != line || before[last].Demand != s.Demand {
				before, after = append(before, Sequence{Scenario: line, Demand: s.Demand}), append(after, Sequence{Scenario: line, Demand: s.Demand})
			}
			was, is := &before[len(before)-1], &after[len(after)-1]
			was.Names, is.Names = append(was.Names, s.planned...), append(is.Names, s.launched...)
			units := slices.DeleteFunc(s.planned, func(name string) bool { return name == "" })
			if counts := (Shift{Planned: len(units), Launched: len(s.launched), InSequence: len(lists.LongestCommon(units, s.launched))}); counts != (Shift{}) {
				shifts = append(shifts, s.Plus(counts))
			}
		}
	}
	d := Of(by, before, after)
	slices.SortStableFunc(shifts, func(a, b Shift) int { return cmp.Compare(a.Demand, b.Demand) })
	d.Shifts = shifts
	return d
}

// stretchesOf takes the launches of one line.
func stretchesOf(planned, launched []Launch) (stretches []*stretch) {
	byDay := slices.ContainsFunc(launched, func(launch Launch) bool { return launch.IsDated })
	open := func(launch Launch) *stretch {
		if byDay {
			launch.Shift = ""
		}
		if last := len(stretches) - 1; last < 0 || stretches[last].Demand != launch.Demand || stretches[last].Shift.Shift != launch.Shift {
			stretches = append(stretches, &stretch{Shift: Shift{Scenario: launch.Scenario, Demand: launch.Demand, Shift: launch.Shift}, begins: launch.Time})
		}
		return stretches[len(stretches)-1]
	}
	for _, launch := range planned {
		if s := open(launch); launch.Due {
			s.planned = append(s.planned, launch.Name)
		}
	}
	early := Early(planned)
	for _, launch := range launched {
		if len(planned) == 0 {
			launch.Demand = dates.Text(launch.Time)
			open(launch)
		}
		if !launch.IsDated {
			launch.Time = launch.Time.Add(early)
		}
		s := stretches[max(0, sort.Search(len(stretches), func(i int) bool { return stretches[i].begins.After(launch.Time) })-1)]
		s.launched = append(s.launched, launch.Name)
	}
	return stretches
}

// Early returns how long before one of a line's planned launches a real one may be, and still have taken its slot.
func Early(planned []Launch) time.Duration {
	cycle := time.Hour
	for k := 1; k < len(planned); k++ {
		if gap := planned[k].Time.Sub(planned[k-1].Time); gap > 0 {
			cycle = min(cycle, gap)
		}
	}
	return cycle / 4
}
