package main

import (
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"

	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/dev/plant"
)

// week plans synthetic banks that have a perfect plan, and counts what the plan found lacks of that.
func (b *bench) week() {
	heading("Slots for each line and day", "Days", "Orders", "Seconds", "Of them outside the sequencers", "Memory, MB", "Faults")
	for _, size := range []struct{ slots, days int }{{240, 5}, {1200, 5}, {1200, 20}} {
		bank, folder := plant.MakeWeek(size.slots, size.days, 1), must(os.MkdirTemp(b.scratch, ""))
		check(bank.Write(folder))
		p := measure(exec.Command(b.binary, filepath.Join(folder, "week.hcl"), "--format", "json", "--time-limit", b.limit.String()))
		var document struct {
			Results []struct {
				Scenario, Demand string
				Best             bool
				Orders           []string
				Seconds          float64
			}
		}
		check(json.Unmarshal(p.output, &document))
		plan, longest, outside := map[[2]string][]int{}, map[string]float64{}, p.seconds
		for _, r := range document.Results {
			if longest[r.Demand] = max(longest[r.Demand], r.Seconds); r.Best {
				plan[[2]string{r.Scenario, r.Demand}] = lists.Map(r.Orders, func(number string) int { return must(strconv.Atoi(number)) })
			}
		}
		for _, seconds := range longest {
			outside -= seconds
		}
		faults := "none"
		if found := bank.Judge(plan); found != (plant.WeekFaults{}) {
			faults = fmt.Sprintf("%+v", found)
		}
		fmt.Printf("| %d | %d | %d | %.1f | %.1f | %.0f | %s |\n", size.slots, size.days, len(bank.Orders), p.seconds, outside, p.megabytes, faults)
	}
}

// growth plans a week with deliveries, and then ten times its slots, its lines and its days.
func (b *bench) growth() {
	heading("Slots for each line and day", "Lines", "Days", "Processor seconds", "Times the first", "Memory, MB", "Times the first")
	var first process
	for i, size := range []struct{ slots, lines, days int }{{1200, 2, 5}, {12000, 2, 5}, {1200, 20, 5}, {1200, 2, 50}} {
		folder, pairs := must(os.MkdirTemp(b.scratch, "")), size.lines/2
		check(plant.MakeWeek(size.slots*pairs, size.days, 1).WriteSupplied(folder, pairs))
		p := measure(exec.Command(b.binary, filepath.Join(folder, "week.hcl"), "--quiet"))
		if i == 0 {
			first = p
		}
		fmt.Printf("| %d | %d | %d | %.1f | %.1f | %.0f | %.1f |\n", size.slots, size.lines, size.days, p.busy, p.busy/first.busy, p.megabytes, p.megabytes/first.megabytes)
	}
}
