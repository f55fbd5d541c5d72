package report

import (
	"fmt"
	"slices"

	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/base/words"
	"github.com/mmsrun/mmsrun/internal/plan"
)

// Totals is what a plan comes to over all its lines and days, as in [plan.Totals].
type Totals struct {
	Units           int                `json:"units"`
	LateOrders      int                `json:"late_orders"`
	Backlog         int                `json:"backlog"`
	UnbuildableDays int                `json:"unbuildable_days"`
	HelperHours     float64            `json:"helper_hours"`
	Scores          map[string]float64 `json:"scores"`
	// Greatest names the scores that are the worst day's, and no sums.
	Greatest []string `json:"greatest,omitempty"`
	// OtherUnits counts those that the list as it stood builds, and the plan does not.
	OtherUnits int `json:"other_units,omitempty"`
}

func newTotals(w *plan.Outcome) *Totals {
	found := w.Horizon.Plant().Totals(w)
	t := &Totals{found.Units, found.LateOrders, found.Backlog, found.Unbuildable, found.HelperHours, map[string]float64{}, nil, 0}
	for _, score := range found.Scores {
		if t.Scores[score.Name] = score.Value; score.Greatest {
			t.Greatest = append(t.Greatest, score.Name)
		}
	}
	t.Scores = usable(t.Scores)
	return t
}

// addTotals leaves the list out where it is no plan at all, as when its order cannot pass the buffers.
func (h *Horizon) addTotals(w *plan.Outcome) {
	h.Totals = newTotals(w)
	listed, err := w.Horizon.AsListed()
	if err != nil {
		return
	}
	h.AsListed = newTotals(listed)
	left := map[[2]string]int{} // the units of an order are alike
	kind := func(d plan.Delay) [2]string {
		return [2]string{w.Horizon.Orders[d.Unit].Number, w.Horizon.Product(d.Unit)}
	}
	for _, delay := range listed.Backlog {
		left[kind(delay)]++
	}
	for _, delay := range w.Backlog {
		if left[kind(delay)]--; left[kind(delay)] < 0 {
			h.AsListed.OtherUnits++
		}
	}
}

// TotalRow is one figure of a horizon's plan, and of its list as it stood. A value is nil where there is none.
type TotalRow struct {
	Name           string
	Plan, AsListed *float64
}

// TotalRows is empty for what earlier releases stored.
func (d *Document) TotalRows() (rows []TotalRow) {
	h := d.Horizon
	if h.Totals == nil {
		return nil
	}
	add := func(name string, of func(*Totals) (float64, bool)) {
		value := func(t *Totals) *float64 {
			if t != nil {
				if v, known := of(t); known {
					return &v
				}
			}
			return nil
		}
		if row := (TotalRow{name, value(h.Totals), value(h.AsListed)}); row.Plan != nil || row.AsListed != nil {
			rows = append(rows, row)
		}
	}
	anyHelp := h.Totals.HelperHours > 0 || h.AsListed != nil && h.AsListed.HelperHours > 0
	add("units built", func(t *Totals) (float64, bool) { return float64(t.Units), true })
	add("late units", func(t *Totals) (float64, bool) { return float64(t.LateOrders), !h.NoDueTimes })
	add("units in the backlog", func(t *Totals) (float64, bool) { return float64(t.Backlog), true })
	add("days not buildable", func(t *Totals) (float64, bool) { return float64(t.UnbuildableDays), true })
	add("helper hours", func(t *Totals) (float64, bool) { return t.HelperHours, anyHelp })
	var names []string
	for i := range d.Demands {
		names = lists.AppendNew(names, d.Demands[i].ScoreNames()...)
	}
	for _, name := range names {
		label := name
		if slices.Contains(h.Totals.Greatest, name) {
			label += ", on the worst day"
		}
		add(label, func(t *Totals) (float64, bool) { score, known := t.Scores[name]; return score, known })
	}
	return rows
}

// Unlike warns where the totals of the plan and of the list are for different work, and is else empty.
func (h *Horizon) Unlike() string {
	if h.Totals == nil || h.AsListed == nil || h.AsListed.OtherUnits == 0 && h.AsListed.Units == h.Totals.Units {
		return ""
	}
	own := h.Totals.Units - h.AsListed.Units + h.AsListed.OtherUnits
	return fmt.Sprintf("The scores are not for the same work: the plan builds %s that the list does not, and the list builds %s that the plan does not.",
		words.Counted(own, "unit"), words.Counted(h.AsListed.OtherUnits, "unit"))
}

// Cell writes a value of a [TotalRow].
func (TotalRow) Cell(value *float64) string {
	if value == nil {
		return ""
	}
	return words.Number(*value)
}
