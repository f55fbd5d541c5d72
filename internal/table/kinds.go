package table

import (
	"slices"
	"strings"

	"github.com/mmsrun/mmsrun/internal/table/headed"
	"github.com/mmsrun/mmsrun/internal/table/heading"
	"github.com/mmsrun/mmsrun/internal/table/matrix"
)

// The roles that a column gets by the words of its header, or by the setting columns.
const (
	dateRole     = "date"
	countRole    = "quantity"
	statusRole   = "status"
	openRole     = "open_quantity"
	builtRole    = "built"
	receivedRole = "received"
	reservedRole = "reserved"
	expiresRole  = "expires"
	unitRole     = "unit"
)

// Kinds describes each kind of table that a file can be recognised as.
func Kinds() []*headed.Kind {
	return []*headed.Kind{previousKind(), bomKind(), timesKind(), supplyKind(), demandKind(), ordersKind(), productsKind()}
}

// KindNamed returns one of [Kinds], the actuals, a buffer or the tasks.
func KindNamed(name string) *headed.Kind {
	kinds := append(Kinds(), actualsKind(), bufferKind(), tasksKind())
	return kinds[slices.IndexFunc(kinds, func(k *headed.Kind) bool { return k.Name == name })]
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

func tasksKind() *headed.Kind {
	routing := timesKind().Roles
	station, time, unit := routing[1], routing[2], routing[3]
	station.Spellings[1] = append(station.Spellings[1], strings.Fields("currentstation stationtoday arbeitsstation postedetravail puesto postazione stanowisko werkplek")...)
	station.Spellings[2], station.Spellings[3] = []string{"stationname"}, nil
	time.Spellings[1] = append(time.Spellings[1], strings.Fields("tasktime elementtime taskduration durata duración duracion")...)
	return &headed.Kind{Name: "tasks", Extras: matrix.RoutingExtras(), Titles: strings.Fields("tasks task elements workelements operations precedence balance aufgaben vorgänge arbeitsgänge tâches tareas"), Roles: []headed.Role{
		headed.NewRole("task", "tasks element workelement taskelement aufgabe aufgaben arbeitselement teilverrichtung tâche tache tarea elemento compito taak zadanie",
			"operation op activity step job vorgang vorgangs arbeitsgang arbeitsschritt tätigkeit opération operación operacion operazione actividad attività taskname", "id no nr number name"),
		headed.NewRole("after", "predecessor predecessors pred preds immediatepredecessor immediatepredecessors directpredecessors precededby precedingtask precedingtasks predecessortask predecessortasks "+
			"dependson dependencies prerequisite prerequisites follows mustfollow comesafter vorgänger vorgaenger vorganger direktevorgänger nach prédécesseur prédécesseurs predecesseurs antécédents antériorités après "+
			"predecesor predecesores predecesora predecesoras precedentes predecessore predecessori precedenti voorganger voorgangers poprzednik poprzedniki", "precedence precedences precedencia precedenze"), //nolint:misspell // Spanish
		headed.NewRole("fixed", "isfixed fix locked pinned fest fixiert ortsfest fixe fixé fija fijo fisso fissa vast"),
		headed.NewRole("group", "taskgroup samestation together gruppe groupe grupo gruppo groep grupa"),
		headed.NewRole("product", headed.ProductWords, "variant productname modelname"), station, time, unit,
	}}
}

func demandKind() *headed.Kind {
	product := headed.ProductRole()
	product.Spellings[headed.Tiers-1] = append(product.Spellings[headed.Tiers-1], "part")
	return &headed.Kind{Name: "demand", Extras: []string{dateRole, countRole, statusRole, builtRole, openRole}, Roles: []headed.Role{product},
		Titles: strings.Fields("demand demands forecast mps volumes mix programme program bedarf demande demanda")}
}

func productsKind() *headed.Kind {
	return &headed.Kind{Name: "products", Roles: []headed.Role{headed.ProductRole()},
		Titles: strings.Fields("products models attributes variants produkte produits")}
}

func ordersKind() *headed.Kind {
	return &headed.Kind{Name: "orders", Extras: []string{countRole, statusRole, builtRole, openRole}, Roles: []headed.Role{orderRole(), headed.ProductRole()}, ReadsPlans: true,
		Titles: strings.Fields("orders order orderlist orderbook aufträge auftraege commandes pedidos ordenes ordini")}
}

func previousKind() *headed.Kind {
	return &headed.Kind{Name: "previous", Extras: []string{countRole}, Roles: []headed.Role{orderRole(), headed.ProductRole()}, ReadsPlans: true,
		Titles: strings.Fields("previous yesterday tail wip vortag")}
}

func actualsKind() *headed.Kind {
	return &headed.Kind{
		Name: "actuals", Extras: []string{countRole}, Titles: strings.Fields("actuals launched launches built"),
		Roles: []headed.Role{
			orderRole(), headed.ProductRole(),
			headed.NewRole("time", "launch launched launchedat launchtime actualstart actualtime started startedat starttime timestamp datetime zeit uhrzeit zeitpunkt heure hora ora"),
			headed.NewRole(dateRole, "launchdate actualdate startdate day datum fecha data"),
			headed.NewRole("line", "assemblyline productionline linie ligne linea línea", "scenario"),
		},
	}
}

func bufferKind() *headed.Kind {
	return &headed.Kind{
		Name: "buffer", Titles: strings.Fields("buffer lanes waiting puffer"),
		Roles: []headed.Role{
			orderRole(), headed.ProductRole(),
			headed.NewRole("lane", "lanes bufferlane track spur bahn gasse voie couloir carril corsia"),
			headed.NewRole("place", "placeinlane laneplace positioninlane laneposition platz", "position pos slot"),
		},
	}
}

func supplyKind() *headed.Kind {
	return &headed.Kind{
		Name: "supply", Extras: []string{countRole, dateRole, "time", statusRole, openRole, receivedRole, reservedRole, expiresRole, unitRole},
		Titles: strings.Fields("supply supplies deliveries receipts stock stocks inventory onhand inbound asn purchase purchases lieferungen bestand lagerbestand bestellungen livraisons entregas inventario"),
		Roles: []headed.Role{headed.NewRole("part", "parts component components komponente teil bauteil composant pièce componente pieza",
			headed.MaterialWords+" item stock teile sach", "product produkt produit producto prodotto partname itemname")},
	}
}

func planKind() *headed.Kind {
	return &headed.Kind{Name: "plan", ReadsPlans: true, Titles: []string{headed.Key(heading.PlanSheet)}, Roles: []headed.Role{
		orderRole(), headed.ProductRole(), headed.NewRole("scenario"), headed.NewRole("demand"), headed.NewRole("launch"),
		headed.NewRole("position", "pos seq seqrank sequence slot rank"),
	}}
}
