package session

import (
	"cmp"
	"slices"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/base/parallel"
	"github.com/mmsrun/mmsrun/internal/board/bank"
	"github.com/mmsrun/mmsrun/internal/board/judge"
	"github.com/mmsrun/mmsrun/internal/board/layout"
	"github.com/mmsrun/mmsrun/internal/report/difference"
)

// Scored is a plan, and what is said of it.
type Scored struct {
	Bank    *bank.Bank
	Layout  layout.Layout
	Days    []*judge.Day
	Outlook bank.Outlook
}

// Scores are those of another plan, to compare with.
type Scores struct {
	Days []framework.Evaluation
	// Totals are the outlook's.
	Totals map[string]float64
}

// score repairs a layout upstream and scores it. It takes from p what is the same.
func (p Scored) score(l layout.Layout) (Scored, error) {
	l, err := l.Follow()
	if err != nil {
		return Scored{}, err
	}
	scored := Scored{Bank: l.Bank, Layout: l}
	if p.Bank != l.Bank {
		p.Days = nil
	} else if p.Layout.Equal(l) {
		return p, nil
	}
	var dayErr, outlookErr error
	parallel.Do(
		func() { scored.Days, dayErr = judge.Days(l.Bank.Registry, l, p.Days) },
		func() { scored.Outlook, outlookErr = l.Bank.Outlook(l.Edited()) },
	)
	return scored, cmp.Or(dayErr, outlookErr)
}

// ScoresFor returns the scores beside the days of a reading, which may be another.
func (p Scored) ScoresFor(b *bank.Bank) Scores {
	scores := Scores{make([]framework.Evaluation, len(b.Days)), p.Outlook.Scores}
	if p.Bank == nil {
		return scores
	}
	for day, was := range difference.Pair(layout.Labels(b), layout.Labels(p.Bank)) {
		if was >= 0 {
			scores.Days[day] = p.Days[was].Evaluation
		}
	}
	return scores
}

// differences says how a layout differs from the sequences before.
func differences(b *bank.Bank, before layout.Named, after layout.Layout) *difference.Difference {
	by := "product"
	if b.HasOrders() {
		by = "order"
	}
	found := difference.Of(by, before.Sequences(), after.Named().Sequences())
	for i, shop := range after.Beside(before) {
		// Where a line ends in this shop, or has none such, its moves are the plan's own, and are listed there.
		isEarlier := map[[2]string]bool{}
		for day, shops := range after.Bank.Shops {
			for _, s := range shops[:max(0, len(shops)-1)] {
				if s.Name == shop.Name {
					isEarlier[[2]string{shop.After[day].Scenario, shop.After[day].Demand}] = true
				}
			}
		}
		found.AddShop(shop.Name, shop.Before, shop.After)
		found.Shops[i].Moved = slices.DeleteFunc(found.Shops[i].Moved, func(u difference.Unit) bool { return !isEarlier[[2]string{u.To.Scenario, u.To.Demand}] })
	}
	return found
}
