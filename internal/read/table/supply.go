package table

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/mmsrun/mmsrun/internal/base/calendar"
	"github.com/mmsrun/mmsrun/internal/base/dates"
	"github.com/mmsrun/mmsrun/internal/read/condition"
	"github.com/mmsrun/mmsrun/internal/read/fault"
	"github.com/mmsrun/mmsrun/internal/read/grid"
	"github.com/mmsrun/mmsrun/internal/read/headed"
	"github.com/mmsrun/mmsrun/internal/read/table/sense"
)

// Supply is a table of stock and deliveries.
type Supply struct {
	Deliveries []Delivery
	// DateOrder is that of the times.
	DateOrder dates.Order
}

// Delivery is a row of a [Supply].
type Delivery struct {
	Part     headed.Name
	Quantity float64
	// Time has no text for opening stock. Only the line's clock can say what it means.
	Time headed.Name
}

func supplyKind() *headed.Kind {
	return &headed.Kind{
		Name: "supply", Extras: []string{dateRole},
		Titles: strings.Fields("supply supplies deliveries delivery receipts stock inventory inbound asn lieferungen bestand livraisons entregas"),
		Roles: []headed.Role{
			headed.NewRole("part", "parts component components komponente teil bauteil composant pièce componente pieza", headed.MaterialWords, "item partname"),
			quantityRole(),
			headed.NewRole("time", "datetime timestamp eta arrival arrives arrivaltime deliverytime duetime zeit uhrzeit ankunft heure hora"),
		},
	}
}

type supplyReader struct {
	*headed.Reader
	// These are columns, or -1. A time may be split over date and time.
	part, quantity, date, time int
}

func readSupply(r *headed.Reader) *Supply {
	s := &supplyReader{Reader: r, part: r.Column("part"), quantity: r.Column("quantity"), date: r.Column(dateRole), time: r.Column("time")}
	s.findColumns()
	supply := &Supply{DateOrder: r.DateOrder(slices.DeleteFunc([]int{s.date, s.time}, func(column int) bool { return column < 0 })...)}
	firsts := map[string]int{}
	for next := range r.Rows() {
		if r.SkipsTotalRow(next, s.part) || s.skipsRepeat(next, firsts) {
			continue
		}
		if grid.Blank(next.At(s.quantity)) {
			r.Fail(r.At(next.Number, s.quantity), "The quantity is blank. Write 0 if there is none, or delete the row if the part is never short.")
		}
		part := headed.Name{Text: strings.Clone(r.Name(next, s.part, "part")), At: r.At(next.Number, s.part)}
		supply.Deliveries = append(supply.Deliveries, Delivery{part, r.Number(next, s.quantity), s.timeIn(next, supply.DateOrder)})
	}
	return supply
}

// findColumns goes on by the values where the headers leave off. A column of times must never
// be passed over, since all would then be opening stock.
func (s *supplyReader) findColumns() {
	isTime := func(c grid.Cell) bool { return calendar.IsTime(c.Text) }
	var times, counts, names []int
	spare := s.Study(s.Spare()...)
	for _, p := range spare {
		switch {
		case sense.IsStamp(p.Terms) || len(p.Values) == 0:
		case p.Most(isTime) && (!p.All(headed.LooksNumeric) || p.Terms.Any(timeWords)) || p.Terms.Only(timeWords+" delivery"):
			times = append(times, p.Column)
		case p.Most(headed.LooksNumeric) && (sense.IsQuantity(p.Terms) || p.Terms.Any("stock hand pieces pcs ~bestand")):
			counts = append(counts, p.Column)
		default:
			names = append(names, p.Column)
		}
	}
	if s.part < 0 {
		s.FailMissing("part", names)
	}
	s.findQuantity(counts)
	s.findDate(times)
	for _, p := range spare {
		if !s.Taken[p.Column] {
			s.doubtColumn(p)
		}
	}
}

const timeWords = "date time day ~datum ~termin fecha eta due"

func (s *supplyReader) findQuantity(counts []int) {
	switch {
	case s.quantity < 0 && len(counts) == 1:
		s.quantity = counts[0]
		s.Claim(s.quantity, "quantity")
		s.AssumeRole(s.quantity, "quantity", "the pieces that are supplied")
	case s.quantity < 0:
		s.FailMissing("quantity", counts)
	case len(counts) > 0 && !s.IsNamed("quantity"):
		s.FailTwins("quantity", []int{s.quantity, counts[0]})
	}
}

