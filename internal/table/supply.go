package table

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/mmsrun/mmsrun/internal/base/dates"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/table/condition"
	"github.com/mmsrun/mmsrun/internal/table/fault"
	"github.com/mmsrun/mmsrun/internal/table/grid"
	"github.com/mmsrun/mmsrun/internal/table/headed"
	"github.com/mmsrun/mmsrun/internal/table/measure"
	"github.com/mmsrun/mmsrun/internal/table/sense"
)

// Supply is a table of stock and deliveries.
type Supply struct {
	Deliveries []Delivery
	// DateOrder is that of the times.
	DateOrder dates.Order
	// MayOmitZeros says that it has only stock and no row of 0, and that no filter chooses among its parts.
	MayOmitZeros bool
}

// Delivery is a row of a [Supply].
type Delivery struct {
	Part headed.Name
	// Quantity is what is left for the line. A row that is left out gives 0, so that its part can still run short.
	Quantity float64
	Unit     measure.Stated
	// Time has no text for opening stock. Only the line's clock can say what it means.
	Time headed.Name
	// Expires has no text for pieces that keep.
	Expires headed.Name
}

type supplyReader struct {
	*tally
	// These are columns, or -1. A time may be split over date and time, and purchase has the numbers of orders.
	part, unit, date, time, expires, purchase int
	// identity has the columns that tell one delivery from another.
	identity []int
	// listsAll says that the filters choose among each part's rows, and not among the parts.
	listsAll bool
	// isOrdered says that the quantity is headed as one that is on order.
	isOrdered bool
	// hasZero says that some row was written with no pieces.
	hasZero bool
	order   dates.Order
	// These cache what each unit of measure and each status means.
	toCome map[string]bool
	units  map[string]measure.Unit
}

func readSupply(r *headed.Reader) *Supply {
	s := &supplyReader{part: r.Column("part"), unit: r.Column(unitRole), date: r.Column(dateRole), time: r.Column("time"), expires: r.Column(expiresRole), purchase: -1, units: map[string]measure.Unit{}, toCome: map[string]bool{}}
	s.findColumns(r)
	r.Src.MayBeEmpty = s.listsPurchases() // a stock list with no rows is a failed export, and would let no part run short
	s.order = r.DateOrder(s.date, s.time, s.expires)
	supply, firsts, sums := &Supply{DateOrder: s.order}, map[string]int{}, map[string]partSum{}
	for next, kept := range r.AllRows() {
		name := headed.Name{Text: strings.Clone(next.TextAt(s.part)), At: r.At(next.Number, s.part)}
		switch {
		case !kept && name.Text != "" && (s.listsAll || r.IsChosen(next)):
			supply.Deliveries = append(supply.Deliveries, Delivery{Part: name})
		case kept && !r.SkipsTotalRow(next, s.labelIn(next)) && r.Name(next, s.part, "part") != "" && !s.skipsRepeat(next, firsts):
			d := s.delivery(next, name)
			supply.Deliveries = append(supply.Deliveries, d)
			sums[name.Text] = sums[name.Text].with(d.Quantity, next)
		}
	}
	for _, d := range supply.Deliveries {
		if sum := sums[d.Part.Text]; sum.row == d.Part.At.Row && sum.rows > 2 && sum.filled < sum.othersFilled && 2*sum.pieces == sum.all && r.Src.Totals != "keep" {
			r.Ask(d.Part.At, "This row has the sum of the part's other rows, and fewer cells than they have. Delete it if it is their total.", headed.Set("totals", "keep", "if it is further pieces"))
		}
	}
	isToCome := func(d Delivery) bool { return d.Time.Text != "" }
	supply.MayOmitZeros = s.listsAll && !s.hasZero && !r.Src.MayBeEmpty && !slices.ContainsFunc(supply.Deliveries, isToCome)
	return supply
}

// partSum adds up a part's rows, and keeps the one with the fewest cells, which may be their total.
type partSum struct {
	all, pieces                     float64
	rows, row, filled, othersFilled int
}

func (sum partSum) with(pieces float64, next *grid.Row) partSum {
	filled := next.Filled()
	if sum.rows == 0 || filled < sum.filled {
		sum.pieces, sum.row, sum.filled, filled = pieces, next.Number, filled, cmp.Or(sum.filled, math.MaxInt)
	}
	sum.all, sum.rows, sum.othersFilled = sum.all+pieces, sum.rows+1, min(cmp.Or(sum.othersFilled, filled), filled)
	return sum
}

// labelIn returns the column in which a row says Total, or else that of the part.
func (s *supplyReader) labelIn(next *grid.Row) int {
	for _, column := range s.identity {
		if headed.IsTotal(next.TextAt(column)) {
			return column
		}
	}
	return s.part
}

