package publish

import (
	"fmt"
	"io"
	"iter"
	"maps"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode/utf16"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/base/series"
	"github.com/mmsrun/mmsrun/internal/base/words"
	"github.com/mmsrun/mmsrun/internal/report"
	"github.com/mmsrun/mmsrun/internal/report/csvfile"
	"github.com/mmsrun/mmsrun/internal/report/workbook/sheets"
)

// post is one station of one line.
type post struct{ line, station string }

// lineSideFile has a sheet for each post, or all their rows in one CSV.
func lineSideFile(days []day, path string, said *report.Published) series.File {
	var posts []post
	listed, unlisted := map[post]bool{}, map[string]bool{}
	for _, d := range days {
		for _, station := range d.problem.Stations {
			if at := (post{d.Scenario, station.Name}); !listed[at] {
				posts, listed[at] = append(posts, at), true
			}
		}
		for _, part := range d.Analysis.Parts {
			if !listed[post{d.Scenario, part.Station}] {
				unlisted[part.Name] = true
			}
		}
	}
	said.NoStation = slices.Sorted(maps.Keys(unlisted))
	columns := []sheets.Column{
		{Header: "scenario", Width: 16}, {Header: "station", Width: 16}, {Header: "demand", Width: 12}, {Header: "position"}, {Header: "order", Width: 16},
		{Header: "product", Width: 16}, {Header: "arrives", Width: 19}, {Header: "work (s)"}, {Header: "parts", Width: 70},
	}
	return series.File{Path: path, Fill: func(w io.Writer) error {
		if strings.EqualFold(filepath.Ext(path), ".csv") {
			return csvfile.WriteList(w, lists.Map(columns, func(c sheets.Column) string { return c.Header }), rowsAt(days, 0, posts...))
		}
		taken := map[string]bool{"HISTORY": true} // Excel keeps that name for itself
		return sheets.Write(w, lists.Map(posts, func(at post) sheets.Sheet {
			title := at.station
			if at.line != posts[0].line || at.line != posts[len(posts)-1].line {
				title = at.line + " " + at.station
			}
			name, from := sheetName(title, taken), 0
			if name == title { // it says what the first two columns would
				from = 2
			}
			return sheets.Sheet{Name: name, Columns: columns[from:], Exact: true, Rows: rowsAt(days, from, at)}
		})...)
	}}
}

// rowsAt yields each unit at each post, from a column on.
func rowsAt(days []day, from int, posts ...post) iter.Seq[[]any] {
	return func(yield func([]any) bool) {
		for _, at := range posts {
			for _, d := range days {
				l := slices.IndexFunc(d.problem.Stations, func(s framework.Station) bool { return s.Name == at.station })
				if d.Scenario != at.line || l < 0 {
					continue
				}
				hours, _ := d.Calendar() // the demand's notes say why there is none
				parts := map[*framework.Product]string{}
				row := func(p *framework.Problem, index, cycle int, demand, position any, order string) bool {
					product := &p.Products[index]
					if _, known := parts[product]; !known {
						parts[product] = partsAt(p, index, at.station)
					}
					var arrives time.Time
					var work any
					if hours != nil {
						arrives = hours.At(cycle)
					}
					if len(product.Times) > 0 {
						work = product.Times[l]
					}
					return yield([]any{at.line, at.station, demand, position, order, product.Name, arrives, work, parts[product]}[from:])
				}
				coming, first := d.comingTo(l)
				for k, unit := range coming {
					if !row(d.before, unit.Product, first+k, nil, nil, unit.Order) {
						return
					}
				}
				plan := d.Recommended()
				for k, product := range d.sequence {
					if !row(d.problem, product, k+l, d.Demand.Demand, d.Shop.Built+k+1, plan.Order(d.Shop.Built+k)) {
						return
					}
				}
			}
		}
	}
}

func partsAt(p *framework.Problem, product int, station string) string {
	var items []string
	for _, use := range p.Products[product].Parts {
		if part := &p.Parts[use.Part]; part.Station == station && use.Quantity > 0 {
			items = append(items, strconv.FormatFloat(words.Rounded(use.Quantity, report.TotalDigits), 'f', -1, 64)+" × "+part.Name)
		}
	}
	return strings.Join(items, "; ")
}

var unsafeInSheetName = regexp.MustCompile(`[\pC:\\/?*\[\]]|^'|'$|_x[[:xdigit:]]{4}_`)

// sheetName makes of a title a name that Excel takes, and that is not yet taken in any letter case.
func sheetName(title string, taken map[string]bool) string {
	const longest = 31 // in UTF-16
	for n := 1; ; n++ {
		suffix := ""
		if n > 1 {
			suffix = fmt.Sprintf(" (%d)", n)
		}
		runes := []rune(title)
		runes = runes[:min(len(runes), longest)]
		for len(utf16.Encode(runes))+len(suffix) > longest {
			runes = runes[:len(runes)-1]
		}
		if name := unsafeInSheetName.ReplaceAllString(string(runes), "-") + suffix; !taken[strings.ToUpper(name)] {
			taken[strings.ToUpper(name)] = true
			return name
		}
	}
}
