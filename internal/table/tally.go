package table

import (
	"slices"
	"strings"

	"github.com/mmsrun/mmsrun/internal/base/decimal"
	"github.com/mmsrun/mmsrun/internal/table/fault"
	"github.com/mmsrun/mmsrun/internal/table/grid"
	"github.com/mmsrun/mmsrun/internal/table/headed"
	"github.com/mmsrun/mmsrun/internal/table/measure"
	"github.com/mmsrun/mmsrun/internal/table/sense"
)

// tally works out how many units or pieces a row stands for: what is open, or else all less what is done or reserved.
type tally struct {
	*headed.Reader
	// total and open are columns, or -1. less has those that come off whichever is read.
	total, open int
	less        []int
	// statuses has the columns that give a row's status.
	statuses []int
}

// findTally claims a quantity of some sorts, unless total is its column already, and the columns that make less of it.
func findTally(r *headed.Reader, spare []*headed.Profile, total int, sorts ...sense.Tally) *tally {
	t := &tally{Reader: r, total: total, open: -1}
	if total < 0 {
		t.total = t.find(spare, countRole, sorts...)
	}
	if blank := headed.Only(spare, func(p *headed.Profile) bool {
		return len(p.Values) == 0 && !r.Taken[p.Column] && uint(quantityRole().Tier(headed.Key(r.Heading(p.Column)))) < headed.VagueTier
	}); t.total < 0 && len(blank) == 1 && r.Kind.Name == "orders" { // as a failed join leaves it
		t.total = blank[0].Column
		r.Claim(t.total, countRole)
	}
	isFree := func(terms headed.Terms) bool { return terms.Any("avail ~available verfugbar disponible disponibile") }
	isStock, isSupply := t.totalIs(sense.Stock), r.Kind.Name == "supply"
	// What is open beside a stock is on order, and what is available beside an order is stock.
	t.open = t.find(headed.Only(spare, func(p *headed.Profile) bool { return isFree(p.Terms) && isSupply || !isFree(p.Terms) && !isStock }), openRole, sense.Remaining)
	if t.open >= 0 && t.total >= 0 && !r.IsNamed(openRole) && !r.AreAlike(t.open, t.total) {
		if fits := t.liesWithin(t.open, t.total, 1); r.IsNamed(countRole) || !fits {
			r.AskAbout(r.Study(t.open)[0], "may be what is left of the quantity.", r.Naming(t.open, openRole, "if it is").LikelyIf(fits), r.Ignoring(t.open, "if all of the quantity counts"))
		}
	}
	isNet := t.isNet()
	if done := t.find(spare, t.doneRole(), sense.Done); done >= 0 && !isNet && (!isStock || r.IsNamed(receivedRole)) {
		t.less = append(t.less, done)
	}
	if isSupply {
		if reserved := t.find(spare, reservedRole, sense.Reserved); reserved >= 0 && !isFree(headed.TermsOf(r.Heading(t.read()))) {
			t.less = append(t.less, reserved)
		}
	}
	return t
}

func (t *tally) totalIs(sort sense.Tally) bool {
	return t.total >= 0 && sense.TallyOf(headed.TermsOf(t.Heading(t.total))) == sort
}

// isStock reports whether the quantity's header says that the pieces are here.
func (t *tally) isStock() bool {
	return t.totalIs(sense.Stock) || headed.TermsOf(t.Heading(t.read())).Any("available avail "+actualStock)
}

// listsPurchases reports whether a supply has the columns of pieces that are to come.
func (t *tally) listsPurchases() bool {
	return !t.isStock() && headed.AnyHeader(t.Header, func(terms headed.Terms) bool {
		return sense.IsPurchase(terms) || terms.Any("order ordered") || sense.MomentOf(terms) == sense.Arrival
	})
}

// liesWithin reports whether no row's number in one column is more than so many times that in another.
func (t *tally) liesWithin(part, whole int, times float64) bool {
	return !t.SomeRow(func(next *grid.Row) bool {
		return headed.LooseNumber(next.At(part)) > times*headed.LooseNumber(next.At(whole))
	})
}

func (t *tally) doneRole() string {
	if t.Kind.Name == "supply" {
		return receivedRole
	}
	return builtRole
}

// read returns the column that counts, or -1.
func (t *tally) read() int {
	if t.open >= 0 {
		return t.open
	}
	return t.total
}

// isNet reports whether the table says how much of a row is left.
func (t *tally) isNet() bool { return t.open >= 0 || t.less != nil || t.totalIs(sense.Remaining) }

