package importer

import (
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/zclconf/go-cty/cty"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/base/words"
	"github.com/mmsrun/mmsrun/internal/start/scaffold"
)

// The sections of an .alb file.
const (
	countSection     = "<number of tasks>"
	cycleSection     = "<cycle time>"
	stationsSection  = "<number of stations>"
	strengthSection  = "<order strength>"
	timesSection     = "<task times>"
	relationsSection = "<precedence relations>"
	endSection       = "<end>"
)

const tasksFile = "tasks.csv"

// Graph is an instance of simple line balancing. The file numbers its tasks from 1, and these lists from 0.
type Graph struct {
	Times []float64
	// After has each task's direct predecessors.
	After [][]int
	// CycleTime and Stations are 0 if the file has none.
	CycleTime float64
	Stations  int
}

// ALB converts an .alb file.
func ALB(path string) (*Import, error) {
	g, err := ReadALB(path)
	if err != nil {
		return nil, err
	}
	table := []byte("task,time,after\n")
	for task, time := range g.Times {
		after := lists.Map(g.After[task], func(before int) string { return strconv.Itoa(before + 1) })
		table = fmt.Appendf(table, "%d,%s,%s\n", task+1, strconv.FormatFloat(time, 'f', -1, 64), strings.Join(after, ";"))
	}
	s := scaffold.New(fmt.Sprintf("The line balancing instance %s.", filepath.Base(path)))
	if g.CycleTime > 0 {
		s.Paragraph()
		s.Block("variable", "cycle_time").SetAttributeValue("default", cty.NumberFloatVal(g.CycleTime))
		s.Paragraph()
		s.Lines("line {", "cycle_time = var.cycle_time", "}")
	}
	s.Paragraph()
	block := s.Block("table", "tasks")
	block.SetAttributeValue("file", cty.StringVal(tasksFile))
	block.SetAttributeValue("time_unit", cty.StringVal("seconds"))
	converted := &Import{
		Files:   []scaffold.File{{Name: tasksFile, Content: table}, {Name: scaffold.ScenarioFile, Content: s.Bytes()}},
		Summary: words.Count(len(g.Times), "task"), Command: "mmsrun balance",
	}
	if g.Stations > 0 {
		converted.Command += fmt.Sprint(" --stations ", g.Stations)
	} else if g.CycleTime == 0 {
		converted.Summary, converted.Command = converted.Summary+" and no cycle time", converted.Command+" --stations N"
	}
	return converted, nil
}

// ReadALB reads the format of assembly-line-balancing.de.
func ReadALB(path string) (*Graph, error) {
	sections, err := readSections(path)
	if err != nil {
		return nil, err
	}
	g, count := new(Graph), len(sections[timesSection])
	if count == 0 {
		return nil, fmt.Errorf("%s has no tasks: it needs the section %s", path, timesSection)
	}
	for _, name := range []string{countSection, cycleSection, stationsSection} {
		lines := sections[name]
		if len(lines) == 0 {
			continue
		}
		value, stated := lines[0], 0
		switch {
		case len(lines) > 1:
			err = lines[1].errorf("%s has one value, but this is a second", name)
		case name == stationsSection:
			g.Stations, err = value.whole("the number of stations", 1)
		case name == cycleSection:
			if g.CycleTime, err = value.seconds("the cycle time"); err == nil && g.CycleTime == 0 {
				err = value.errorf("the cycle time must be above 0")
			}
		default:
			if stated, err = value.whole("the number of tasks", 1); err == nil && stated != count {
				err = value.errorf("the file states %s, but %s has %d", words.Count(stated, "task"), timesSection, count)
			}
		}
		if err != nil {
			return nil, err
		}
	}
	if g.Times, err = readTaskTimes(sections[timesSection]); err != nil {
		return nil, err
	}
	g.After, err = readRelations(sections[relationsSection], count)
	return g, err
}

