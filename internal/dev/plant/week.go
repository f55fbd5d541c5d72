package plant

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"
)

// Week is a synthetic order bank for two lines. It is drawn as a plan with every slot filled, no order late and
// every rule kept, and then shuffled. Orders with many options may wait longest, so filling the days by due
// date piles them up. One more day's orders are due after the horizon.
type Week struct {
	Slots int
	// Dates are working days. The horizon has all but the first two and the last three.
	Dates  []string
	Orders []WeekOrder
}

// WeekOrder is one order of a [Week]. Its dates index Week.Dates.
type WeekOrder struct {
	Colour     string
	Electric   bool
	Options    []bool
	Ready, Due int
	Cancelled  bool
}

const (
	datesBefore, datesAfter = 2, 3
	longestRun              = 15
	closedDate              = "2026-03-04"
)

type ratio struct {
	option   string
	most, of int
}

func weekRatios() []ratio {
	return []ratio{{"sunroof", 1, 3}, {"towbar", 1, 4}, {"leather", 2, 5}, {"awd", 1, 2}, {"camera", 1, 6}}
}

// MakeWeek draws a bank for so many slots a day.
func MakeWeek(slots, days int, seed uint64) *Week {
	w, r := &Week{Slots: slots}, rand.New(rand.NewPCG(seed, 15))
	for date := time.Date(2026, 2, 26, 0, 0, 0, 0, time.UTC); len(w.Dates) < datesBefore+days+datesAfter; date = date.AddDate(0, 0, 1) {
		if text := date.Format(time.DateOnly); date.Weekday() != time.Saturday && date.Weekday() != time.Sunday && text != closedDate {
			w.Dates = append(w.Dates, text)
		}
	}
	last := datesBefore + days - 1
	for _, north := range []bool{true, false} {
		for k, order := range drawLine(r, north, slots*days) {
			day, options := datesBefore+k/slots, countHaving(order.Options, func(has bool) bool { return has })
			order.Ready, order.Due = day-r.IntN(3), min(last, day+r.IntN(1+min(2, options)))
			w.Orders = append(w.Orders, order)
		}
	}
	for _, order := range drawLine(r, true, slots) {
		order.Ready, order.Due = datesBefore, last+1+r.IntN(datesAfter)
		w.Orders = append(w.Orders, order)
	}
	r.Shuffle(len(w.Orders), func(i, j int) { w.Orders[i], w.Orders[j] = w.Orders[j], w.Orders[i] })
	return w
}

// Change cancels some orders, adds as many that are due within the week, and gives as many others another colour and
// other options. Those are so many in all, and it returns their numbers.
func (w *Week) Change(count int, r *rand.Rand) (numbers []int) {
	for i, number := range r.Perm(len(w.Orders))[:count] {
		order, other := &w.Orders[number], w.Orders[r.IntN(len(w.Orders))]
		switch i % 3 {
		case 0:
			order.Cancelled = true
		case 1:
			other.Due, other.Cancelled = min(other.Due, datesBefore+len(w.days())-1), false
			number, w.Orders = len(w.Orders), append(w.Orders, other)
		default:
			order.Colour, order.Options = other.Colour, other.Options
		}
		numbers = append(numbers, number)
	}
	return numbers
}

// PutOff makes one order in so many due after the horizon, which leaves room for others.
func (w *Week) PutOff(every int) {
	for number := every - 1; number < len(w.Orders); number += every {
		w.Orders[number].Due = len(w.Dates) - 1
	}
}

func countHaving[T any](items []T, has func(T) bool) (count int) {
	for _, item := range items {
		if has(item) {
			count++
		}
	}
	return count
}

func drawLine(r *rand.Rand, north bool, size int) (orders []WeekOrder) {
	colours, colour, left := []string{"white", "black", "silver", "grey", "blue", "red"}, 0, 0
	for k := range size {
		if left--; left <= 0 {
			colour, left = (colour+1+r.IntN(len(colours)-1))%len(colours), 4+r.IntN(longestRun-3)
		}
		order := WeekOrder{Colour: colours[colour], Electric: north && r.Float64() < 0.6}
		for i, limit := range weekRatios() {
			taken := countHaving(orders[max(0, k-limit.of+1):], func(o WeekOrder) bool { return o.Options[i] })
			order.Options = append(order.Options, taken < limit.most && r.Float64() < 0.65)
		}
		orders = append(orders, order)
	}
	return orders
}

func (w *Week) days() []string { return w.Dates[datesBefore : len(w.Dates)-datesAfter] }

// Write writes week.hcl, line.hcl and bank.csv. An order's number is its index.
func (w *Week) Write(folder string) error { return writeAll(folder, w.files(1)) }

