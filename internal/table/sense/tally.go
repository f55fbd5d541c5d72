package sense

import (
	"slices"
	"strings"

	"github.com/mmsrun/mmsrun/internal/table/headed"
)

// Tally is what a column of numbers counts in an order list, a demand or a supply.
type Tally int

// The tallies. Each but the first has a header that speaks of pieces.
const (
	NoTally Tally = iota
	// Ordered is all that the row is for, and Stock all that there is of a part.
	Ordered
	Stock
	// Remaining is what is left of that, and Done and Reserved what comes off it.
	Remaining
	Done
	Reserved
	OtherTally
)

const (
	countWords = quantityWords + " ~bedarf units pieces pcs stuck stk ks pocet mnozstvo kusu sztuk szt ~個数 台数 수량"
	// aboutCounts are the words round a count that change nothing.
	aboutCounts = " order line item total of number no unit piece uom base in de a da ta to be the already so far date still yet net " +
		"en job work wo mo po production prod product lines lineitem gmein meins sum kg g l ml m"
	orderedWords = "ordered planned plan target required req ord released requested build produce manufacture make lot batch gross firm sales scheduled daily weekly due start starting " +
		"purchase purchased ship delivery expected incoming inbound supply asn gamng gsmng plnmg produire commande pedido fabriquer commandee prevue lancee planificada pedida solicitada " +
		"fabricar producir q produrre ordinata ta richiesta besteld gepland geplante bestellt bestellte"
	remainingWords = "open remaining remain outstanding balance bal rest left unbuilt undelivered unshipped unreceived pending available avail " +
		"offen offene ~restm ~offenem verfugbar restant restante reste reliquat pendiente disponible residua residuo disponibile openstaand zbyva pozostalo"
	doneWords = "built completed complete compl comp produced delivered deliv shipped finished manufactured made done stocked received rcvd recvd fulfilled good yield reported " +
		"~geliefert ~gutmenge ~istmenge ~gefertigt ~produziert ~ruckgemeld ~fertiggestellt ~fertiggemeld ~erhalten wemng igmng livree livre recue produite realisee fabriquee " +
		"entregada entregado producida producido fabricada fabricado recibida recibido consegnata prodotta ricevuta geleverd ontvangen vyrobeno dodano prijato wykonano ~完工数量 ~完成数量 ~完了数"
	reservedWords = "reserved allocated alloc committed ~reserviert reservee reserve reservada reservado impegnata impegnato gereserveerd rezervovano"
	stockWords    = "stock hand onhand oh qoh soh inventory inventoried unrestricted bestand lagerbestand ~gesamtbestand ~freiverwendbar labst existencias giacenza voorraad zasoba ~库存 ~在庫"
)

// TallyOf judges a header. Only one whose every word is known gets a tally that is worked with.
func TallyOf(t headed.Terms) Tally {
	is := func(words, others string) bool {
		return t.Any(words) && t.Only(words+" "+countWords+aboutCounts+" "+others)
	}
	toCome := t.Any("to still yet noch") && !t.Any("date") && !slices.Equal(t[len(t)-1:], headed.Terms{"to"})
	switch whole := (headed.Terms{strings.Join(t, "")}); {
	case IsMoney(t) || t.Any("value wert weight days hours lefthand") || len(t) == 0 || t[len(t)-1:].Any(numberingWords):
		return NoTally
	case t.Any("balance bal left rest yield good reported comp") && !t.Any(countWords+" "+stockWords):
	case is(remainingWords, "build produce deliver ship receive due physical "+stockWords), toCome && is("deliver ship receive go delivered received shipped", ""),
		whole.Any("reportremainderasfinished ~openq ~remainingq ~outstandingq ~availableq ~nochzuliefern"):
		return Remaining
	case toCome && is("built produced manufactured made", ""):
		return Ordered
	case is(doneWords, "as goods q"), whole.Any("wemenge grqty grquantity ~completedq ~quantitycompleted ~qtycompleted ~receivedq ~producedq ~deliveredq"):
		return Done
	case is(reservedWords, "physical stock"), whole.Any("~reservedq"):
		return Reserved
	case is(stockWords, "on use current physical level actual closing opening"), whole.Any("~onhandq ~freiverwendbar"):
		return Stock
	case len(t) == 1 && t.Any("~menge") && !t.Any("menge ~auftrag ~gesamt ~soll ~plan ~bestell ~fertigung ~produktion ~bedarf ~liefermenge"):
	case t.Only(countWords+aboutCounts+" "+orderedWords) && (t.Any(countWords+" gamng gsmng plnmg ordered bestellt") || t.Any("produce build make manufacture") && t.Any("to total")):
		return Ordered
	}
	if t.Any(countWords + " " + doneWords + " " + remainingWords + " " + reservedWords + " scrapped confirmed cancelled canceled rejected picked actual ist count progress blocked restricted quarantine insp inspection transit returns gesperrt ~qualitatspr " + packWords) {
		return OtherTally
	}
	return NoTally
}

const packWords = "pallet box boxes carton container crate pack case"

// Rescaled says why the numbers under a header may be no pieces as they stand, or gives "".
func Rescaled(header string) string {
	switch t := headed.TermsOf(header); {
	case t.Any("cumulative cum cumulated running ytd ~kumul ~fortschritt"):
		return "a running total"
	case t.Any("000 thousand tsd million") || len(t) > 1 && t.Any("k") || t.Only("kunits kpcs"):
		return "in thousands"
	case strings.Contains(header, "%") || t.Any("percent pct share"):
		return "a share"
	case t.Any(packWords) && t.Only(packWords+" "+countWords+aboutCounts+" "+orderedWords):
		return "a number of packs"
	}
	return ""
}

// IsDemand is true of a header for the units of a demand table, where a volume or a plan cannot be an attribute.
func IsDemand(t headed.Terms) bool {
	const words = "demand forecast volume units plan planned sales"
	return TallyOf(t) == Ordered || t.Any(words) && t.Only(words+" "+quantityWords+" total net daily weekly production build to 000 s k thousand")
}

// IsFeature is true of a header that speaks of how a unit is built, such as its doors.
func IsFeature(t headed.Terms) bool {
	return t.Any("door seat axle wheel wheelbase gear cylinder speed power kw hp ps engine motor cc capacity load payload trim variant option roof sunroof cab body drive paint colour color cargo hill nav radio")
}

// IsTrait is true of what an order or a product is like, or is known by: a feature, its priority or its number.
func IsTrait(t headed.Terms) bool {
	const traits = "priority prio rank ranking urgency grade level rating score tier zone region route lane zip postcode sequence seq slot position pos row index line " +
		"year jahr month week day shift hour hrs minute min second sec time cycle takt duration late lateness age due date value amount total rate revenue profit controller"
	return IsFact(t) || IsFeature(t) || IsEdition(t) || IsPlace(t) || t.Any(traits) || len(t) > 0 && t[len(t)-1:].Any(numberingWords) || SideOf(t) != NoSide
}
