package table

import (
	"fmt"
	"strings"

	"github.com/mmsrun/mmsrun/internal/base/heading"
	"github.com/mmsrun/mmsrun/internal/read/fault"
	"github.com/mmsrun/mmsrun/internal/read/headed"
	"github.com/mmsrun/mmsrun/internal/read/table/matrix"
)

// The roles that a column gets by its values, or by the setting columns.
const (
	dateRole  = "date"
	countRole = "quantity"
)

func sheetMend(k *headed.Kind, example string) string {
	if k.Name == "plan" {
		return fmt.Sprintf("Name the one with the plan %q.", heading.PlanSheet)
	}
	return fmt.Sprintf("Say which is meant, as in sheet = %s.", fault.Quote(example))
}

func quantityRole() headed.Role {
	return headed.NewRole("quantity",
		"qty quant quantities qtyper quantityper qtyperunit quantityperunit qtyperassembly quantityperassembly "+
			"componentquantity componentqty compqty requiredquantity requiredqty qtyrequired quantityrequired orderqty orderquantity "+
			"menge anzahl stückzahl quantité quantite qté qte cantidad quantità quantita aantal",
		"usage pieces pcs count stück", "amount units")
}

func orderRole() headed.Role {
	return headed.NewRole("order",
		"orders salesorder productionorder prodorder workorder customerorder plannedorder "+
			"auftrag auftrags aufnr plnum planauftrag fertigungsauftrag commande pedido orden ordine",
		"vin serial ident job chassis", "id")
}

func bomKind() *headed.Kind {
	return &headed.Kind{Name: "bom", MayBeLong: true, Extras: matrix.BillExtras(), Titles: strings.Fields("bom boms billofmaterial billofmaterials billsofmaterials parts structure stückliste stueckliste stuklijst distinta nomenclature"), Roles: []headed.Role{
		headed.NewRole("product", headed.ProductWords+" parent parentitem parentpart parentmaterial assembly headermaterial baugruppe",
			headed.MaterialWords, "item variant productname modelname"),
		headed.NewRole("part", "parts component components componentitem componentpart componentmaterial child childitem childpart "+
			"idnrk komponente komponenten teil teile bauteil composant pièce componente pieza", headed.MaterialWords, "item partname componentname"),
		quantityRole(),
	}}
}

func timesKind() *headed.Kind {
	return &headed.Kind{Name: "times", MayBeLong: true, Extras: matrix.RoutingExtras(), Titles: strings.Fields("times time routing routings stations stationtimes workcontent zeiten arbeitsplan gamme marszruta ciclo"), Roles: []headed.Role{
		headed.ProductRole(),
		headed.NewRole("station", "stations workstation workcenter workcentre workctr workplace arbpl arbeitsplatz poste estación estacion stazione",
			"resource machine stationname", "operation op process step"),
		headed.NewRole("time", "times duration seconds secs sec minutes mins hours hrs timesec timeseconds timemin timeminutes timeh timehours "+
			"processtime processingtime operationtime standardtime stdtime runtime worktime labortime labourtime workcontent "+
			"zeit dauer vorgabezeit temps durée duree tiempo tempo", "cycletime min"),
		headed.NewRole("unit", "uom timeunit unitofmeasure einheit zeiteinheit unité"),
	}}
}

func demandKind() *headed.Kind {
	product := headed.ProductRole()
	product.Spellings[headed.Tiers-1] = append(product.Spellings[headed.Tiers-1], "part")
	return &headed.Kind{Name: "demand", Extras: []string{dateRole}, Roles: []headed.Role{product},
		Titles: strings.Fields("demand demands forecast mps volumes mix programme program bedarf demande demanda")}
}

func productsKind() *headed.Kind {
	return &headed.Kind{Name: "products", Roles: []headed.Role{headed.ProductRole()},
		Titles: strings.Fields("products models attributes variants produkte produits")}
}

func ordersKind() *headed.Kind {
	return &headed.Kind{Name: "orders", Extras: []string{countRole}, Roles: []headed.Role{orderRole(), headed.ProductRole()}, ReadsPlans: true,
		Titles: strings.Fields("orders order orderlist orderbook aufträge auftraege commandes pedidos ordenes ordini")}
}

func previousKind() *headed.Kind {
	return &headed.Kind{Name: "previous", Extras: []string{countRole}, Roles: []headed.Role{orderRole(), headed.ProductRole()}, ReadsPlans: true,
		Titles: strings.Fields("previous yesterday tail wip vortag")}
}

func planKind() *headed.Kind {
	return &headed.Kind{Name: "plan", ReadsPlans: true, Titles: []string{headed.Key(heading.PlanSheet)}, Roles: []headed.Role{
		orderRole(), headed.ProductRole(), headed.NewRole("scenario"), headed.NewRole("demand"), headed.NewRole("launch"),
		headed.NewRole("position", "pos seq seqrank sequence slot rank"),
	}}
}