// WriteSupplied shares the slots out over some pairs of lines. Each option needs a part, which is delivered
// every morning, and the sequencer does little.
func (w *Week) WriteSupplied(folder string, pairs int) error {
	files := w.files(pairs)
	files["bom.csv"], files["supply.csv"] = "product,part,quantity,condition\n", "part,quantity,time\n"
	for i, limit := range weekRatios() {
		files["bom.csv"] += fmt.Sprintf("unit,%s kit,1,%[1]s = yes\n", limit.option)
		daily := countHaving(w.Orders, func(o WeekOrder) bool { return o.Options[i] }) / len(w.days())
		for _, date := range w.days() {
			files["supply.csv"] += fmt.Sprintf("%s kit,%d,%s 05:00\n", limit.option, daily, date)
		}
	}
	files["week.hcl"] += "table \"bom\" { file = \"bom.csv\" }\ntable \"supply\" { file = \"supply.csv\" }\n"
	files["line.hcl"] += "sequencer \"local_search\" { iterations = 2000 }\n"
	return writeAll(folder, files)
}

func writeAll(folder string, files map[string]string) (err error) {
	for name, text := range files {
		err = errors.Join(err, os.WriteFile(filepath.Join(folder, name), []byte(text), 0o600))
	}
	return err
}

func (w *Week) files(pairs int) map[string]string {
	var bank, line, lines strings.Builder
	bank.WriteString("order,colour,drive")
	fmt.Fprintf(&line, "line {\n  cycle_time = %.6g\n  closed = [%q]\n", 57600/float64(w.Slots/pairs), closedDate)
	line.WriteString("  shift \"day\" {\n    from = \"06:00\"\n    to = \"22:00\"\n    days = [\"mon\", \"tue\", \"wed\", \"thu\", \"fri\"]\n  }\n}\n")
	for _, limit := range weekRatios() {
		bank.WriteString("," + limit.option)
		fmt.Fprintf(&line, "rule %q {\n  type = \"ratio\"\n  where = { %[1]s = \"yes\" }\n  at_most = %d\n  of = %d\n  hard = true\n}\n", limit.option, limit.most, limit.of)
	}
	fmt.Fprintf(&line, "rule \"purge\" {\n  type = \"run\"\n  attribute = \"colour\"\n  max = %d\n  carry_over = true\n  hard = true\n}\n", longestRun)
	line.WriteString("rule \"colours\" {\n  type = \"changeover\"\n  attribute = \"colour\"\n}\n")
	bank.WriteString(",ready,due\n")
	drives, answers := map[bool]string{true: "electric", false: "diesel"}, map[bool]string{true: ",yes", false: ",no"}
	for number, order := range w.Orders {
		if order.Cancelled {
			continue
		}
		fmt.Fprintf(&bank, "%07d,%s,%s", number, order.Colour, drives[order.Electric])
		for _, has := range order.Options {
			bank.WriteString(answers[has])
		}
		fmt.Fprintf(&bank, ",%s,%s\n", w.Dates[order.Ready], w.Dates[order.Due])
	}
	for pair := range pairs {
		number := strings.TrimPrefix(fmt.Sprint("-", pair), "-0")
		fmt.Fprintf(&lines, "  line \"north%s\" { scenario = \"line.hcl\" }\n", number)
		fmt.Fprintf(&lines, "  line \"south%s\" {\n    scenario = \"line.hcl\"\n    where = { drive = \"diesel\" }\n  }\n", number)
	}
	week := fmt.Sprintf(`table "orders" { file = "bank.csv" }
horizon {
  from    = %q
  to      = %q
  release = "ready"
  due     = "due"
%s}
`, w.days()[0], w.days()[len(w.days())-1], &lines)
	return map[string]string{"bank.csv": bank.String(), "line.hcl": line.String(), "week.hcl": week}
}

// WeekFaults counts what is wrong with a plan. A perfect one has none.
type WeekFaults struct{ Twice, SlotsWrong, Early, Late, WrongLine, Broken int }

// Judge takes the orders by line and date. It shares no code with the rules.
func (w *Week) Judge(plan map[[2]string][]int) (f WeekFaults) {
	built := map[int]int{}
	for _, line := range []string{"north", "south"} {
		var units []WeekOrder
		for day, date := range w.days() {
			numbers := plan[[2]string{line, date}]
			f.SlotsWrong += max(w.Slots-len(numbers), len(numbers)-w.Slots)
			for _, number := range numbers {
				if _, twice := built[number]; twice {
					f.Twice++
				}
				built[number], units = datesBefore+day, append(units, w.Orders[number])
			}
		}
		f.WrongLine += countHaving(units, func(o WeekOrder) bool { return o.Electric && line == "south" })
		f.Broken += brokenWindows(units)
	}
	for number, order := range w.Orders {
		day, planned := built[number]
		if !planned {
			day = len(w.Dates) - datesAfter
		}
		if day < order.Ready {
			f.Early++
		} else if day > order.Due {
			f.Late++
		}
	}
	return f
}

func brokenWindows(units []WeekOrder) (broken int) {
	for k, first := range units {
		for i, limit := range weekRatios() {
			if countHaving(units[k:min(len(units), k+limit.of)], func(o WeekOrder) bool { return o.Options[i] }) > limit.most {
				broken++
			}
		}
		if k+longestRun < len(units) && !slices.ContainsFunc(units[k:k+longestRun+1], func(o WeekOrder) bool { return o.Colour != first.Colour }) {
			broken++
		}
	}
	return broken
}
