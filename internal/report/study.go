package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/base/stats"
	"github.com/mmsrun/mmsrun/internal/base/words"
)

const (
	// MostStudied is the most sequencers whose pairs are tested. Their number grows with the square.
	MostStudied = 40
	// differenceDigits keeps floating point from ranking differences that are the same.
	differenceDigits = 9
)

// Contest is how the sequencers of several demands compare by one figure.
type Contest struct {
	// Figure is a priority of the objective, or a measure.
	Figure string `json:"figure"`
	Pairs  []Pair `json:"pairs"`
	// Failed counts, by sequencer, the demands on which its value is that of no buildable sequence.
	Failed map[string]int `json:"failed,omitempty"`

	// Sequencers are in the order in which they first appear. Values has each one's on each demand: the
	// median over its seeds, in which a run without a buildable sequence is +Inf. It is NaN if there was no run.
	Sequencers []string    `json:"-"`
	Values     [][]float64 `json:"-"`
}

// Pair is the paired test of two sequencers, over the demands on which both ran.
type Pair struct {
	// First is the one that tends to be the lower.
	First  string `json:"first"`
	Second string `json:"second"`
	// Wins, Ties and Losses count demands, as First sees them.
	Wins   int `json:"wins"`
	Ties   int `json:"ties"`
	Losses int `json:"losses"`
	// P is that of Wilcoxon's test, and Adjusted has Holm's correction for the figure's pairs.
	P        float64 `json:"p"`
	Adjusted float64 `json:"adjusted_p"`
	Differs  bool    `json:"differs"`
}

// Contests has one for each figure on which two sequencers meet in two demands. A horizon has none, since its days depend on each other.
func (d *Document) Contests() (contests []Contest) {
	sequencers := d.Sequencers()
	if d.Horizon != nil || len(sequencers) > MostStudied {
		return nil
	}
	for k := range d.Demands {
		demand := &d.Demands[k]
		for n, figure := range demand.Figures() {
			if n >= len(demand.Objective) && figure.Kind != "measure" {
				continue
			}
			i := slices.IndexFunc(contests, func(c Contest) bool { return c.Figure == figure.Name })
			if i < 0 {
				unknown := func(string) []float64 { return slices.Repeat([]float64{math.NaN()}, len(d.Demands)) }
				i, contests = len(contests), append(contests, Contest{Figure: figure.Name, Sequencers: sequencers, Values: lists.Map(sequencers, unknown)})
			}
			for s, sequencer := range sequencers {
				contests[i].Values[s][k] = demand.overSeeds(sequencer, figure)
			}
		}
	}
	for i := range contests {
		contests[i].test()
	}
	return slices.DeleteFunc(contests, func(c Contest) bool { return len(c.Pairs) == 0 })
}

// Sequencers lists those of all demands, in the order in which they first appear.
func (d *Document) Sequencers() []string {
	return lists.Distinct(lists.Map(d.Results, func(r Result) string { return r.Sequencer }))
}

// overSeeds does not hold it against a sequencer that the run was stopped.
func (d *Demand) overSeeds(sequencer string, figure Figure) float64 {
	var values []float64
	for i := range d.Results {
		switch r := &d.Results[i]; {
		case r.Sequencer != sequencer || r.Reason == framework.ReasonInterrupted:
		case r.Status == framework.StatusOK && r.Sequence != nil:
			values = append(values, figure.Of(r))
		default:
			values = append(values, math.Inf(1))
		}
	}
	if len(values) == 0 {
		return math.NaN()
	}
	return stats.Median(values)
}

func (c *Contest) test() {
	c.Failed = map[string]int{}
	for a, name := range c.Sequencers {
		for _, value := range c.Values[a] {
			if math.IsInf(value, 1) {
				c.Failed[name]++
			}
		}
		for b := a + 1; b < len(c.Sequencers); b++ {
			if pair := c.pair(a, b); pair.Wins+pair.Ties+pair.Losses > 1 {
				c.Pairs = append(c.Pairs, pair)
			}
		}
	}
	for i, adjusted := range stats.Holm(lists.Map(c.Pairs, func(p Pair) float64 { return p.P })) {
		c.Pairs[i].Adjusted, c.Pairs[i].Differs = adjusted, adjusted <= stats.Alpha
	}
}

