// Package sense says what a column may mean, going by the words of its header and by its values.
// What follows from that is mostly for each kind of table to decide.
package sense

import (
	"slices"

	"github.com/mmsrun/mmsrun/internal/table/grid"
	"github.com/mmsrun/mmsrun/internal/table/headed"
)

// The vocabularies are as [headed.Terms.Any] takes them.
const (
	quantityWords = "quant qnty qte quantite cantidad cant quantita qta ~qta aantal anzahl liczba 用量 stuckzahl ~menge ~quantit ~qty quantidade qtd ilosc mnozstvi antal maara adet miktar количество ~数量"
	moneyWords    = "cost price ~preis ~kosten prix cout precio costo coste prezzo prijs cena preco currency curr ~wahrung eur usd gbp chf margin tax discount valuation 単価 单价 金額 金额"
	proseWords    = "description descr desc name text note comment remark ~bezeichnung ~beschreibung ~bemerkung kommentar ~kurztext designation libelle " +
		"descripcion descrizione benennung maktx title omschrijving descricao nazev nazwa opis ~名称 ~描述 instruction"
	numberingWords = "no nr num number nummer id code key ref"
	stampWords     = "created creation modified changed updated update edited entered approved exported printed timestamp stamp angelegt geandert erstellt guid uuid rowguid"
	unitWords      = "uom um un unit me meins ~einheit unite unidad unita udm cun bun eenheid jednostka 单位"
	factWords      = "supplier vendor manufacturer mfr mfg maker brand ~lieferant hersteller fournisseur proveedor fornitore mpn buyer planner owner author user by " +
		"category group ~gruppe family class commodity type kind ict weight ~gewicht mass kg length width height thickness diameter dimension size " +
		"color colour farbe finish footprint package packaging datasheet drawing image url link barcode ean gtin upc hs origin country company " +
		"warehouse storage bin ~lager leadtime lead delivery moq stock inventory onhand hand available safety reorder abc procurement source sourcing " +
		"buy structure spec specification phantom backflush rohs tolerance voltage department dept skill tool customer project " +
		"leverancier fornecedor dostawca contact email phone address incoterm tariff shelf rack critical operator tooling fixture " +
		"~werkstoff ~zeichnung ~disponent ~beschaffung wbz volume ~co2 matiere materiale ecn eco"
)

// IsMoney is true of a cost or a price.
func IsMoney(t headed.Terms) bool { return t.Any(moneyWords) }

// IsProse is true of a column for people to read.
func IsProse(t headed.Terms) bool { return t.Any(proseWords) }

// IsStamp is true of a column that says when or by whom a record was made.
func IsStamp(t headed.Terms) bool { return t.Any(stampWords) }

// IsUnit is true of a unit of measure.
func IsUnit(t headed.Terms) bool {
	return t.Any(unitWords) && !IsMoney(t) && !t.Any("per weight usage") && (!t.Any(quantityWords) || t[len(t)-1:].Any("unit uom ~einheit") && !t.Any("in"))
}

// IsFact is true of what is merely known about a part or a product, such as its supplier or weight.
func IsFact(t headed.Terms) bool {
	return IsMoney(t) || IsProse(t) || IsStamp(t) || t.Any(factWords) && !t.Any("alt alternative alternate substitute")
}

// IsPlace is true of a column that says where in a product or a routing a line belongs. Lines that
// differ in it add up.
func IsPlace(t headed.Terms) bool {
	const places = "line linenumber linenum lfd pos posnr posn position seq sequence find balloon callout sr sl sno operation oper op opac vornr ~vorgang operationnumber arbeitsgang ag vrg poste posicion posizione activity task step " +
		"station workstation workcenter workcentre center centre arbeitsplatz location side designator refdes reference des"
	if t.Any("seq bomseq sequence op opr") && t[len(t)-1:].Any("seq bomseq sequence op num no number") && !t.Any("alt alternate alternative substitute from to") { // whatever stands before it
		return true
	}
	return t.Any(places) && t[len(t)-1] != "component" && t.Only(places+" "+numberingWords+" "+proseWords+" ac next previous related item mtl opr material bom work routing component point of use assembly")
}

// IsNumbering is true of a header that may just count rows, such as No., ID or Item.
func IsNumbering(t headed.Terms) bool {
	return len(t) == 0 || t.Only(numberingWords+" item row index idx record line unnamed 0 s bom bill of materials external internal")
}

// IsLevel is true of the depth in a bill of materials.
func IsLevel(t headed.Terms) bool {
	const levels = "level lvl lev lv depth indent ~stufe ebene niveau nivel livello niva poziom uroven уровень 层级 ~bomlevel"
	return t.Any(levels) && t.Only(levels+" "+numberingWords+" bom explosion structure indented item part component assembly hierarchy recursion de")
}

