package headed

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/mmsrun/mmsrun/internal/table/fault"
	"github.com/mmsrun/mmsrun/internal/table/grid"
)

// Unit is what a plain number in a column of times stands for. The zero Unit is unknown.
type Unit struct {
	Seconds float64
	// Rate says that the number counts pieces in so many seconds, as in pcs/h.
	Rate bool
}

// Known is false of the zero Unit.
func (u Unit) Known() bool { return u.Seconds > 0 }

// SecondsPer returns the size of a unit of time, or 0 if it is none.
func SecondsPer(unit string) float64 {
	switch strings.TrimPrefix(strings.ToLower(strings.Trim(unit, ". ")), "in ") {
	case "ms", "msec", "milliseconds":
		return 0.001
	case "tmu":
		return 0.036
	case "dmh":
		return 0.36
	case "cmin", "centiminute", "centiminutes":
		return 0.6
	case "s", "sec", "secs", "second", "seconds", "sek", "sekunde", "sekunden", "seg", "segundos", "secondes", "secondi":
		return 1
	case "min", "mins", "mn", "smv", "sam", "minute", "minutes", "minuten", "minutos", "minuti":
		return 60
	case "h", "hr", "hrs", "hur", "hour", "hours", "stunde", "stunden", "heure", "heures", "hora", "horas", "ore", "uur", "godz", "hod":
		return 3600
	}
	return 0
}

const pieceWords = "ea each pc pcs pce piece st stk stck stuck stueck unit un und u no nos nr part item pz pza ud uds ks szt stuks stuk db kpl adet unite unidad unidade pezzi pezzo c62 h87 шт 个 個 件 台"

// IsPiece is true of the units of measure that count pieces.
func IsPiece(unit string) bool {
	name, _ := CutRemark(unit) // as in "Unit(s)"
	return Terms{strings.Join(TermsOf(name), "")}.Any(pieceWords + " units pieces parts items unites unidades")
}

var perMany = regexp.MustCompile(`(?i)(?:/|(?:^|[^\pL])(?:per|pro|je|for|par|por))[ _]*(10*[,. ]000|10+|dozen|hundred|thousand)(?:\D|$)|(?:^|[^\pL])(?:per|pro|je)[ _]*(\d+)(?:[^\d.,]|$)`)

// PerMany finds the 100 in "Qty per 100" or "min/100 pcs". It gives 1 if there is none.
func PerMany(text string) float64 {
	if found := perMany.FindStringSubmatch(text); found != nil {
		count, _ := ParseDigits(strings.NewReplacer(",", "", ".", "", " ", "").Replace(found[1] + found[2]))
		return max(count, 1, map[string]float64{"dozen": 12, "hundred": 100, "thousand": 1000}[strings.ToLower(found[1])])
	}
	return 1
}

// ParseUnit reads "min", "min/piece", "min per 100 pcs" or "pcs/h".
func ParseUnit(text string) Unit {
	if len(text) > longestJudged {
		return Unit{}
	}
	if strings.EqualFold(text, "uph") || strings.EqualFold(text, "jph") || strings.EqualFold(text, "pph") { // units, jobs or pieces per hour
		return Unit{3600, true}
	}
	over, under, _ := strings.Cut(strings.NewReplacer(" per ", "/", " pro ", "/").Replace(strings.ToLower(text)), "/")
	if seconds := SecondsPer(under); seconds > 0 && IsPiece(over) {
		return Unit{seconds, true}
	}
	return Unit{Seconds: SecondsPer(over) / PerMany(text)}
}

// IsTimeUnit is true of a cell that holds a unit of time.
func IsTimeUnit(c grid.Cell) bool { return ParseUnit(c.Text).Known() }

var runTogether = regexp.MustCompile(`^(?:run|std|standard|labou?r|machine|work|cycle|process|op|oper|unit|man)(?:time)?(hours|hrs?|minutes|mins?|seconds|secs?)$`)

// UnitAmong finds the unit in a phrase such as "times in min" or "ActualResourceHrs". A single
// letter must end it, and "min" at its start means the least.
func UnitAmong(phrase string) Unit {
	if unit := ParseUnit(strings.ReplaceAll(phrase, "_", " ")); unit.Known() {
		return unit
	}
	terms := TermsOf(phrase)
	for i, term := range terms {
		if found := runTogether.FindStringSubmatch(term); found != nil {
			term = found[1]
		} else if term == "std" && i > 0 && terms[i-1] == "in" {
			term = "hours"
		} else if term != "times" {
			term = strings.TrimPrefix(term, "time")
		}
		if seconds := SecondsPer(term); seconds > 0 && (len(term) > 1 || i == len(terms)-1) && (term != "min" || i > 0) && term != "second" {
			isRate := i > 0 && terms[i-1] == "per" || strings.Contains(strings.ToLower(phrase), "/"+term) && terms[:i].Any(pieceWords)
			return Unit{seconds / PerMany(phrase), isRate}
		}
	}
	return Unit{}
}

