package starter

import (
	"cmp"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/zclconf/go-cty/cty"

	"github.com/mmsrun/mmsrun/framework/calendar"
	"github.com/mmsrun/mmsrun/internal/base/dates"
	"github.com/mmsrun/mmsrun/internal/base/words"
	"github.com/mmsrun/mmsrun/internal/start/scaffold"
	"github.com/mmsrun/mmsrun/internal/table"
	"github.com/mmsrun/mmsrun/internal/table/fault"
	"github.com/mmsrun/mmsrun/internal/table/headed"
)

const (
	shiftSeconds = 8 * 60 * 60
	// longestHorizon is in days. Orders that are due later stay in the backlog, or fill the slots that are left.
	longestHorizon = 28
	// standInSlots is a takt of a minute, for when the tables do not show what is needed.
	standInSlots = shiftSeconds / 60
)

// dueness is when the orders are due.
type dueness struct {
	// attribute is empty if no column has due dates. isGuess says that the user has yet to confirm it.
	attribute string
	isGuess   bool
	// units has those of each date, and is nil if the dates cannot be read.
	units   map[time.Time]int
	undated int
}

func (due dueness) needsHorizon() bool {
	return len(due.units) > 1 || due.isGuess || due.attribute != "" && due.units == nil
}

// keepsActuals leaves out the launches that nobody asked for and that the draft has no horizon or no lines for.
func (d *Draft) keepsActuals(b *block, due dueness) bool {
	hasLines := b.List != nil && slices.ContainsFunc(b.List.Launches, func(l table.Launch) bool { return l.Line.Text != b.List.Launches[0].Line.Text })
	if b.found.isTold || due.needsHorizon() && !hasLines {
		return true
	}
	settings := ""
	if line := (headed.Source{}).With(b.arguments...); line.Columns != nil {
		settings = ", with " + line.Line("columns")
	}
	d.Notes = append(d.Notes, fmt.Sprintf(`%s: left out, since it lists launches, which only a replan needs. Once the scenario has a horizon with each line that it names, make it the table "actuals"%s.`, b.at(), settings))
	return false
}

// writeTime writes a horizon for orders that are due on several dates, and a line wherever times need one.
// No table gives its pace, so that is the one at which a shift a day builds what is due.
func (d *Draft) writeTime(s *scaffold.Scenario, blocks, trials []*block, due dueness, options Options) {
	days := slices.SortedFunc(maps.Keys(due.units), time.Time.Compare)
	isCounted := !slices.ContainsFunc(blocks, func(b *block) bool { return b.isDemand() && !b.isCounted() })
	from := dates.Day(options.Today)
	for _, b := range trials {
		if b.Demands != nil && len(b.Demands.Names) > 0 {
			first, err := dates.Parse(b.Demands.Names[0].Text, dates.Unknown)
			if err == nil {
				from = dates.Day(first.Time)
			}
		}
	}
	if len(days) > 0 && from.Before(days[0]) {
		from = days[0]
	} else if len(days) > 0 && from.After(days[len(days)-1]) { // an old list is planned up to its end
		from = days[slices.IndexFunc(days, days[len(days)-1].AddDate(0, 0, -longestHorizon).Before)]
	}
	start := fmt.Sprintf(`start      = "%s 06:00"`, from.Format(time.DateOnly))
	isTold := slices.ContainsFunc(blocks, func(b *block) bool { return b.kind == actuals && b.found.isTold })
	if isTold || due.needsHorizon() {
		horizon := scaffold.New()
		note := writeHorizon(horizon, due, from, days, isCounted)
		d.writeActuals(horizon, blocks, trials, options.Folder)
		lines := strings.Split(strings.TrimSpace(string(horizon.Bytes())), "\n")
		if isTold || !due.isGuess && !has(blocks, "tasks") { // a balance is made without a horizon
			d.assume(s, note)
			s.Lines(lines...)
			return
		}
		s.Paragraph("To give each order its day, remove the first # from each line of the next paragraph.", "Put in your own shifts and cycle time (takt), and delete any other line block.")
		s.Paragraph(lines...)
	}
	most := 1
	for _, b := range trials {
		if b.isDemand() {
			most = slices.Max(append(b.sizes(), most))
		}
	}
	if !isCounted {
		most = standInSlots
	}
	switch {
	case slices.ContainsFunc(trials, hasTimes):
		d.assume(s, fmt.Sprintf("The supply has times, and no table says when the line starts or how fast it runs. The line block assumes that it builds %s in 8 hours from 06:00 on %s. Put in your own start and cycle time (takt).",
			words.Count(most, "unit"), from.Format(time.DateOnly)))
		s.Lines("line {", cycleTime(most), start, "}")
	case !due.needsHorizon():
		s.Paragraph("With a cycle time in seconds and a start, the plan has launch times.", "line {", "  cycle_time = 60", "  "+start, "}")
	}
}

func (b *block) isDemand() bool { return b.kind == "orders" || b.kind == "demand" }

// writeActuals gives a horizon its launches, so that it rolls on. It never replaces a file.
func (d *Draft) writeActuals(s *scaffold.Scenario, blocks, trials []*block, folder string) {
	for _, b := range blocks {
		if b.kind == actuals {
			b.write(s)
		}
	}
	if has(blocks, actuals) {
		return
	}
	name := "launched.csv"
	isInput := func(b *block) bool { // it is another kind of table, or was left out
		path, _ := pathFrom(folder, b.source.Path)
		return strings.EqualFold(path, name)
	}
	for n := 2; slices.ContainsFunc(trials, isInput); n++ {
		name = fmt.Sprintf("launched-%d.csv", n)
	}
	s.Paragraph("Before each new plan, export into this file what the line has launched.")
	s.Block("table", actuals).SetAttributeValue("file", cty.StringVal(name))
	if _, err := os.Lstat(filepath.Join(folder, name)); err != nil {
		d.Beside = append(d.Beside, scaffold.File{Name: name, Content: []byte("order,time\n")})
	}
}

