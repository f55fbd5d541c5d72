package plan_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/mmsrun/mmsrun/internal/dev/testrun"
	"github.com/mmsrun/mmsrun/internal/plan"
)

func TestChangingBillsEqualBruteForce(t *testing.T) {
	const days, parts = 3, 3
	day := func(i int) string { return date(i).Format(time.DateOnly) }
	for seed := range uint64(testrun.Cases(40)) {
		r := rand.New(rand.NewPCG(seed, 10))
		// Each product takes one part a day, or on some days has no bill at all.
		takes, stock := map[string][]int{}, make([]int, parts)
		bom, supply := "product,part,quantity,valid_from,valid_to\n", "part,quantity,expires\n"
		for _, product := range []string{"van", "bus"} {
			for i := range days {
				if takes[product] = append(takes[product], r.IntN(parts)); product == "bus" && i > 0 && r.IntN(3) == 0 {
					takes[product][i] = -1
				} else {
					bom += fmt.Sprintf("%s,part%d,1,%s,%[3]s\n", product, takes[product][i], day(i))
				}
			}
		}
		for part := range stock {
			stock[part] = r.IntN(4)
			supply += fmt.Sprintf("part%d,%d,%s\n", part, stock[part], oneOf(r, "", day(9))) // one that expires is followed in another way
		}
		h := loadFiles(t, map[string]string{"bom.csv": bom, "supply.csv": supply, "week.hcl": `
line { cycle_time = "12h" }
table "bom" { file = "bom.csv" }
table "supply" { file = "supply.csv" }
demand "bank" { units = { van = 3, bus = 2 } }
horizon {
  from = "2026-03-02"
  to   = "2026-03-04"
}`})
		isSupplied := func(schedule plan.Plan) bool {
			left := slices.Clone(stock)
			for i, units := range schedule {
				for _, u := range units {
					part := takes[h.Orders[u].Number][i]
					if part < 0 || left[part] == 0 {
						return false
					}
					left[part]--
				}
			}
			return true
		}
		week, other := must(h.Solve(t.Context(), plan.Config{})), make(plan.Plan, days)
		if checkWhole(t, week); !isSupplied(week.Plan) {
			t.Errorf("seed %d: %v lacks parts\n%s%s", seed, week.Plan, bom, supply)
		}
		if anyPlan(h, other, 0, func() bool {
			return len(slices.Concat(other...)) > len(slices.Concat(week.Plan...)) && isSupplied(other)
		}) {
			t.Errorf("seed %d: %v builds more than %v\n%s%s", seed, other, week.Plan, bom, supply)
		}
	}
}
