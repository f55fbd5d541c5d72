package sense

import (
	"slices"
	"strings"

	"github.com/mmsrun/mmsrun/internal/table/grid"
	"github.com/mmsrun/mmsrun/internal/table/headed"
)

// Standing is what a status says of its row. From [Finished] on, the row is left out.
type Standing int

// The standings.
const (
	Unknown Standing = iota
	Open
	// Partly is open, but only another column can say for how many.
	Partly
	Finished
	OnHold
	Blocked
	Cancelled
)

func (s Standing) String() string {
	return [...]string{"unknown", "open", "partly done", "finished", "on hold", "blocked", "cancelled"}[s]
}

// The statuses, as their words run together. docs/reference/tables.md names the commonest.
const (
	open = "open opened new created entered booked planned firm firmed firmplanned scheduled estimated released unreleased confirmed approved accepted submitted active ready waiting pending " +
		"queued workinprogress begonnen notstarted started inprogress inprocess progress processing running wip inwork inproduction ongoing todo late overdue delayed ontime backlog backorder backordered openorder " +
		"todeliver todeliverandbill toreceive toreceiveandbill toship awaitingshipping awaitingshipment awaitingreceipt pendingfulfillment pendingreceipt unfulfilled sale salesorder purchase purchaseorder ordered " +
		"notdelivered notshipped notreceived notyetprocessed rel crtd ok offen neu frei freigegeben eroffnet erof angelegt geplant bestatigt inarbeit inbearbeitung gestartet bestellt " +
		"ouvert ouverte planifie planifiee confirme confirmee lance encours abierto abierta liberado liberada planificado planificada confirmado confirmada pendiente encurso enproceso " +
		"aperto aperta rilasciato pianificato confermato incorso aberto aberta gepland vrijgegeven otevreno otevrena uvolneno vevyrobe otwarte nowe wtoku wtrakcie 着手 未着手 未完了 仕掛 进行中 生产中 开工 下达 已下达 计划"
	inStore = "available unrestricted unrestricteduse free usable good nettable instock onhand stock lowstock outofstock passed inspectionpassed finishedgoods rawmaterial " +
		"freiverwendbar verfugbar disponible libre disponibile 可用"
	underway = "intransit transit shipped dispatched ontheway expected onorder unterwegs"
	finished = "finished complete completed closed close done ended built produced manufactured delivered shipped fulfilled invoiced tobill toclose pendingclose pendingbilling reportedasfinished " +
		"completenocharges closedshort technicallycompleted fullydelivered fullyshipped fullyreceived fullybilled finallyclosed abgeschlossen erledigt fertig beendet geschlossen geliefert ausgeliefert fertiggemeldet " +
		"solde soldee termine terminee cloture cloturee clos livre livree terminado terminada cerrado cerrada completado completada finalizado finalizada entregado entregada recibido " +
		"chiuso chiusa completato completata evaso consegnato fechado concluido gereed afgesloten voltooid dokonceno hotovo uzavreno zakonczone zamkniete 完成 已完成 完了 完工 结案 关闭 已关闭"
	onHold = "hold onhold held stopped paused suspended parked qualityhold qchold qahold credithold inspection qualityinspection inqualityinspection underinspection angehalten gestoppt pausiert " +
		"qualitatsprufung inqualitatsprufung suspendu suspendido suspendida sospeso pozastaveno wstrzymane 暂停 保留"
	blocked = "blocked locked quarantine quarantined restricted damaged defective scrap scrapped expired unusable nonnettable gesperrt sperrbestand ausschuss schrott " +
		"bloque bloquee bloqueado bloqueada bloccato geblokkeerd blokovano zablokowane 冻结"
	cancelled = "cancelled canceled cancel void voided deleted rejected aborted withdrawn obsolete inactive storniert storno geloscht abgesagt abgelehnt annule annulee cancelado cancelada anulado anulada " +
		"annullato annullata geannuleerd zruseno stornovano anulowane 取消 已取消 作废 中止 キャンセル"
)

// StandingOf reads a status, which must be known as a whole. Shipped is over for an order, but not for a delivery,
// and the reverse holds for Received.
func StandingOf(status string, ofSupply bool) Standing {
	t := headed.TermsOf(status)
	if len(t) > 1 && headed.IsDigit(t[0][0]) && !strings.Contains(status, "%") { // as in "20 - Released"
		t = t[1:]
	}
	switch whole := (headed.Terms{strings.Join(t, "")}); {
	case len(t) == 0:
		return Unknown
	case ofSupply && whole.Any("received arrived"):
		return Finished
	case ofSupply && whole.Any("reserved allocated reserviert"):
		return Blocked
	case whole.Any(open), ofSupply && whole.Any(inStore+" "+underway):
		return Open
	case t[:1].Any("partial partially partly part teilweise teilgeliefert teillieferung parcial partiel partiellement parziale") && !t.Any(cancelled+" "+onHold+" "+blocked):
		return Partly
	default:
		if i := slices.IndexFunc([]string{finished, onHold, blocked, cancelled}, whole.Any); i >= 0 {
			return Finished + Standing(i)
		}
	}
	return standingOfCodes(t)
}

// IsToCome is true of the status of pieces that are not here yet.
func IsToCome(status string) bool {
	return headed.Terms{strings.Join(headed.TermsOf(status), "")}.Any(underway + " ordered confirmed planned late overdue delayed backorder backordered toreceive toreceiveandbill bestellt")
}

// IsOver is true of a cell that is nothing but a status by which a row is left out.
func IsOver(c grid.Cell) bool {
	t := headed.TermsOf(c.Text)
	whole := headed.Terms{strings.Join(t, "")}
	return whole.Any(finished+" "+onHold+" "+blocked+" "+cancelled) && !whole.Any("manufactured produced close inspection") ||
		len(t) > 1 && c.Text == strings.ToUpper(c.Text) && standingOfCodes(t) >= Finished
}