func hasTimes(b *block) bool {
	return b.Supply != nil && slices.ContainsFunc(b.Supply.Deliveries, func(d table.Delivery) bool { return d.Time.Text != "" || d.Expires.Text != "" })
}

func cycleTime(slots int) string {
	return fmt.Sprint("cycle_time = ", max(1, shiftSeconds/slots))
}

// writeHorizon takes the units by due date. Those that are overdue or have no date have the whole horizon.
// It returns what it has assumed.
func writeHorizon(s *scaffold.Scenario, due dueness, from time.Time, days []time.Time, isCounted bool) (note string) {
	units, to := due.units, from.AddDate(0, 0, 6)
	if len(days) > 0 {
		to = slices.MinFunc([]time.Time{days[len(days)-1], from.AddDate(0, 0, longestHorizon-1)}, time.Time.Compare)
	}
	isWeekend := func(day time.Time) bool { return day.Weekday() == time.Saturday || day.Weekday() == time.Sunday }
	weekdays := !slices.ContainsFunc(days, isWeekend)
	slots, worked, built := 1, 0, 0
	for day := from; !day.After(to); day = day.AddDate(0, 0, 1) {
		if !weekdays || !isWeekend(day) {
			worked, built = worked+1, built+units[day]
			slots = max(slots, (built+worked-1)/worked)
		}
	}
	for _, day := range days {
		if day.Before(from) {
			built += units[day]
		}
	}
	slots = max(slots, (built+due.undated+worked-1)/worked)
	pace := fmt.Sprintf("one shift of %s a day, which is what the due dates need", words.Count(slots, "unit"))
	if !isCounted || len(days) == 0 {
		slots, pace = standInSlots, "one shift, and its 60 seconds are only a placeholder"
	}
	s.Lines("line {", cycleTime(slots), "", `shift "day" {`, `from = "06:00"`, `to = "14:00"`)
	if weekdays {
		s.Lines(`days = ["mon", "tue", "wed", "thu", "fri"]`)
	}
	s.Lines("}", "}", "", "horizon {", fmt.Sprintf("from = %q # the first day of the first plan", from.Format(time.DateOnly)),
		fmt.Sprintf("days = %d # the working days of each plan", worked), "frozen = 1 # a new plan keeps the sequence of so many days")
	if due.attribute != "" {
		s.Lines("due = " + scaffold.Literal(cty.StringVal(due.attribute)))
	}
	s.Lines(`published = "plans" # the folder for --publish`, "}")
	return fmt.Sprintf("A horizon gives each order its day, for %s from %s. No table says how fast the line runs. The line block has %s. Put in your own shifts and cycle time (takt).",
		words.Count(worked, "working day"), from.Format(time.DateOnly), pace)
}

// assume tells the user what stands in for something that no table gives.
func (d *Draft) assume(s *scaffold.Scenario, note string) {
	d.Notes = append(d.Notes, note)
	s.Paragraph(strings.SplitAfter(note, ". ")...)
}

// dueDates goes by the only order list, as it reads once its questions are answered somehow.
func dueDates(trials []*block) (due dueness) {
	demands := slices.DeleteFunc(slices.Clone(trials), func(b *block) bool { return !b.isDemand() })
	if len(demands) != 1 || demands[0].List == nil {
		return due
	}
	b := demands[0]
	column := b.dueColumn()
	if i := slices.IndexFunc(b.hunches, hunch.isOfDue); i >= 0 {
		column, due.isGuess = b.attribute(b.hunches[i].Choices[0].Arguments[0].Value), true
	}
	if column >= 0 {
		due.attribute = b.List.Attributes[column].Text
		due.units, due.undated = unitsByDay(b.List, column)
	}
	return due
}

func (b *block) attribute(header string) int {
	return slices.IndexFunc(b.List.Attributes, func(name headed.Name) bool { return name.Text == header })
}

// dueColumn returns the attribute that the user has chosen or that its header speaks for, or -1.
func (b *block) dueColumn() int {
	if i := slices.IndexFunc(b.arguments, func(a fault.Argument) bool { return a.Setting == dueSetting }); i >= 0 {
		return b.attribute(b.arguments[i].Value)
	}
	for _, header := range dueHeaders() {
		for column, name := range b.List.Attributes {
			if t := headed.TermsOf(name.Text); t.Any(header) && !t.Any("start actual shipped delivered finished") {
				if units, _ := unitsByDay(b.List, column); len(units) > 0 {
					return column
				}
			}
		}
	}
	return -1
}

// dueHeaders has the words for a due date, the surest first.
func dueHeaders() []string {
	return []string{"due ~duedate deadline ~fallig", "~deliver ~request ~promis required need ~liefer ~termin livraison entrega consegna", "ship finish completion"}
}

// unitsByDay returns nil if a column holds anything but dates that can be read in one way.
func unitsByDay(list *table.List, column int) (units map[time.Time]int, undated int) {
	byText, order := map[string]int{}, dates.Unknown
	for _, entry := range list.Entries {
		text := entry.Values[column]
		if byText[text] == 0 {
			order = cmp.Or(order, dates.Proves(text))
		}
		byText[text] += entry.Units
	}
	units = map[time.Time]int{}
	for text, count := range byText {
		if moment, err := dates.Parse(text, order); calendar.IsBlank(text) {
			undated += count
		} else if err != nil || moment.HasOffset {
			return nil, 0
		} else {
			units[dates.Day(moment.Time)] += count
		}
	}
	return units, undated
}
