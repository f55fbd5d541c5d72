// Package mornings_test runs a synthetic plant for weeks on end, with mmsrun as a process. Its judge shares no code with the planner.
package mornings_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"time"
)

const (
	cycle  = 15 * time.Minute
	minute = "2006-01-02 15:04"
)

// hours has the hours at which each line's shifts begin. Each lasts four, from Monday to Friday.
var hours = map[string][]int{"north": {6, 10}, "south": {6}}

var lines = []string{"north", "south"}

type order struct {
	number, colour            string
	electric, sunroof, towbar bool
	quantity                  int
	due                       time.Time
	cancelled                 bool
}

// unit is a row of a plan, or a launch. An empty slot has no order.
type unit struct {
	line  string
	at    time.Time
	order *order
}

type delivery struct {
	pieces int
	at     time.Time
}

type stop struct {
	line     string
	from, to time.Time
}

// world is the plant as it really is.
type world struct {
	random *rand.Rand
	now    time.Time
	orders []*order
	// launched is in order of time. The order list has counted the first so many as built.
	launched []unit
	counted  int
	// batteries are in stock, and the deliveries are still to come.
	batteries  int
	deliveries []delivery
	// stops are the downtimes that the planner knows of.
	stops []stop
	plan  []unit
	// emptied has the planned empty slots that have passed.
	emptied []unit
	// happened counts each kind of trouble.
	happened map[string]int
}

func dayOf(t time.Time) time.Time { return t.Truncate(24 * time.Hour) }

func isWeekend(t time.Time) bool { return t.Weekday() == time.Saturday || t.Weekday() == time.Sunday }

// workday returns the date that is so many working days after another.
func workday(t time.Time, days int) time.Time {
	for t = dayOf(t); days > 0; {
		if t = t.AddDate(0, 0, 1); !isWeekend(t) {
			days--
		}
	}
	return t
}

// slots lists a line's launch times on a date. Downtime is in whole cycles.
func (w *world) slots(line string, date time.Time) (times []time.Time) {
	for _, hour := range hours[line] {
		for k := range 16 {
			at := date.Add(time.Duration(hour)*time.Hour + time.Duration(k)*cycle)
			if !isWeekend(date) && !slices.ContainsFunc(w.stops, func(s stop) bool { return s.line == line && !at.Before(s.from) && at.Before(s.to) }) {
				times = append(times, at)
			}
		}
	}
	return times
}

func (w *world) chance(p float64) bool { return w.random.Float64() < p }

func (w *world) addOrders(units, soonest, latest int) {
	for units > 0 {
		o := &order{
			number: fmt.Sprintf("%05d", len(w.orders)+1), colour: []string{"red", "white", "white", "black"}[w.random.IntN(4)],
			electric: w.chance(0.22), sunroof: w.chance(0.24), towbar: w.chance(0.22), quantity: 1, due: workday(w.now, soonest+w.random.IntN(latest-soonest+1)),
		}
		if w.chance(0.1) {
			o.quantity = 2 + w.random.IntN(3)
		}
		w.orders, units = append(w.orders, o), units-o.quantity
	}
}

func count(units []unit, o *order) (found int) {
	for _, u := range units {
		if u.order == o {
			found++
		}
	}
	return found
}

func (w *world) left(o *order) int {
	if o.cancelled {
		return 0
	}
	return o.quantity - count(w.launched, o)
}

// overnight brings new orders, cancellations and late deliveries.
func (w *world) overnight() {
	w.addOrders(44, 5, 8)
	w.addOrders(w.random.IntN(3), 2, 3)
	for range w.random.IntN(4) {
		if o := w.plan[w.random.IntN(len(w.plan))].order; o != nil && count(w.launched, o) == 0 {
			o.cancelled = true
			w.happened["cancelled"]++
		}
	}
	w.deliveries = append(w.deliveries, delivery{11, workday(w.now, 5).Add(5 * time.Hour)})
	if w.chance(0.25) {
		late := &w.deliveries[w.random.IntN(3)]
		late.at = late.at.Add(time.Duration(4+24*w.random.IntN(2)) * time.Hour)
		w.happened["late delivery"]++
	}
}

