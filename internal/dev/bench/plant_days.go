package main

import (
	"cmp"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/mmsrun/mmsrun/internal/base/lists"
)

// plantDays has the folder's own script write each day as a scenario, and judge the plan.
func (b *bench) plantDays() {
	folder := filepath.Join(b.cars, "plant2026")
	_, rows := readCSV(filepath.Join(folder, "published.csv"))
	heading("Day", "Gurobi", fmt.Sprintf("`auto`, %.0f s, seeds 1 to 3", b.limit.Seconds()), "Buildable", "Rules that the judge finds broken")
	for _, row := range rows {
		script := func(target string) string {
			return strings.TrimSpace(string(measure(exec.Command(b.python, "-B", filepath.Join(folder, "day.py"), filepath.Join(folder, row[0]+".csv"), target)).output))
		}
		script(b.scratch)
		day, plan := filepath.Join(b.scratch, "day.hcl"), filepath.Join(b.scratch, "plan.csv")
		// Without an objective, levelling the mix would be a second priority.
		check(os.WriteFile(day, append(must(os.ReadFile(day)), "objective { minimize = { colour_changes = 1 } }\n"...), 0o600))
		report := func(name string) (buildable int) {
			var changes, broken []string
			for _, seed := range []string{"1", "2", "3"} {
				command := exec.Command(b.binary, day, "--time-limit", b.limit.String(), "--seed", seed, "--out", plan)
				if err := command.Run(); command.ProcessState.ExitCode() != 3 { // the least bad plan is judged too
					check(err)
				}
				rules, count, _ := strings.Cut(script(plan), "] ")
				changes, broken = append(changes, count), lists.AppendNew(broken, cmp.Or(strings.Trim(rules, "['"), "None"))
				if command.ProcessState.Success() {
					buildable++
				}
			}
			fmt.Printf("| %s | %s | %s | %d of 3 | %s |\n", name, row[1], strings.Join(changes, ", "), buildable, strings.Join(broken, "; "))
			return buildable
		}
		if report(row[0]) == 0 && spareSelected(day) {
			report(row[0] + ", with the selected cars left out of `before`")
		}
	}
}

var precedence = regexp.MustCompile(`(before = \{[^}]*) \}\n(\s*where = \{ (\w+) = "1" \})`)

// spareSelected leaves a precedence's selected cars out of those that wait, and reports whether there is one.
func spareSelected(path string) bool {
	text := must(os.ReadFile(path))
	check(os.WriteFile(path, precedence.ReplaceAll(text, []byte(`$1, $3 = "0" }`+"\n$2")), 0o600))
	return precedence.Match(text)
}
