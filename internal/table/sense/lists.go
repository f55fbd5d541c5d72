package sense

import (
	"regexp"
	"slices"

	"github.com/mmsrun/mmsrun/internal/base/dates"
	"github.com/mmsrun/mmsrun/internal/table/headed"
)

// IsPeriod is true of a header such as Date, Week or forecast_week_start, but not of "Week 12".
func IsPeriod(t headed.Terms) bool {
	const periods = "date day weekday week wk cw month shift period bucket datum tag woche kw schicht monat jour semaine fecha semana giorno"
	return t.Any(periods) && t.Only(periods+" "+numberingWords+" start starting ending end of calendar iso fiscal forecast demand plan planned planning production prod build schedule scheduled")
}

// periodHeaders has the names of days, of weeks and of months.
var periodHeaders = []*regexp.Regexp{
	regexp.MustCompile(`^((mon|tue|tues|wed|wednes|thu|thurs|fri|sat|satur|sun)(day)?|(day|shift)\d+|\d{6,8}|today|tomorrow)$`),
	regexp.MustCompile(`^(week|wk|w|kw|cw)\d+$`),
	regexp.MustCompile(`^((jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)(uary|ruary|ch|il|e|y|ust|t|tember|ober|ember)?\d*|(m[aä]rz?|mrz|mai|okt|dez|ene|abr|ago|dic|f[eé]vr?|avr)\d*|\d\d?月)$`),
}

// PeriodSize is 1 for a header such as Mon or a date, 2 for "Week 12", 3 for "Oct 26", and else 0.
func PeriodSize(header string) int {
	key := headed.Key(header)
	if dates.Is(header) {
		return 1
	} else if _, isNumber := headed.ParseDigits(header); isNumber {
		return 0
	}
	return 1 + slices.IndexFunc(periodHeaders, func(names *regexp.Regexp) bool { return names.MatchString(key) })
}

// NamesPeriod is true of a header that names a day, a week or a month.
func NamesPeriod(header string) bool { return PeriodSize(header) > 0 }

// IsOwnNumber is true of a first column such as No. or Reference, which is the order's if it is different in every row.
func IsOwnNumber(header string) bool {
	return headed.TermsOf(header).Only("no nr n number id reference of") || headed.Key(header) == "production"
}

// SkipMargin passes the running number or the star that a list on a screen starts with.
func SkipMargin(header []string, first int) int {
	if first+1 < len(header) && headed.TermsOf(header[first]).Only("sr sl priority") {
		return first + 1
	}
	return first
}

// OrderColumn knows headers such as "Prod. Order No." and WorkOrderID. It gives -1 unless there is just one.
func OrderColumn(header []string) int {
	const orders = "order ordre mo wo so fa ~auftrag document doc vbeln productionnbr productionno productionnumber"
	found := -1
	for column, text := range header {
		if t := headed.TermsOf(text); t.Any(orders) && !t.Any(quantityWords+" ~datum ~status ~termin ~art ~wert ~text ~position") &&
			t.Only(orders+" prod production manufacturing mfg work shop sales customer planned process de fabrication no nr nbr num number id code ref reference name") {
			if found >= 0 || ListsDrawings(header) {
				return -1
			}
			found = column
		}
	}
	return found
}

// IsPurchase is true of the header of a purchase order's or a shipment's number.
func IsPurchase(t headed.Terms) bool {
	const words = "po purchase purchasing asn shipment ebeln pedido bestellung ~bestellnummer ~bestellnr ~einkaufsbeleg ponum ponumber"
	return t.Any(words) && t.Only(words+" "+numberingWords+" order document doc reference")
}

// IsStore is true of a header that says where stock is.
func IsStore(t headed.Terms) bool {
	return t.Any("location loc locator warehouse whse wh whs store storage sloc lgort subinventory depot area zone ~lager magasin emplacement almacen ubicacion magazzino magazijn sklad magazyn 仓库 倉庫") && !IsMoney(t)
}

// DescribesPart is true of a header by which a supply's parts are chosen, and not some rows of each.
func DescribesPart(t headed.Terms) bool {
	return t.Any("category group family class commodity supplier vendor ~lieferant buyer planner critical abc procurement line description ~gruppe") ||
		SideOf(t) != NoSide && MomentOf(t) == UnknownMoment && !t.Any(statusWords)
}

const plantWords = "plant plnt site factory facility branch organization organisation org company werk werks standort usine planta centro stabilimento zavod zaklad 工厂 工場"

// IsPlant is true of a header that says whose stock it is.
func IsPlant(t headed.Terms) bool {
	return t.Any(plantWords) && !t.Any("supplier vendor purchasing")
}

// IsOwnPlant is true of a header that says where an order is built. A Ship-to Site or Factory Options do not.
func IsOwnPlant(t headed.Terms) bool {
	const compounds = " ~produktionswerk ~planungswerk ~fertigungswerk ~lieferwerk ~auslieferungswerk ~buchungskreis bukrs pwerk dwerk"
	const filler = " production prod planning plng manufacturing mfg build assembly delivering inventory inv code cd name id no nr num number key"
	return t.Any(plantWords+compounds) && t.Only(plantWords+compounds+filler)
}

// Moment is what a column of dates stands for in a supply.
type Moment int

// The moments.
const (
	UnknownMoment Moment = iota
	// AnyMoment is a bare Date or Time.
	AnyMoment
	Arrival
	Expiry
	// Ordering is when pieces were ordered or sent, which says that they are not here.
	Ordering
	// Recording is when they were made, moved or counted.
	Recording
)

// MomentOf judges a header.
func MomentOf(t headed.Terms) Moment {
	const (
		when     = "date dt time datetime timestamp day datum zeit uhrzeit fecha hora heure data on at of de di"
		arrivals = "eta arrival arrive arriving delivery deliv due expected promised promise confirmed requested required need needed receipt dockdate docktime available " +
			"~liefertermin ~lieferdatum ~lieferzeitpunkt anlieferung ankunft termin eindt livraison entrega prevue prevista llegada consegna ~leverdatum dodani dostawy ~deliverydate ~receiptdate ~duedate"
	)
	switch {
	case t.Any("~expir bestbefore useby usebydate sled bbd dluo dlc mhd vfdat ~verfall ~haltbar ~ablauf peremption caducidad vencimiento scadenza validuntil validto") && !t.Any("delivery receipt arrival"):
		return Expiry
	case t.Any("actual ist") && t.Any(arrivals):
		return Recording
	case t.Any(arrivals) && t.Only(arrivals+" "+when+" planned scheduled estimated est by from item po supplier vendor current dock") || t.Any("dock") && len(t) > 1 && t.Only("dock "+when):
		return Arrival
	case t.Only(when):
		return AnyMoment
	case t.Any("order ordered po purchase document doc ship shipped shipping dispatch etd ~bestell ~beleg commande pedido ordine ~orderdate"):
		return Ordering
	case IsStamp(t) || t.Any("last count counted stocktake snapshot asof asofdate stichtag posting movement manufacture manufactured manufacturing mfg production received gr letzte ~inventur ~herstell"):
		return Recording
	}
	return UnknownMoment
}

// SuggestsSum is true of a label that is no sure sign of a total, but speaks for one where the numbers do.
func SuggestsSum(label string) bool {
	return headed.TermsOf(label).Any("sum σ total tot ttl all overall together combined result units alle insgesamt ergebnis summe tous todos tutti celkem razem")
}