// UnitOfHeader finds the unit in "Time (min)", "time_min" or "Minutes".
func (r *Reader) UnitOfHeader(column int) Unit {
	header := r.Heading(column)
	name, remark := CutRemark(header)
	switch {
	case r.Src.Headerless:
	case strings.HasSuffix(strings.ToLower(remark), "h:mm"):
		r.Src.Clock = cmp.Or(r.Src.Clock, "h:mm")
	case strings.Contains(remark, ":"):
	case IsChildTable(remark):
		return UnitAmong(name)
	case remark == "":
		return UnitAmong(header)
	default:
		unit := cmp.Or(UnitAmong(remark), UnitAmong(name))
		if PerMany(remark) == 1 && unit.Known() && !UnitAmong(name).Known() {
			unit.Seconds /= PerMany(name)
		}
		return unit
	}
	return Unit{}
}

// UnitOfRow reads a column of units, which may be -1.
func (r *Reader) UnitOfRow(next *grid.Row, column int) Unit {
	if next.TextAt(column) == "" {
		return Unit{}
	}
	unit := unitOfCell(next.TextAt(column))
	if !unit.Known() {
		r.FailUnit(r.At(next.Number, column), next.TextAt(column))
	}
	return unit
}

// unitOfCell takes Std. for the German hour, since a cell cannot mean "standard" as a header may.
func unitOfCell(text string) Unit {
	if strings.EqualFold(strings.TrimSuffix(text, "."), "std") {
		return Unit{Seconds: 3600}
	}
	return ParseUnit(text)
}

// FailUnit stops at a unit that is none that we know, unless a setting takes its place.
func (r *Reader) FailUnit(at fault.Position, text string) {
	r.AskUnit(at, fault.Quote(text)+" is not s, min or h. Write one of those, or say what all the times are in.")
}

// AskUnit stops for want of the setting time_unit, unless it is there.
func (r *Reader) AskUnit(at fault.Position, doubt string) {
	if r.Src.TimeUnit == "" {
		r.Ask(at, doubt, Set("time_unit", "seconds", ""), Set("time_unit", "minutes", ""), Set("time_unit", "hours", ""))
	}
}

// UnitOfTitle finds "Times in minutes" above the header, in the header of a column that is no time, or in the table's name.
func (r *Reader) UnitOfTitle(column int) Unit {
	names := []grid.Cell{{Text: r.Heading(column)}, {Text: r.Grid.At.Sheet}, {Text: r.Src.Title()}}
	for _, above := range append(slices.Clone(r.title), &grid.Row{Number: r.HeaderRow, Cells: names}) {
		for _, c := range above.Cells {
			terms := TermsOf(c.Text)
			_, remark := CutRemark(c.Text)
			isLetter := len(terms) > 1 && len(terms[len(terms)-1]) == 1 && terms[len(terms)-2] != "in" // as in "hall H"
			if unit := UnitAmong(c.Text); unit.Known() && !unit.Rate && (terms.Any("in en time ~zeit temps unit routing") && !isLetter || ParseUnit(remark).Known()) && !r.Src.Headerless {
				r.Note("plain numbers are in the unit that %s states", fault.Quote(c.Text))
				return unit
			}
		}
	}
	return Unit{}
}

// unit returns what a plain number is in: as set, as the table states, or else as its title or its layout says.
func (r *Reader) unit(at fault.Position, text string, stated Unit) Unit {
	if r.Src.TimeUnit == "" {
		if stated = cmp.Or(stated, r.DefaultUnit); !stated.Known() {
			r.AskUnit(at, fmt.Sprintf("Nothing says what unit the time %s is in.", fault.Quote(text)))
		}
		return stated
	}
	set := Unit{Seconds: SecondsPer(r.Src.TimeUnit)}
	if stated.Known() && stated != set && !r.Failed() {
		r.Fail(at, "The table gives this time another unit than time_unit = %q. Remove the setting if the table is right. If not, correct the table's unit, or leave its column out with ignore.", r.Src.TimeUnit)
	}
	return set
}
