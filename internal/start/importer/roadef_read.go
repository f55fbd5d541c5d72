package importer

import (
	"cmp"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/mmsrun/mmsrun/internal/table/heading"
)

// day is one instance of the challenge.
type day struct {
	ratios     []rankedRatio
	batchLimit int
	// goals are in order of priority.
	goals          []goal
	previous, cars []car
}

// goal is one of the three objectives, by the word with which its name begins.
type goal string

const (
	high  goal = "high"
	low   goal = "low"
	paint goal = "paint"
)

type rankedRatio struct {
	ratio
	goal goal
}

type car struct {
	date, ident field
	colour      string
	// flags stands beside day.ratios.
	flags []string
}

func readDay(folder string) (*day, error) {
	d := new(day)
	for _, file := range []struct {
		name string
		read func(header record, rows []record) error
	}{
		{"ratios.txt", d.readRatios},
		{"paint_batch_limit.txt", d.readBatchLimit},
		{"optimization_objectives.txt", d.readGoals},
		{"vehicles.txt", d.readVehicles},
	} {
		records, err := readRecords(filepath.Join(folder, file.name), splitAtSemicolons)
		if err != nil {
			return nil, err
		}
		if first := records[0][0]; strings.ContainsAny(first.text, "0123456789") {
			return nil, first.errorf("the file must start with its header, not with %.40q", first.text)
		}
		if err := file.read(records[0], records[1:]); err != nil {
			return nil, err
		}
	}
	return d, nil
}

func splitAtSemicolons(line string) []string {
	if line = strings.TrimRight(line, "; \t"); line == "" {
		return nil
	}
	values := strings.Split(line, ";")
	for i := range values {
		values[i] = strings.Trim(values[i], "\" \t")
	}
	return values
}

func (d *day) readRatios(_ record, rows []record) error {
	taken := map[string]bool{"": true, "order": true, "product": true, colourAttribute: true, batchRule: true, changesRule: true}
	for _, r := range rows {
		if err := r.expect(3, "a ratio, its priority and its name"); err != nil {
			return err
		}
		atMost, of, name, isRatio := r[0], r[0], r[2].text, false
		if atMost.text, of.text, isRatio = strings.Cut(strings.ReplaceAll(r[0].text, " ", ""), "/"); !isRatio {
			return r[0].errorf("a ratio must look like 2/5, not %.40q", r[0].text)
		}
		if taken[heading.Fold(name)] {
			return r[2].errorf("the name %.40q is taken", name)
		}
		taken[heading.Fold(name)] = true
		parsed, badRatio := parseRatio(name, atMost, of)
		priority, badPriority := r[1].flag("the priority")
		if err := cmp.Or(badRatio, badPriority); err != nil {
			return err
		}
		d.ratios = append(d.ratios, rankedRatio{parsed, []goal{low, high}[priority]})
	}
	return nil
}

func (d *day) readBatchLimit(header record, rows []record) (err error) {
	if len(rows) == 0 {
		return header[0].errorf("the limit must follow this header")
	}
	if values := slices.Concat(rows...); len(values) > 1 {
		return values[1].errorf("the file must hold one limit, but %.40q follows it", values[1].text)
	}
	d.batchLimit, err = rows[0][0].whole("the limit", 1)
	return err
}

func (d *day) readGoals(header record, rows []record) error {
	byRank := map[int]goal{}
	for _, r := range rows {
		if err := r.expect(2, "a rank and an objective"); err != nil {
			return err
		}
		rank, err := r[0].whole("the rank", 1)
		if err != nil {
			return err
		}
		word, _, _ := strings.Cut(heading.Fold(r[1].text), "_")
		switch g := goal(word); {
		case g != high && g != low && g != paint:
			return r[1].errorf("the objective %.80q is none of high_priority_level…, low_priority_level… and paint_color_batches", r[1].text)
		case byRank[rank] != "" || slices.Contains(slices.Collect(maps.Values(byRank)), g):
			return r[0].errorf("this rank or this objective is listed twice")
		default:
			byRank[rank] = g
		}
	}
	if len(byRank) == 0 {
		return header[0].errorf("no objective follows this header")
	}
	for _, rank := range slices.Sorted(maps.Keys(byRank)) {
		d.goals = append(d.goals, byRank[rank])
	}
	return nil
}

// The columns of vehicles.txt, before those of the ratios.
const (
	dateColumn = iota
	rankColumn
	identColumn
	colourColumn
	firstRatioColumn
)

func (d *day) readVehicles(header record, rows []record) error {
	if len(header) < firstRatioColumn {
		return header.expect(firstRatioColumn+len(d.ratios), "date, rank, ident, colour and a column for each ratio")
	}
	if len(rows) == 0 {
		return header[0].errorf("no vehicle follows this header")
	}
	columns := map[string]int{}
	for i := firstRatioColumn; i < len(header); i++ {
		if _, twice := columns[heading.Fold(header[i].text)]; twice {
			return header[i].errorf("two columns are headed %.40q", header[i].text)
		}
		columns[heading.Fold(header[i].text)] = i
	}
	var flagColumns []int
	for _, r := range d.ratios {
		column, found := columns[heading.Fold(r.name)]
		if !found {
			return header[0].errorf("there is no column for the ratio %.40q of ratios.txt", r.name)
		}
		flagColumns = append(flagColumns, column)
	}
	cars := make([]car, len(rows))
	for i, r := range rows {
		var err error
		if cars[i], err = parseCar(header, r, flagColumns); err != nil {
			return err
		}
	}
	return d.splitDays(cars)
}

func parseCar(header, r record, flagColumns []int) (car, error) {
	if err := r.expect(len(header), "as in the header"); err != nil {
		return car{}, err
	}
	if _, err := r[rankColumn].whole("the rank", 0); err != nil {
		return car{}, err
	}
	c := car{date: r[dateColumn], ident: r[identColumn], colour: r[colourColumn].text}
	if c.date.text = strings.Join(strings.Fields(c.date.text), " "); c.date.text == "" || c.ident.text == "" || c.colour == "" {
		return car{}, r[0].errorf("the date, the ident and the colour may not be blank")
	}
	for _, column := range flagColumns {
		if _, err := r[column].flag(header[column].text); err != nil {
			return car{}, err
		}
		c.flags = append(c.flags, r[column].text)
	}
	return c, nil
}

// splitDays takes the last date for the day, and all before it for the line's past.
func (d *day) splitDays(cars []car) error {
	today := cars[len(cars)-1].date.text
	first := slices.IndexFunc(cars, func(c car) bool { return c.date.text == today })
	d.previous, d.cars = cars[:first], cars[first:]
	firstLines := map[string]int{}
	for _, c := range d.cars {
		if c.date.text != today {
			return c.date.errorf("the date %.40q is among the cars of the last date, %.40q", c.date.text, today)
		}
		if line, twice := firstLines[c.ident.text]; twice {
			return c.ident.errorf("the ident %.40q is already in line %d", c.ident.text, line)
		}
		firstLines[c.ident.text] = c.ident.line
	}
	return nil
}