// unitOf returns the unit of a row's number in a column: its own, or else that of the column of units, which may be -1.
func (s *supplyReader) unitOf(next *grid.Row, column, units int) measure.Stated {
	_, text, at := measure.OfQuantity(next, column, units)
	key := cmp.Or(text, "\x00"+s.Heading(column))
	if _, known := s.units[key]; !known {
		s.units[key] = measure.Parse(cmp.Or(text, measure.OfHeader(s.Heading(column))))
	}
	return measure.Stated{Unit: s.units[key], At: s.At(next.Number, at)}
}

func (s *supplyReader) delivery(next *grid.Row, part headed.Name) Delivery {
	d := Delivery{Part: part, Quantity: s.net(next, s.pieces), Unit: s.unitOf(next, s.read(), s.unit)}
	if d.Quantity == 0 {
		if headed.LooseNumber(next.At(s.total)) > 0 {
			s.LeaveOut(next.Number, "all received or reserved")
		} else {
			s.hasZero = true
		}
		return d
	}
	if d.Time, d.Expires = timeIn(s.Reader, next, s.order, s.date, s.time), timeIn(s.Reader, next, s.order, s.expires); d.Time.Text == "" {
		s.checkIsHere(next)
	}
	return d
}

// checkIsHere stops at a row without a time that has a purchase's number, status or quantity, and so is no stock.
func (s *supplyReader) checkIsHere(next *grid.Row) {
	const meaning = "if such pieces are in stock"
	var choices []fault.Choice
	switch status := slices.IndexFunc(s.statuses, func(column int) bool { return s.isToCome(next.TextAt(column)) }); {
	case !headed.IsNull(next.TextAt(s.purchase)):
		choices = append(choices, s.Ignoring(s.purchase, meaning))
	case status >= 0:
		choices = append(choices, s.Filtering(s.statuses[status], "not in", []string{next.TextAt(s.statuses[status])}, "to leave such rows out"), s.Ignoring(s.statuses[status], "if every row is in stock"))
	case s.isOrdered:
		choices = append(choices, s.Naming(s.read(), countRole, meaning))
	default:
		return
	}
	if column := max(s.date, s.time); column >= 0 {
		choices = append(choices, s.Filtering(column, "not in", []string{next.TextAt(column)}, "to leave the rows without a date out"))
	}
	s.Ask(s.At(next.Number, max(s.date, s.time)), "This row is a purchase, but nothing says when it arrives. Export it with its delivery date.", choices...)
}

func (s *supplyReader) isToCome(status string) bool {
	if _, known := s.toCome[status]; !known {
		s.toCome[status] = sense.IsToCome(status)
	}
	return s.toCome[status]
}

// pieces reads a number in the unit of the row's quantity.
func (s *supplyReader) pieces(next *grid.Row, column int) float64 {
	c, at := next.At(column), s.At(next.Number, column)
	if c.Text, _ = measure.Cut(c.Text); headed.LooseNumber(c) < 0 {
		s.Ask(at, fault.Quote(c.Text)+" is negative. Either the bookings are behind, or the table lists stock movements. Export the stock, and not its movements.",
			headed.Set("when", condition.Name(s.Label(column))+" >= 0", "to count such rows as none"))
		return 0
	} else if column == s.read() {
		return s.Count(at, c)
	}
	factor, err := s.unitOf(next, s.read(), s.unit).From(s.unitOf(next, column, -1).Unit)
	if err != nil {
		s.Fail(at, "The part %v.", err)
	}
	return factor * s.Count(at, c)
}

// skipsRepeat deals with a row that is the same as an earlier one, but for what only describes it.
func (s *supplyReader) skipsRepeat(next *grid.Row, firsts map[string]int) bool {
	key := strings.Join(lists.Map(s.identity, next.TextAt), "\x00")
	first, twice := firsts[key]
	switch {
	case !twice:
		firsts[key] = next.Number
	case s.Src.Repeats == "once":
		s.LeaveOut(next.Number, "a repeat")
		return true
	case s.Src.Repeats == "" && strings.Trim(next.TextAt(s.read()), "0.,") != "":
		s.Ask(s.At(next.Number, -1), fmt.Sprintf("This row has the same pieces as %s.", s.At(first, -1).Place()),
			headed.Set("repeats", "once", "if it is only listed twice"), headed.Set("repeats", "add", "if they are further pieces"))
	}
	return false
}

// timeIn joins a row's cells in some columns, of which any may be -1.
func timeIn(r *headed.Reader, next *grid.Row, order dates.Order, columns ...int) (time headed.Name) {
	for _, column := range columns {
		if !r.CheckValue(r.At(next.Number, column), next.At(column)) || headed.IsNull(next.TextAt(column)) {
			continue
		}
		if time.Text == "" {
			time.At = r.At(next.Number, column)
		}
		time.Text = strings.TrimSpace(time.Text + " " + next.TextAt(column))
		if _, err := dates.Parse(time.Text, order); errors.Is(err, dates.ErrAmbiguous) {
			r.FailDateOrder(next, column)
		}
	}
	return time
}
