// Package query makes a table of a database's answer.
package query

import (
	"context"
	"math"
	"regexp"
	"strconv"
	"strings"
	"sync"

	"github.com/mmsrun/mmsrun/internal/base/database"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/table/fault"
	"github.com/mmsrun/mmsrun/internal/table/grid"
)

var from = regexp.MustCompile("(?i)\\bfrom\\s+(?:\\S+\\.)?(?:\"((?:[^\"]|\"\")+)\"|[`\\[]([^`\\]]+)|([\\pL\\w]+))")

// New returns a query that runs when it is first read, and then never again. Messages call it by its label.
func New(ctx context.Context, d database.Database, statement, label string) *grid.Query {
	q := &grid.Query{Label: label, Grid: sync.OnceValues(func() (*grid.Grid, error) {
		result, err := d.Read(ctx, statement)
		if err != nil {
			at := fault.Position{File: label, Names: new([]string)}
			return nil, fault.New(at, "The query failed: %s.", strings.TrimRight(err.Error(), ".?"))
		}
		rows := make([][]grid.Cell, len(result.Rows))
		for i := range rows {
			rows[i], result.Rows[i] = lists.Map(result.Rows[i], cell), nil
		}
		return grid.OfResult(label, result.Columns, rows), nil
	})}
	if match := from.FindStringSubmatch(statement); match != nil {
		q.Name = strings.ReplaceAll(match[1], `""`, `"`) + match[2] + match[3]
	}
	return q
}

func cell(v database.Value) grid.Cell {
	const mostExact = 1e15 // beyond it a sheet's number counts as rounded
	switch v.Kind {
	case database.Bool:
		return grid.Cell{Kind: grid.Bool, Text: v.Text}
	case database.Date:
		return grid.Cell{Kind: grid.Date, Text: v.Text}
	case database.Exact, database.Float:
		number, err := strconv.ParseFloat(v.Text, 64)
		if v.Kind == database.Float {
			v.Text = strconv.FormatFloat(number, 'f', -1, 64)
		} else if strings.Contains(v.Text, ".") {
			v.Text = strings.TrimSuffix(strings.TrimRight(v.Text, "0"), ".")
		}
		if err == nil && (math.Abs(number) < mostExact || v.Kind == database.Float && math.Abs(number) <= math.MaxFloat64) {
			return grid.Cell{Kind: grid.Number, Text: v.Text, Number: number}
		}
	}
	return grid.Cell{Text: v.Text}
}