// Validity returns "valid_from" or "valid_to" if the header is one of them, and else "".
func Validity(t headed.Terms) string {
	const (
		ends = "to until till thru through end ending expiry expire expiration out bis fin fine hasta ate tot al datub discontinue discontinued disable obsolete removed " +
			"~validto ~validuntil ~enddate ~effectiveto ~gultigbis ~auslauf todate"
		starts = "from start starting begin since in ab von debut inizio inicio desde dal vanaf datuv effective effectivity eff " +
			"~validfrom ~startdate ~effectivefrom ~gultigab ~einlauf fromdate"
		filler = " valid validity gultig valido valide validite validita validez ~validad geldig date dt datum fecha data day on de bom line component item phase use structure"
	)
	switch {
	case !t.Only(ends + " " + starts + filler):
		return ""
	case t.Any(ends):
		return "valid_to"
	case t.Any(starts):
		return "valid_from"
	}
	return ""
}

// IsOthersDate is true of the header of dates that are about buying or checking a part, and not about its line.
func IsOthersDate(t headed.Terms) bool {
	return IsMoney(t) || t.Any("purchase purchased receipt received contract quote warranty supplier vendor study studied audit signoff signoffdate")
}

// IsCondition is true of a header that promises conditions.
func IsCondition(t headed.Terms) bool {
	const conditions = "condition cond when if rule option applicability applies dependency ~bedingung ~coderegel condicion condizione"
	return t.Any(conditions) && t.Only(conditions+" code selection usage use only variant configuration config expression object to string")
}

// IsAlternative is true of a column that numbers whole bills or routings, of which one is built.
func IsAlternative(t headed.Terms) bool {
	return t.Any("alt alternate altbom ~alternativ stlal plnal grc groupcounter") && !t.Any("item part component priority unit uom")
}

// IsEdition is true of a revision, a plant or the like. It may be the parent's, or only the part's.
func IsEdition(t headed.Terms) bool {
	return t.Any("rev revision ver version issue edition variant variante plant plnt division site factory werk werks usine planta stlan bomusage configuration config") && !IsProse(t)
}

// IsLifecycle is true of a flag that switches lines on or off.
func IsLifecycle(t headed.Terms) bool {
	return t.Any("active inactive aktiv enabled disabled deleted deletion ~loschk lkenz loekz lvorm obsolete default current valid blocked cancelled canceled archived " +
		"optional preferred dnp dnf dni populate populated fitted exclude excluded suppressed coproduct byproduct kuppelprodukt")
}

// IsShare is true of the share of units that take a line.
func IsShare(t headed.Terms) bool {
	return t.Any("probability prob ~wahrsch ewahr ~takerate ~attachrate ~einbaurate ~planningfactor ~planningpercent") || t.Only("planning")
}

// IsAlternativeItem is true of a column that groups lines of which one is built.
func IsAlternativeItem(t headed.Terms) bool {
	return t.Any("alpgr ~altposgr") || t.Any("alt alternative alternate substitute") && t.Any("group grp")
}

// ForLot returns the values by which a column marks the lines that are for a whole lot. Oracle's basis 2 is one.
func ForLot(p *headed.Profile) []string {
	isFlag := p.Terms.Any("fixed fix fixe feste fmeng") && !IsMoney(p.Terms) && !IsTime(p.Terms) && !p.Terms.Any("scrap")
	return p.Texts(func(c grid.Cell) bool {
		return isFlag && (IsYes(c) || headed.LooseNumber(c) > 0) || p.Terms.Any("basis per type") && headed.Among("lot batch fixed perlot perbatch")(c) ||
			p.Terms.Any("basistype") && c.Text == "2" || p.Terms.Any("fv") && c.Text == "F"
	})
}

// IsScrap is true of an allowance in per cent.
func IsScrap(t headed.Terms) bool {
	const scrap = "scrap scrp ~ausschuss ausch waste wastage loss shrinkage attrition rebut merma scarto 损耗率 ~scrappe"
	return t.Any(scrap) && t.Only(scrap+" percent percentage pct perc rate factor allowance component comp operation op line in prozent taux de")
}

// IsSealed is true of a flag for a subassembly that arrives complete.
func IsSealed(t headed.Terms) bool { return t.Any("~notexplode ~noexplode ~dontexplode") }

// Count is what a column of quantities counts. A higher one is likelier to be a line's own.
type Count int

// The kinds of quantity.
const (
	NoCount    Count = iota
	OtherCount       // stock, scrap and the like
	LotSize          // what a quantity or a time may be for
	Base             // what it is for
	VagueCount
	TotalCount // multiplied through the levels
	PlainCount
	LineCount
	PerCount
)

