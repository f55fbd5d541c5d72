package table

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
)

// kind is what the header of one kind of table may look like.
type kind struct {
	name  string
	roles []role
	// titles are what a sheet or a file of this kind is called, as keys.
	titles []string
	// readsPlans is set if one of our own plans will do as such a table.
	readsPlans bool
}

func (k *kind) chooseSheet(example string) string {
	if k.name == "plan" {
		return fmt.Sprintf("Name the one with the plan %q.", planSheet)
	}
	return fmt.Sprintf("Say which is meant, as in sheet = %s.", quote(example))
}

// role is a column that has a meaning of its own.
type role struct {
	name string
	// spellings are keys, in tiers: the name itself, sure synonyms, then ever vaguer
	// ones. A vague word may stand for one role or another, as "material" does.
	spellings [tiers][]string
}

const (
	tiers     = 4
	vagueTier = 2
)

func newRole(name string, synonyms ...string) role {
	r := role{name: name}
	r.spellings[0] = []string{name}
	for i, words := range synonyms {
		r.spellings[i+1] = strings.Fields(words)
	}
	return r
}

// tier returns how well a header fits the role, 0 being best, or -1 if it does not.
// "Part No." and "Station ID" fit as "part" and "station" do, but never best.
func (r role) tier(headerKey string) int {
	stem := headerKey
	for _, suffix := range []string{"number", "nummer", "code", "num", "no", "nr", "id"} {
		if cut, ok := strings.CutSuffix(headerKey, suffix); ok {
			stem = cut
			break
		}
	}
	for tier, words := range r.spellings {
		if slices.Contains(words, headerKey) {
			return tier
		}
	}
	for tier, words := range r.spellings {
		if slices.Contains(words, stem) {
			return max(tier, 1)
		}
	}
	return -1
}

// key reduces a header to its letters and digits, without a remark in brackets.
func key(header string) string {
	header, _ = cutRemark(header)
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, header)
}

// cutRemark parts "Time (min)" into "Time" and "min".
func cutRemark(header string) (name, remark string) {
	open := strings.LastIndexAny(header, "([")
	if open <= 0 || !strings.ContainsAny(header[len(header)-1:], ")]") {
		return header, ""
	}
	return strings.TrimSpace(header[:open]), header[open+1 : len(header)-1]
}

const (
	productWords = "products model models finishedgood finishedgoods finishedproduct enditem endproduct " +
		"produkt modell erzeugnis produit modèle modele producto modelo prodotto modello" //nolint:misspell // not English
	materialWords = "material matnr sku article artikel articulo artículo articolo"
)

func productRole() role {
	return newRole("product", productWords, materialWords, "item variant productname modelname")
}

func quantityRole() role {
	return newRole("quantity",
		"qty quant quantities qtyper quantityper qtyperunit quantityperunit qtyperassembly quantityperassembly "+
			"componentquantity componentqty compqty requiredquantity requiredqty qtyrequired quantityrequired orderqty orderquantity "+
			"menge anzahl stückzahl quantité quantite qté qte cantidad quantità quantita aantal", //nolint:misspell // not English
		"usage pieces pcs count stück", "amount units")
}

func orderRole() role {
	return newRole("order",
		"orders salesorder productionorder prodorder workorder customerorder plannedorder "+
			"auftrag auftrags aufnr fertigungsauftrag commande pedido orden ordine",
		"vin serial ident job chassis", "id")
}

func bomKind() *kind {
	return &kind{name: "bom", titles: strings.Fields("bom boms billofmaterial billofmaterials billsofmaterials parts structure stückliste stueckliste nomenclature"), roles: []role{
		newRole("product", productWords+" parent parentitem parentpart parentmaterial assembly headermaterial baugruppe",
			materialWords, "item variant productname modelname"),
		newRole("part", "parts component components componentitem componentpart componentmaterial child childitem childpart "+
			"idnrk komponente komponenten teil teile bauteil composant pièce componente pieza", materialWords, "item partname componentname"),
		quantityRole(),
	}}
}

func timesKind() *kind {
	return &kind{name: "times", titles: strings.Fields("times time routing routings stations stationtimes workcontent zeiten arbeitsplan gamme"), roles: []role{
		productRole(),
		newRole("station", "stations workstation workcenter workcentre workctr workplace arbpl arbeitsplatz poste estación estacion stazione",
			"resource machine stationname", "operation op process step"),
		newRole("time", "times duration seconds secs sec minutes mins hours hrs timesec timeseconds timemin timeminutes timeh timehours "+
			"processtime processingtime operationtime standardtime stdtime runtime worktime labortime labourtime workcontent "+
			"zeit dauer vorgabezeit temps durée duree tiempo tempo", "cycletime min"),
		newRole("unit", "uom timeunit unitofmeasure einheit zeiteinheit unité"),
	}}
}

func demandKind() *kind {
	product := productRole()
	product.spellings[tiers-1] = append(product.spellings[tiers-1], "part")
	return &kind{name: "demand", roles: []role{product},
		titles: strings.Fields("demand demands forecast mps volumes mix programme program bedarf demande demanda")}
}

func productsKind() *kind {
	return &kind{name: "products", roles: []role{productRole()},
		titles: strings.Fields("products models attributes variants produkte produits")}
}

func ordersKind() *kind {
	return &kind{name: "orders", roles: []role{orderRole(), productRole()}, readsPlans: true,
		titles: strings.Fields("orders order orderlist orderbook aufträge auftraege commandes pedidos")} //nolint:misspell // not English
}

func previousKind() *kind {
	return &kind{name: "previous", roles: []role{orderRole(), productRole()}, readsPlans: true,
		titles: strings.Fields("previous yesterday tail wip vortag")}
}

func planKind() *kind {
	return &kind{name: "plan", readsPlans: true, titles: []string{key(planSheet)}, roles: []role{
		orderRole(), productRole(), newRole("scenario"), newRole("demand"), newRole("launch"),
		newRole("position", "pos seq seqrank sequence slot rank"),
	}}
}

// isTotal reports whether a name looks like the label of a sum.
func isTotal(name string) bool {
	if len(name) < len("sum") {
		return false
	}
	switch key(name) {
	case "total", "totals", "grandtotal", "subtotal", "sum", "summe", "gesamt", "gesamtsumme", "gesamtergebnis",
		"zwischensumme", "totale", "totaal", "totalgénéral", "totalgeneral", "somme", "suma", "итого", "合计", "合計":
		return true
	}
	// Excel labels a subtotal "Sedan Total".
	name = strings.ToLower(name)
	return strings.HasSuffix(name, " total") || strings.HasPrefix(name, "total ") || strings.HasPrefix(name, "total:") || strings.HasPrefix(name, "subtotal ")
}

// isDescriptive reports whether a header is that of a column for people to read.
func isDescriptive(header string) bool {
	header = key(header)
	return slices.ContainsFunc(
		strings.Fields("description descr desc name text note notes comment comments remark remarks unit uom unitofmeasure "+
			"bezeichnung beschreibung bemerkung kommentar einheit désignation libellé descripción"),
		func(word string) bool { return strings.HasSuffix(header, word) })
}

// isBookkeeping reports whether a header is that of numbers which count nothing.
func isBookkeeping(header string) bool {
	return header == "#" || slices.Contains(strings.Fields("plant werk id no nr row index unnamed0 description bezeichnung name productname modelname"), key(header))
}