// readSections returns the lines under each heading.
func readSections(path string) (map[string][]field, error) {
	records, err := readRecords(path, func(line string) []string {
		// A spreadsheet that saves the file adds quotes and separators.
		if line = strings.TrimFunc(line, func(r rune) bool { return unicode.IsSpace(r) || r == '"' || r == ';' }); line != "" {
			return []string{strings.Join(strings.Fields(line), " ")}
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	known := []string{countSection, cycleSection, stationsSection, strengthSection, timesSection, relationsSection, endSection}
	sections, current := map[string][]field{}, ""
	for _, r := range records {
		line, name := r[0], strings.ToLower(r[0].text)
		_, twice := sections[name]
		switch {
		case current == endSection:
			return nil, line.errorf("the file goes on after %s: save each instance to a file of its own", endSection)
		case name[0] != '<' && current == "":
			return nil, line.errorf("an .alb file begins with a heading such as %s, not with %.40q", countSection, line.text)
		case name[0] != '<':
			sections[current] = append(sections[current], line)
		case !slices.Contains(known, name):
			return nil, line.errorf("the section %.40q cannot be imported: delete it if the balance may ignore it. The sections are %s", line.text, words.Joined(known))
		case twice:
			return nil, line.errorf("the section %s comes a second time", name)
		default:
			current, sections[name] = name, nil
		}
	}
	if current != endSection {
		return nil, records[len(records)-1][0].errorf("the file stops here without %s, so it may have been cut short. If it is whole, add that line", endSection)
	}
	return sections, nil
}

var (
	plainNumber = regexp.MustCompile(`^\d+([.,]\d+)?$`)
	mayBeGroups = regexp.MustCompile(`^[1-9]\d{0,2},\d{3}$`)
)

// seconds takes a point or a comma for the decimal mark.
func (f field) seconds(what string) (float64, error) {
	value, _ := strconv.ParseFloat(strings.Replace(f.text, ",", ".", 1), 64)
	if mayBeGroups.MatchString(f.text) {
		return 0, f.errorf("%s, %s, can be read in two ways: write it as %s, or with a decimal point", what, f.text, strings.Replace(f.text, ",", "", 1))
	} else if !plainNumber.MatchString(f.text) || value > framework.MaxNumber {
		return 0, f.errorf("%s must be a number from 0 to %g, not %.40q", what, float64(framework.MaxNumber), f.text)
	}
	return value, nil
}

// pair parts a line into its two values.
func (f field) pair(separators, what string) (first, second field, err error) {
	values := record(lists.Map(strings.FieldsFunc(f.text, func(r rune) bool { return strings.ContainsRune(separators, r) }), func(text string) field { return field{f.path, f.line, text} }))
	if len(values) != 2 {
		return f, f, f.errorf("expected %s, not %.40q", what, f.text)
	}
	return values[0], values[1], nil
}

// task returns the index of one of so many.
func (f field) task(count int) (int, error) {
	number, err := strconv.Atoi(f.text)
	if err != nil || number < 1 || number > count {
		return 0, f.errorf("there is no task %.40q: the tasks are numbered from 1 to %d", f.text, count)
	}
	return number - 1, nil
}

func readTaskTimes(lines []field) ([]float64, error) {
	times, firstLines := make([]float64, len(lines)), make([]int, len(lines))
	for _, line := range lines {
		name, time, err := line.pair(" ;:", "a task and its time")
		if err != nil {
			return nil, err
		}
		task, err := name.task(len(lines))
		if err != nil {
			return nil, err
		} else if firstLines[task] > 0 {
			return nil, line.errorf("task %s has a time already, in line %d", name.text, firstLines[task])
		}
		if times[task], err = time.seconds("the time of task " + name.text); err != nil {
			return nil, err
		}
		firstLines[task] = line.line
	}
	return times, nil
}

func readRelations(lines []field, count int) ([][]int, error) {
	after := make([][]int, count)
	for _, line := range lines {
		first, second, err := line.pair(" ,;", "two tasks, as in 3,5")
		if err != nil {
			return nil, err
		}
		before, err := first.task(count)
		if err != nil {
			return nil, err
		}
		task, err := second.task(count)
		if err != nil {
			return nil, err
		} else if task == before {
			return nil, line.errorf("task %s cannot come before itself", first.text)
		}
		after[task] = append(after[task], before)
	}
	return lists.Map(after, lists.Distinct), nil
}