// CountOf judges a header in a bill of materials or a routing.
func CountOf(t headed.Terms) Count {
	if i := slices.Index(t, "in"); i > 0 && t[i+1:].Any("unit uom") { // as in "Quantity in base unit"
		t = t[:i]
	}
	counts, per := t.Any(quantityWords), t.Any("per je pro par por")
	ofLine := t.Any("component comp ~komponent line item child part required req usage consumed consumption ~einsatz ~bedarf")
	switch {
	case IsMoney(t) || IsUnit(t):
		return NoCount
	case t.Any("bmeng bmsch ~zeitbasis ~basismenge ~bezugsmenge ~baseq quantitedebase cantidadbase quantitabase ~denominator ~perseries ~processq") || t.Only("base basis"):
		return Base
	case t.Any("~losgro ~lotsize ~batchsize") || counts && !per && t.Any("lot batch"):
		return LotSize
	case counts && (t.Any("stock hand available scrap min max minimum maximum safety issued picked reserved pack package container box pallet base fixed") ||
		t.Any("order ordered purchase") && !t.Only("order "+quantityWords)):
		return OtherCount
	case counts && per:
		return PerCount
	case counts && t.Any("total extended ext cumulative cum cumulated rollup rolled exploded flat ~gesamt"):
		return TotalCount
	case counts && ofLine:
		return LineCount
	case counts && t.Any("bom header parent assembly product output produced produce yield finished fg reference"):
		return Base
	case counts:
		return PlainCount
	case t.Any("usage consumption ~verbrauch pieces pcs count stuck") && !t.Any("bom") && !IsShare(t) || per && len(t) > 1 && t.Only("per unit piece assembly parent product amount"):
		return VagueCount
	}
	return NoCount
}

// IsPerPiece is true of a header that says its amounts are for one piece, whatever the base quantity.
func IsPerPiece(t headed.Terms) bool {
	i := slices.IndexFunc(t, func(term string) bool { return term == "per" || term == "pro" || term == "je" })
	return i >= 0 && t[i+1:min(i+2, len(t))].Any("unit piece pc each stuck item")
}

// IsQuantity is true of a header with any word for a quantity.
func IsQuantity(t headed.Terms) bool { return t.Any(quantityWords) }

// IsTime is true of a header that speaks of a duration.
func IsTime(t headed.Terms) bool {
	return t.Any("time duration ~zeit ~dauer temps duree tiempo tempo czas tijd smv sam te vgw runtime hours hrs minutes mins seconds secs labor labour") &&
		!IsMoney(t) && !IsStamp(t) && CountOf(t) != Base && !t.Any("date rate grade") && !t[len(t)-1:].Any("unit uom ~einheit code")
}

// IsIdleTime is true of a time that is no work on each unit, such as setting up or waiting.
func IsIdleTime(t headed.Terms) bool {
	return t.Any("~setup ~sethours ~sethrs ~rust changeover teardown reglage queue wait waiting move transit transport lead offset fixed ~liege ~warte preparation cleanup")
}

// IsStation is true of a header that speaks of a workplace.
func IsStation(t headed.Terms) bool {
	return t.Any("station ~workstation ~workcent ~workctr ~workplace wc ~arbeitsplatz arbpl resource machine cell location poste estacion stazione stanowisko werkplek") &&
		!IsTime(t) && !IsMoney(t) && !t.Any("type group")
}

// Side is which end of a bill's line a column of names stands for.
type Side int

// The sides.
const (
	NoSide  Side = iota
	Either       // such as Material
	Record       // the bill or the routing itself, which is often named after its product
	Product      // such as Model
	Top          // the product at the top of a bill of several levels
	Parent
	Child
)

// SideOf judges a header.
func SideOf(t headed.Terms) Side {
	names := t.Any("item material ~material part sku article ~artikel articulo articolo matnr pn stockcode ~sachnummer ~teilenummer ~partn ~itemn ~itemc")
	product := t.Any("product ~produkt model modell ~erzeugnis produit producto prodotto modelo modello modele")
	switch {
	case t.Any("top root finished fg fert enditem endproduct"):
		return Top
	case t.Any("parent header ~baugruppe father padre higher nha usedin usedon whereused ~structureitem hoofdartikel ~父项 ~父件 ~母件") || t.Any("assembly assy") && !t.Any("sub component"):
		return Parent
	case t.Any("component comp child member mtl ingredient raw rm input consumed ~komponente composant componente figlio hijo onderdeel idnrk ~子项 ~子件") || product && t.Any("line"):
		return Child
	case product:
		return Product
	case names && !t.Any("bill"):
		return Either
	case t.Any("bill structurename"):
		return Record
	case t.Any("bom routing route recipe ~stuckliste ~arbeitsplan") && !t.Any("line link structure type status"):
		return Record
	}
	return NoSide
}

// ListsDrawings is true of the header of a CAD system's parts list, in which a document is a part and no order.
func ListsDrawings(header []string) bool {
	has := func(words string) bool { return headed.Mentions(header, words) }
	return has("documentnumber") && has("title filename revision mass") && !has("date customer sales order part component")
}

// ListsOptions is true of an attribute that is called something like options.
func ListsOptions(t headed.Terms) bool {
	const options = "option opt feature ~ausstattung optionen equipment sa pr"
	return t.Only(options+" code list string nr number nummern order sales") && (t.Any(options) || t.Only("codes"))
}