// standingOfCodes reads SAP's system statuses, of which a cell lists several.
func standingOfCodes(t headed.Terms) Standing {
	const (
		opening = "rel crtd prel frei erof tfre"
		aside   = "prc macm setc gmps manc mspt ntup prt pprt cser ilas ilna mnav nmat resa appr bcrq bas vokl mabs abrv wabe fmat nmvp druc tdru ntermin"
	)
	for _, rank := range []struct {
		standing Standing
		codes    string
	}{{Cancelled, "dlt dlfl lovm lokz"}, {Blocked, "lkd gesp"}, {Finished, "teco clsd cnf dlv tabg abgs ruck glft"}, {Partly, "pcnf pdlv truc tgli"}} {
		if t.Any(rank.codes) {
			return rank.standing
		}
	}
	if t.Any(opening) && t.Only(opening+" "+aside) {
		return Open
	}
	return Unknown
}

const statusWords = "~status state statu stat sts statut etat estado stato situacao situacion stav stan zustand durum allapot tila состояние статус ~状态 ~状態 ステータス 상태"

// IsStatus is true of the header of a row's own status.
func IsStatus(t headed.Terms) bool {
	const own = " order job wo mo po work shop production prod mfg manufacturing planned sales purchase line item row header document system sys user overall current code type name disp wip " +
		"delivery shipping shipment fulfillment fulfilment receipt stock inventory lot batch quality qc qa de del du of la commande pedido orden ordine zakazky zlecenia"
	return t.Any(statusWords) && t.Only(statusWords+own) && !t.Any(othersStatus) || t.Any("wost stocktype stockcategory inventorytype bestandsart disposition closedcode")
}

const othersStatus = "payment pay financial billing invoice credit customer address ship shipto country marital component material kit availability reservation remain charge emission " +
	"date by changed reason description text profile ~zahlung ~rechnung ~faktur"

// MayBeStatus is true of a header such as Stage or "Floor Status", but not of the status of a payment or of the material.
func MayBeStatus(t headed.Terms) bool {
	return t.Any(statusWords+" stage phase fase progress") && !t.Any(othersStatus) && !IsFeature(t)
}

// Marks returns the standing of a row that has a flag, a date or a reason under a header such as Deleted or "Closed on".
// It is sure if the header can mean nothing else.
func Marks(t headed.Terms, ofSupply bool) (standing Standing, sure bool) {
	const filler = " is flag flagged indicator ind mark marked for on order job wo po line item technically reason of quality credit stock delivery"
	over := "closed complete completed finished done built delivered fulfilled elikz ~endliefer erledigt abgeschlossen fertig termine terminado cerrado chiuso gereed hotovo dokonceno zakonczone ~完了 ~完成" + map[bool]string{true: " received", false: " shipped"}[ofSupply]
	for i, vocabulary := range []string{
		over, "hold held onhold stopped suspended", "blocked quarantine quarantined gesperrt nonnettable deliveryblock ~liefersperr",
		"deleted deletion cancelled canceled cancellation annule cancelado void voided rejection rejected loekz abgru storniert ~loschk ~absagegrund",
	} {
		if t.Any(vocabulary) && !t.Any("payment invoice billing material kit design drawing good") {
			return Finished + Standing(i), t.Only(vocabulary+filler) && !t.Any("completedelivery ~完了予定 ~计划完成") || t.Any("delivcompl nonnettable deliveryblock")
		}
	}
	if t.Any("actual ist") && t.Any("end finish completion delivery receipt arrival ende") {
		return Finished, false
	}
	return Unknown, false
}

// IsPlannedDate is true of the header of a date that an open order may have.
func IsPlannedDate(t headed.Terms) bool {
	moment := MomentOf(t)
	return moment == AnyMoment || moment == Arrival || moment == Ordering && !t.Any("shipped dispatch") || IsStamp(t) ||
		t.Any("start started begin release released earliest latest deadline planned scheduled plan target promise due request requested received ~termin ~start ~納期 ~予定")
}

// IsRemark is true of a column in which people write what they like.
func IsRemark(t headed.Terms) bool {
	return t.Any("note comment remark memo ~bemerkung kommentar remarque observaciones poznamka uwagi 备注 備考")
}

// CallsOff is true of a remark by which its row may not count.
func CallsOff(remark string) bool {
	t := headed.TermsOf(remark)
	return t.Any("cancelled canceled cancel storniert storno annule annulee cancelado anulado annullato gesperrt quarantine quarantined scrapped damaged unusable " +
		"~onhold ~donotbuild ~donotmake ~donotproduce ~donotuse ~dontbuild ~dontuse ~alreadybuilt ~alreadyshipped ~alreadydelivered ~nichtverwenden ~nichtbauen")
}

// IsNoOrder is true of a type or a version whose rows are nothing to build, such as a return.
func IsNoOrder(t headed.Terms, c grid.Cell) bool {
	return t.Any("type kind category version scenario ~belegart ~auftragsart") && headed.TermsOf(c.Text).Any("return retoure credit gutschrift quote quotation inquiry angebot anfrage budget actual")
}

// IsRegion is true of a state of the USA.
var IsRegion = headed.Among("al ak az ar ca co ct dc de fl ga hi id il in ia ks ky la me md ma mi mn ms mo mt ne nv nh nj nm ny nc nd oh ok or pa ri sc sd tn tx ut vt va wa wv wi wy")

// SwitchesOn is true of a flag without which a row does not count.
func SwitchesOn(t headed.Terms) bool {
	const words = "active aktiv enabled open nettable usable valid"
	return t.Any(words) && t.Only(words+" is flag order job line release")
}