// work runs the lines from now until a moment. They follow the plan, but for their slips.
func (w *world) work(until time.Time, breakdown stop) {
	queues := map[string][]unit{}
	for _, u := range w.plan {
		if !dayOf(u.at).After(dayOf(w.now)) {
			queues[u.line] = append(queues[u.line], u)
		}
	}
	for ; w.now.Before(until); w.now = w.now.Add(cycle) {
		w.deliveries = slices.DeleteFunc(w.deliveries, func(d delivery) bool {
			if !d.at.After(w.now) {
				w.batteries += d.pieces
			}
			return !d.at.After(w.now)
		})
		for _, line := range lines {
			isDown := line == breakdown.line && !w.now.Before(breakdown.from) && w.now.Before(breakdown.to)
			if queue := queues[line]; !isDown && len(queue) > 0 && slices.Contains(w.slots(line, dayOf(w.now)), w.now) {
				queues[line] = w.launchNext(line, queue)
			}
		}
	}
}

func (w *world) launchNext(line string, queue []unit) []unit {
	if len(queue) > 1 && w.chance(0.04) {
		queue[0], queue[1] = queue[1], queue[0]
		w.happened["swapped"]++
	}
	next := queue[0].order
	switch other := w.orders[w.random.IntN(len(w.orders))]; {
	case w.chance(0.03):
		w.happened["missed"]++
		return queue[1:]
	case w.chance(0.03) && w.left(other) > 0 && !other.electric:
		next = other
		w.happened["out of turn"]++
	default:
		queue = queue[1:]
	}
	if next == nil {
		w.emptied = append(w.emptied, unit{line, w.now, nil})
	}
	if next == nil || w.left(next) == 0 || next.electric && w.batteries == 0 {
		return queue
	}
	if next.electric {
		w.batteries--
	}
	w.launched = append(w.launched, unit{line, w.now, next})
	return queue
}

// exports returns the files that the plant's systems write. The order list lags behind the line, and drops the orders that it has finished.
func (w *world) exports(actualsSince time.Time) map[string]string {
	flag := map[bool]string{true: "yes", false: "no"}
	orders := []string{"order,product,quantity,built,colour,sunroof,towbar,due"}
	for _, o := range w.orders {
		if built := count(w.launched[:w.counted], o); !o.cancelled && built < o.quantity {
			orders = append(orders, fmt.Sprintf("%s,%s,%d,%d,%s,%s,%s,%s", o.number, map[bool]string{true: "E", false: "D"}[o.electric],
				o.quantity, built, o.colour, flag[o.sunroof], flag[o.towbar], o.due.Format(time.DateOnly)))
		}
	}
	actuals := []string{"order,time,line"}
	for _, u := range w.launched {
		if !u.at.Before(actualsSince) {
			actuals = append(actuals, fmt.Sprintf("%s,%s,%s", u.order.number, u.at.Add(time.Duration(len(u.order.colour)-4)*time.Minute).Format(minute), u.line))
		}
	}
	supply := []string{"part,quantity,time", fmt.Sprintf("battery,%d,", w.batteries)}
	for _, d := range w.deliveries {
		supply = append(supply, fmt.Sprintf("battery,%d,%s", d.pieces, d.at.Format(minute)))
	}
	files := map[string]string{"orders.csv": strings.Join(orders, "\n"), "actuals.csv": strings.Join(actuals, "\n"), "supply.csv": strings.Join(supply, "\n")}
	for _, line := range lines {
		text := "include = [\"common.hcl\"]\nline {\n"
		for i, hour := range hours[line] {
			text += fmt.Sprintf("shift \"%d\" {\nfrom = \"%02d:00\"\nto = \"%02d:00\"\ndays = [\"mon\", \"tue\", \"wed\", \"thu\", \"fri\"]\n}\n", i+1, hour, hour+4)
		}
		for i, s := range w.stops {
			if s.line == line {
				text += fmt.Sprintf("downtime \"%d\" {\nfrom = %q\nto = %q\n}\n", i, s.from.Format(minute), s.to.Format(minute))
			}
		}
		files[line+".hcl"] = text + "}\n"
	}
	return files
}