func (s *supplyReader) findDate(times []int) {
	switch {
	case s.date >= 0 || len(times) == 0:
	case s.time >= 0 && s.Study(s.time)[0].Some(func(c grid.Cell) bool { return dates.Is(c.Text) }):
		if !s.IsNamed("time") && headed.Key(s.Heading(s.time)) != "time" {
			s.FailTwins("time", []int{s.time, times[0]})
		}
	case len(times) == 1:
		s.takeDate(times[0])
	default:
		// One of two may hold the times of day for the other.
		clocks := slices.DeleteFunc(s.Study(times...), func(p *headed.Profile) bool { return p.Some(func(c grid.Cell) bool { return dates.Is(c.Text) }) })
		if len(times) > 2 || len(clocks) != 1 || s.time >= 0 {
			s.FailTwins(dateRole, times)
			return
		}
		s.time = clocks[0].Column
		s.Claim(s.time, "time")
		s.takeDate(times[0] + times[1] - s.time)
	}
}

func (s *supplyReader) takeDate(column int) {
	s.date = column
	s.Claim(column, dateRole)
	if !headed.TermsOf(s.Heading(column)).Only(timeWords + " delivery arrival receipt expected planned available of") {
		s.AssumeRole(column, dateRole, "when the pieces arrive")
	}
}

// doubtColumn warns of a column that is not read, and may say that some rows do not count as they stand.
func (s *supplyReader) doubtColumn(p *headed.Profile) {
	at, header := s.At(s.HeaderRow, p.Column), fault.Quote(s.Heading(p.Column))
	sense.WarnOfPacks(s.Reader, p)
	switch dead := slices.IndexFunc(p.Values, sense.IsDead); {
	case s.date < 0 && s.time < 0 && mayHoldTimes(p):
		s.Warn(at, "The column %s is not read as times, so every row counts as opening stock. Set columns = { time = %[1]s } if it says when pieces arrive, or %s if not.",
			header, s.IgnoreSetting(p.Column))
	case dead >= 0 && p.Terms.Any("status state stage"):
		s.Warn(at, "Rows that are %s count like any other. Set %s to leave them out, or %s to keep them.", fault.Quote(p.Values[dead].Text),
			s.WhenLine(p.Column, "not in", []string{condition.Literal(p.Values[dead].Text)}), s.IgnoreSetting(p.Column))
	case !p.IsConstant() && (p.Terms.Any("plant site factory werk werks status state") || sense.IsLifecycle(p.Terms)):
		s.Warn(at, "All rows count, whatever their %s. Keep some with where or when, or set %s if that is right.", header, s.IgnoreSetting(p.Column))
	}
}

// mayHoldTimes is true of times among words such as "tbd", and of times that have lost their format.
func mayHoldTimes(p *headed.Profile) bool {
	isTime := func(c grid.Cell) bool { return calendar.IsTime(c.Text) }
	isSerial := func(c grid.Cell) bool {
		const year2020, year2050 = 43831, 54789 // as spreadsheets count days
		days, err := strconv.ParseFloat(strings.Replace(c.Text, ",", ".", 1), 64)
		return err == nil && days >= year2020 && days < year2050
	}
	return !sense.IsStamp(p.Terms) && len(p.Values) > 0 && (p.Some(isTime) || p.All(isSerial) || p.Terms.Only("when arrival arriving expected anlieferung"))
}

// skipsRepeat deals with a row that is the same as an earlier one in every cell.
func (s *supplyReader) skipsRepeat(next *grid.Row, firsts map[string]int) bool {
	key := strings.Join(next.Text(), "\x00")
	first, twice := firsts[key]
	switch {
	case !twice:
		firsts[key] = next.Number
	case s.Src.Repeats == "once":
		s.LeaveOut(next.Number, "a repeat")
		return true
	case s.Src.Repeats == "" && !s.Doubts("repeats"):
		s.Assume(s.At(next.Number, -1), fmt.Sprintf("this row is the same as row %d, and counts as further pieces", first), headed.Argument{Setting: "repeats", Value: "add"})
	}
	return false
}

func (s *supplyReader) timeIn(next *grid.Row, order dates.Order) (time headed.Name) {
	for _, column := range []int{s.date, s.time} {
		if column < 0 || !s.CheckValue(s.At(next.Number, column), next.At(column)) || headed.IsNull(next.TextAt(column)) {
			continue
		}
		if time.Text == "" {
			time.At = s.At(next.Number, column)
		}
		time.Text = strings.TrimSpace(time.Text + " " + next.TextAt(column))
		if _, err := dates.Parse(time.Text, order); errors.Is(err, dates.ErrAmbiguous) {
			s.FailDateOrder(next, column)
		}
	}
	return time
}
