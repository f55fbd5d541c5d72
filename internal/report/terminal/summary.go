package terminal

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/base/words"
	"github.com/mmsrun/mmsrun/internal/report"
)

// tally adds up how one sequencer did over the demands for which it has a
// buildable sequence. These differ by sequencer, so means alone do not compare.
type tally struct {
	sequencer    string
	demands, won int
	// sum is of its own figures, and lowestSum of the lowest figures of the same demands.
	sum, lowestSum float64
}

// tallies are in the order in which their sequencers first appear.
type tallies []*tally

func (ts *tallies) of(sequencer string) *tally {
	i := slices.IndexFunc(*ts, func(t *tally) bool { return t.sequencer == sequencer })
	if i < 0 {
		i, *ts = len(*ts), append(*ts, &tally{sequencer: sequencer})
	}
	return (*ts)[i]
}

func (t *tally) name() string { return t.sequencer }

// excess is the share by which the sum lies above the lowest. It may be infinite.
func (t *tally) excess() float64 {
	if report.Gap(t.sum, t.lowestSum) == 0 {
		return 0
	}
	return t.sum/t.lowestSum - 1
}

func (p *page) summary(demands []report.Demand) {
	standings := make([][]standing, len(demands))
	var measures []string
	for i := range demands {
		standings[i] = rank(&demands[i])
		measures = lists.AppendNew(measures, lists.Map(demands[i].Measures, func(m report.Measure) string { return m.Name })...)
	}
	p.blank()
	p.say(heading, "Summary of %d demands", len(demands))
	p.outcomes(demands)
	p.objectiveSummary(standings)
	for _, measure := range measures {
		p.measureSummary(measure, tallyMeasure(standings, measure))
	}
	p.blank()
	p.say(faint, "Each row covers the demands for which that sequencer has a buildable sequence. Ties count for all, "+
		`a measure is averaged over seeds, and "above lowest" compares the total with that of the lowest scores of the same demands.`)
}

func (p *page) outcomes(demands []report.Demand) {
	var buildable, proven, failing int
	for i := range demands {
		d := &demands[i]
		if r := d.Recommended(); r != nil && r.Best {
			buildable++
		}
		if d.Proven() {
			proven++
		}
		if report.Held(d.Checks) < len(d.Checks) {
			failing++
		}
	}
	p.say(badIf(buildable < len(demands) || failing > 0), "Buildable: %d. Proven optimal: %d. With a failed check: %d.", buildable, proven, failing)
}

func (p *page) objectiveSummary(standings [][]standing) {
	var all tallies
	tried := map[string]int{}
	for _, s := range slices.Concat(standings...) {
		t := all.of(s.top.Sequencer)
		tried[t.sequencer]++
		if t.demands += min(1, s.rank); s.rank == 1 {
			t.won++
		}
		for _, run := range s.runs {
			t.sum += run.Seconds
		}
	}
	slices.SortStableFunc(all, func(a, b *tally) int { return b.won - a.won })
	p.table([]column{textColumn("objective", all, (*tally).name)}, []column{
		numberColumn("buildable", all, func(t *tally) string { return fmt.Sprint(t.demands, " of ", tried[t.sequencer]) }),
		numberColumn("best in", all, func(t *tally) string { return fmt.Sprint(t.won) }),
		numberColumn("total seconds", all, func(t *tally) string { return seconds(t.sum) }),
	}, nil)
}

func tallyMeasure(standings [][]standing, measure string) tallies {
	var all tallies
	for _, demand := range standings {
		var entered []*tally
		var scores []float64
		for _, s := range demand {
			if _, scored := s.top.Scores[measure]; scored && s.rank > 0 {
				entered = append(entered, all.of(s.top.Sequencer))
				scores = append(scores, mean(s.buildable(func(r *report.Result) float64 { return r.Scores[measure] })))
			}
		}
		for i, t := range entered {
			lowest := slices.Min(scores)
			t.demands, t.sum, t.lowestSum = t.demands+1, t.sum+scores[i], t.lowestSum+lowest
			if report.Gap(scores[i], lowest) == 0 {
				t.won++
			}
		}
	}
	slices.SortStableFunc(all, func(a, b *tally) int { return cmp.Or(cmp.Compare(a.excess(), b.excess()), b.won-a.won) })
	return all
}

func (p *page) measureSummary(measure string, all tallies) {
	if len(all) == 0 {
		return
	}
	means := lists.Map(all, func(t *tally) float64 { return t.sum / float64(t.demands) })
	p.table([]column{textColumn(measure, all, (*tally).name)}, []column{
		numberColumn("demands", all, func(t *tally) string { return fmt.Sprint(t.demands) }),
		numberColumn("lowest in", all, func(t *tally) string { return fmt.Sprint(t.won) }),
		{title: "mean", cells: numbers(means)},
		numberColumn("above lowest", all, func(t *tally) string {
			if math.IsInf(t.excess(), 0) {
				return "lowest is 0"
			}
			return percent(t.excess())
		}),
	}, nil)
}

// findings takes the figures of which the same is to be said together.
func (p *page) findings(document *report.Document) {
	if count := len(document.Sequencers()); count > report.MostStudied {
		p.say(faint, "No pair is tested for a difference beyond chance: there are %d sequencers, and the limit is %d.", count, report.MostStudied)
	}
	contests := document.Contests()
	if len(contests) == 0 {
		return
	}
	for len(contests) > 0 {
		findings, figures := contests[0].Findings(), []string(nil)
		contests = slices.DeleteFunc(contests, func(c report.Contest) bool {
			same := slices.Equal(c.Findings(), findings)
			if same {
				figures = append(figures, c.Figure)
			}
			return same
		})
		p.blank()
		p.say(heading, "Differences beyond chance, on %s", words.Joined(figures))
		for _, finding := range findings {
			p.say(plain, "  %s", finding)
		}
	}
	p.blank()
	p.say(faint, "%s", report.HowTested)
}
