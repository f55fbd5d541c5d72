package main

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"

	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/dev/plant"
)

// replan publishes a week, and plans it again with nothing changed and with one order in a hundred changed.
func (b *bench) replan() {
	heading("Run", "Seconds", "Other orders that keep their line and day", "And their order in it", "Late units")
	bank, folder := plant.MakeWeek(1200, 5, 1), must(os.MkdirTemp(b.scratch, ""))
	run := func(arguments ...string) (days map[[2]string][]string, seconds float64, late int) {
		check(bank.Write(folder))
		week := filepath.Join(folder, "week.hcl")
		check(os.WriteFile(week, []byte(strings.Replace(string(must(os.ReadFile(week))), "horizon {", "horizon {\n  published = \"plans\"", 1)), 0o600))
		p := measure(exec.Command(b.binary, append([]string{week, "--format", "json", "--time-limit", b.limit.String()}, arguments...)...))
		var document struct {
			Results []struct {
				Scenario, Demand string
				Best             bool
				Orders           []string
			}
			Horizon struct {
				Late int `json:"late_orders"`
			}
		}
		check(json.Unmarshal(p.output, &document))
		days = map[[2]string][]string{}
		for _, r := range document.Results {
			if r.Best {
				days[[2]string{r.Scenario, r.Demand}] = r.Orders
			}
		}
		return days, p.seconds, document.Horizon.Late
	}
	published, seconds, late := run("--publish")
	fmt.Printf("| The first plan | %.1f | | | %d |\n", seconds, late)
	changed := map[string]bool{}
	for _, name := range []string{"Nothing changed", "1% of the orders changed"} {
		days, seconds, late := run()
		all, sameDay, inOrder := 0, 0, 0
		for day, orders := range published {
			now, others := map[string]bool{}, []string(nil)
			for _, number := range days[day] {
				now[number] = true
			}
			for _, number := range orders {
				if !changed[number] {
					if others = append(others, number); now[number] {
						sameDay++
					}
				}
			}
			all, inOrder = all+len(others), inOrder+len(lists.LongestCommon(others, days[day]))
		}
		fmt.Printf("| %s | %.1f | %.2f%% | %.2f%% | %d |\n", name, seconds, 100*float64(sameDay)/float64(all), 100*float64(inOrder)/float64(all), late)
		for _, number := range bank.Change(len(bank.Orders)/100, rand.New(rand.NewPCG(1, 22))) {
			changed[fmt.Sprintf("%07d", number)] = true
		}
	}
}