func (c *Contest) pair(a, b int) Pair {
	pair := Pair{First: c.Sequencers[a], Second: c.Sequencers[b]}
	var differences []float64
	for k, x := range c.Values[a] {
		switch y := c.Values[b][k]; {
		case math.IsNaN(x) || math.IsNaN(y):
		case tie(x, y):
			pair.Ties++
		case x < y:
			pair.Wins, differences = pair.Wins+1, append(differences, words.Rounded(x-y, differenceDigits))
		default:
			pair.Losses, differences = pair.Losses+1, append(differences, words.Rounded(x-y, differenceDigits))
		}
	}
	test := stats.SignedRank(differences)
	if pair.P = test.P; test.Sign > 0 {
		pair.First, pair.Second, pair.Wins, pair.Losses = pair.Second, pair.First, pair.Losses, pair.Wins
	}
	return pair
}

func tie(x, y float64) bool {
	return x == y || !math.IsInf(max(x, y), 1) && Gap(max(x, y), min(x, y)) == 0
}

// Findings has a sentence for each sequencer that is better than any other beyond chance, or one that says that none is.
func (c Contest) Findings() []string {
	beaten, most := map[string][]string{}, 0
	for _, pair := range c.Pairs {
		if most = max(most, pair.Wins+pair.Ties+pair.Losses); pair.Differs {
			beaten[pair.First] = append(beaten[pair.First], pair.Second)
		}
	}
	if len(beaten) == 0 {
		if needed := int(math.Ceil(math.Log2(2 * float64(len(c.Pairs)) / stats.Alpha))); most < needed {
			return []string{fmt.Sprintf("There are too few demands to tell: the test needs at least %d.", needed)}
		}
		return []string{"No two sequencers differ beyond chance."}
	}
	winners := slices.DeleteFunc(slices.Clone(c.Sequencers), func(name string) bool { return beaten[name] == nil })
	slices.SortStableFunc(winners, func(a, b string) int { return cmp.Compare(len(beaten[b]), len(beaten[a])) })
	findings := lists.Map(winners, func(name string) string {
		if others := len(beaten[name]); others > 2 && others == len(c.Sequencers)-1 {
			return fmt.Sprintf("%s is better than all %d others.", name, others)
		}
		return fmt.Sprintf("%s is better than %s.", name, words.Joined(beaten[name]))
	})
	for _, name := range c.Sequencers {
		if count := c.Failed[name]; count > 0 {
			findings = append(findings, fmt.Sprintf("It counts against %s that it has no buildable sequence for %s.", name, words.Counted(count, "demand")))
		}
	}
	return findings
}

// HowTested says in a few words what lies behind the findings.
const HowTested = "Each pair is tested by Wilcoxon's signed ranks over the demands, at 5% with Holm's correction for a figure's pairs. " +
	"Several seeds count as their median, and a run without a buildable sequence counts as worse than any with one."

// Profile is Dolan and Moré's performance profile, over the demands on which all of a contest's sequencers ran.
type Profile struct {
	// Ratios has, for each sequencer that ran, its values over the best, in rising order. One
	// is +Inf where it has no buildable sequence, or where the best is 0 and its own is not.
	Ratios map[string][]float64
	// AtZero counts those of the demands whose best value is 0.
	Demands, AtZero int
}

// Profile returns the contest's.
func (c Contest) Profile() Profile {
	var entered []int
	for s, values := range c.Values {
		if slices.ContainsFunc(values, func(v float64) bool { return !math.IsNaN(v) }) {
			entered = append(entered, s)
		}
	}
	p := Profile{Ratios: map[string][]float64{}}
	for k := range c.Values[0] {
		best := slices.Min(lists.Map(entered, func(s int) float64 { return c.Values[s][k] }))
		if math.IsNaN(best) {
			continue
		}
		if p.Demands++; best == 0 {
			p.AtZero++
		}
		for _, s := range entered {
			ratio := c.Values[s][k] / best
			if math.IsInf(best, 1) {
				ratio = best
			} else if tie(c.Values[s][k], best) {
				ratio = 1
			}
			p.Ratios[c.Sequencers[s]] = append(p.Ratios[c.Sequencers[s]], ratio)
		}
	}
	for _, ratios := range p.Ratios {
		slices.Sort(ratios)
	}
	return p
}
