package page

import (
	"cmp"
	"slices"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/base/mix"
	"github.com/mmsrun/mmsrun/internal/base/words"
	"github.com/mmsrun/mmsrun/internal/report"
)

const (
	// maxScoreColumns is the most scores that stand side by side on paper.
	maxScoreColumns = 6
	// maxCompared is the most results that a page ranks for one demand.
	maxCompared = 100
)

// comparison is a table of results by some of the scores.
type comparison struct {
	Columns []string
	Rows    []comparedResult
}

type comparedResult struct {
	*report.Result
	Label string
	// Cells is empty if there is no sequence.
	Cells []comparedScore
}

type comparedScore struct {
	Value float64
	// Share is the value over the column's highest.
	Share  float64
	Lowest bool
}

// Comparisons ranks the results, in as many tables as their scores need.
func (v *demandView) Comparisons() []comparison {
	ranking := make([]*report.Result, len(v.Results))
	for i := range v.Results {
		ranking[i] = &v.Results[i]
	}
	slices.SortStableFunc(ranking, func(a, b *report.Result) int {
		return cmp.Or(tier(a)-tier(b), v.Evaluation(a).Compare(v.Evaluation(b)))
	})
	ranking = ranking[:len(ranking)-v.Unranked()]
	var tables []comparison
	all := v.Figures()
	evenly := mix.CeilDiv(len(all), max(1, mix.CeilDiv(len(all), maxScoreColumns)))
	for columns := range slices.Chunk(all, max(1, evenly)) {
		tables = append(tables, v.compare(ranking, columns))
		ranking = slices.DeleteFunc(ranking, func(r *report.Result) bool { return r.Sequence == nil })
		if len(ranking) == 0 {
			break
		}
	}
	return tables
}

// Unranked counts the results that the page has no room for.
func (v *demandView) Unranked() int { return max(0, len(v.Results)-maxCompared) }

func tier(r *report.Result) int {
	return slices.Index([]bool{r.Best || r.Fallback, r.Status == framework.StatusOK, r.Sequence != nil, true}, true)
}

func (v *demandView) compare(ranking []*report.Result, columns []report.Figure) comparison {
	table := comparison{Rows: lists.Map(ranking, func(r *report.Result) comparedResult { return comparedResult{Result: r, Label: v.Label(r)} })}
	scored := slices.DeleteFunc(slices.Clone(ranking), func(r *report.Result) bool { return r.Sequence == nil })
	for _, column := range columns {
		table.Columns = append(table.Columns, column.Name)
		values := lists.Map(scored, column.Of)
		if len(values) == 0 {
			continue
		}
		lowest, highest := slices.Min(values), slices.Max(values)
		for i, value := range values { // the results with a sequence rank first
			table.Rows[i].Cells = append(table.Rows[i].Cells, comparedScore{value, value / cmp.Or(highest, 1), report.Gap(value, lowest) == 0})
		}
	}
	return table
}

// Took writes how long the sequencer ran.
func (r comparedResult) Took() string {
	if r.Seconds < 1 {
		return words.Number(words.Rounded(1000*r.Seconds, 2)) + " ms"
	}
	return words.Number(words.Rounded(r.Seconds, 3)) + " s"
}