// find claims the column of a role: the one that is named, or else the one whose header has that tally.
func (t *tally) find(spare []*headed.Profile, role string, wanted ...sense.Tally) int {
	if t.IsNamed(role) {
		return t.Column(role)
	}
	found := headed.Only(spare, func(p *headed.Profile) bool {
		mayBeFlag := p.All(isBit) && !sense.IsQuantity(p.Terms) && headed.Key(t.Heading(p.Column)) != role && t.Kind.Name == "orders" && role != countRole
		isNeeded := role == countRole && t.Kind.Name == "supply" && len(p.Values) == 0                                           // so that each blank is told of
		isSpoiled := p.Some(headed.LooksNumeric) && !p.Some(headed.IsDate) && !p.All(sense.IsPackedDate) && !p.All(sense.IsFlag) // and so is each word among numbers
		return !t.Taken[p.Column] && (holdsCounts(p) || isSpoiled || isNeeded && headed.Key(t.Heading(p.Column)) == role) && slices.Contains(wanted, sense.TallyOf(p.Terms)) && !mayBeFlag && (role == countRole || !t.isOtherThanPieces(p))
	})
	if len(found) == 0 {
		return -1
	}
	if stock := headed.Only(found, func(p *headed.Profile) bool { return sense.TallyOf(p.Terms) == sense.Stock }); len(stock) > 0 {
		found = headed.Only(found, func(p *headed.Profile) bool { return slices.Contains(stock, p) || !isPlanned(p.Terms) })
	}
	if here := headed.Only(found, func(p *headed.Profile) bool { return p.Terms.Any("physical") }); len(here) > 0 {
		found = here
	}
	for _, other := range found[1:] {
		if !t.AreAlike(found[0].Column, other.Column) {
			t.FailTwins(role, headed.ColumnsOf(found))
		}
		t.Pass(other.Column, headed.Descriptive)
	}
	t.Claim(found[0].Column, role)
	return found[0].Column
}

// isPlanned is true of the figures of a stock list that are no pieces in the store.
func isPlanned(t headed.Terms) bool {
	return t.Any("order ordered ordinato incoming projected forecast forecasted planned requested demand")
}

// isOtherThanPieces is true of a column in per cent or in money.
func (t *tally) isOtherThanPieces(p *headed.Profile) bool {
	return strings.ContainsAny(t.Heading(p.Column), "%$€£¥") || p.Some(func(c grid.Cell) bool { return c.Unit == "%" || strings.HasSuffix(c.Text, "%") })
}

// holdsCounts is true too in a table with no rows, which only its headers can tell about.
func holdsCounts(p *headed.Profile) bool { return p.Rows == 0 || len(p.Values) > 0 && !sense.IsText(p) }

func isBit(c grid.Cell) bool { return headed.LooksNumeric(c) && sense.IsFlag(c) }

// checkScale stops at a quantity whose header says that it is no number of pieces.
func (t *tally) checkScale(column int) {
	header := t.Heading(column)
	if how := sense.Rescaled(header); how != "" && t.Renamed[column] == "" && !t.IsNamed(countRole) {
		t.AskAbout(t.Glance(column)[0], "may be "+how+". Export it in pieces if it is.", t.Naming(column, countRole, "if it is right as it stands"))
	}
}

// askAbout stops at a further column of numbers, which may come off the quantity or take its place.
func (t *tally) askAbout(p *headed.Profile, harmless fault.Choice) {
	choices := []fault.Choice{t.Naming(p.Column, t.doneRole(), "if so many are "+t.doneRole()+" already"), t.Naming(p.Column, openRole, "if so many are left")}
	if t.Kind.Name == "supply" {
		choices = append(choices, t.Naming(p.Column, reservedRole, "if so many may not be used"))
	}
	t.AskAbout(p, "has numbers beside the quantity, and may change it.", append(choices, harmless)...)
}

// net works out a row's number, with a function that reads one cell. Without a quantity, a row is one unit.
func (t *tally) net(next *grid.Row, read func(*grid.Row, int) float64) float64 {
	count := 1.0
	if column := t.read(); column >= 0 && !isBlank(next.At(column)) {
		count = read(next, column)
	} else if column >= 0 {
		count = t.blank(next, column)
	}
	for _, column := range t.less {
		if !isBlank(next.At(column)) {
			count -= read(next, column)
		}
	}
	return max(0, decimal.Round(count))
}

// isBlank is false of the dash that accounts show for 0.
func isBlank(c grid.Cell) bool {
	return grid.Blank(c) || headed.IsNull(c.Text) && !headed.IsNothing(c.Text)
}

func (t *tally) blank(next *grid.Row, column int) float64 {
	count, set := headed.ParseDigits(t.Src.Blank)
	if !set {
		t.Ask(t.At(next.Number, column), "The quantity is blank. Fill it in, or say what a blank means.",
			headed.Set("blank_quantity", "0", "for none"), headed.Set("blank_quantity", "1", "for one"))
	}
	return count
}

// checkPieces stops at a column of units of measure by which a quantity is no number of units to build.
func (t *tally) checkPieces(spare []*headed.Profile) {
	for _, p := range headed.Only(spare, isUnitColumn) {
		if !t.Taken[p.Column] && t.SomeRow(func(next *grid.Row) bool {
			unit := next.At(p.Column)
			return !headed.IsNull(unit.Text) && !headed.IsPiece(unit.Text) && !headed.Among("set sets kit vehicle veh car fzg")(unit)
		}) {
			t.AskAbout(p, "says that some quantities are not in pieces. Export them in pieces.", t.Ignoring(p.Column, "if each is a number of units as it stands"))
		}
	}
}

func isUnitColumn(p *headed.Profile) bool {
	const units = "uom um un unit me meins gmein vrkme bstme ~einheit unite unidad unita udm bun oun eenheid jednostka jednotka mj 单位 単位"
	return sense.IsText(p) && (p.Terms.Any(units) && p.Terms.Only(units+" of measure measurement meas code symbol base order sales stock stocking purchase primary product item line lines qty quantity de mesure medida di misura") ||
		p.Terms.Any("uom") || len(p.Terms) == 2 && p.Terms.Only("u m") || (sense.IsUnit(p.Terms) || p.Terms.Any("measure")) && p.Most(measure.Is))
}
