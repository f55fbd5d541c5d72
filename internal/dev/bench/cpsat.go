package main

import (
	"fmt"
	"os/exec"
	"path/filepath"
	"strings"
	"time"
)

// cpsat gives CP-SAT the time limit, and then has mmsrun equal its excess. Both clocks favour CP-SAT: its own stops
// at its last gain and leaves out Python and the building of the model, while mmsrun's counts whole processes.
func (b *bench) cpsat() {
	version, err := exec.Command(b.python, "-c", "import ortools; print(ortools.__version__)").Output()
	if err != nil || b.cpsatScript == "" {
		fmt.Println("Skipped: it needs -cpsat with the model's script, and -python with a Python that has OR-Tools.")
		return
	}
	fmt.Printf("A plain model in OR-Tools %s, with a limit of %v\n\n", strings.TrimSpace(string(version)), b.limit)
	heading("Instance", "CP-SAT's excess", "Found after, s", "mmsrun's excess", "Found after, s", "Ratio of the times")
	for _, instance := range [][2]string{
		{"csplib", "4-72"}, {"hard", "Ranyu10_100_10_25_01"}, {"csplib", "pb_200_01"}, {"csplib", "pb_400_01"}, {"hard", "randN_500_5_25_00"},
	}[:b.cases(5, 2)] {
		set, name := instance[0], instance[1]
		theirs := measure(exec.Command(b.python, "internal/dev/bench/cpsat_timer.py", b.cpsatScript, filepath.Join(b.cars, set, name+".txt"), fmt.Sprint(b.limit.Seconds())))
		var target, found float64
		if _, err := fmt.Sscan(string(theirs.output), &target, &found); err != nil {
			fmt.Printf("| `%s` | no sequence | | not run | | |\n", name)
			continue
		}
		excess, seconds := b.timeTo(b.imported("csplib", set, name+".txt", "--count", "excess"), target)
		ratio := "not equalled"
		if excess <= target {
			ratio = fmt.Sprintf("%.1f", found/seconds)
		}
		fmt.Printf("| `%s` | %.0f | %.2f | %.0f | %.3f | %s |\n", name, target, found, excess, seconds, ratio)
	}
}

// timeTo doubles the time limit until a run reaches a value, and counts the runs that fell short too.
func (b *bench) timeTo(scenario string, target float64) (reached, seconds float64) {
	for limit := 10 * time.Millisecond; ; limit *= 2 {
		p, results := b.mmsrun(scenario, "--time-limit", limit.String())
		if reached, seconds = results[0].Objective[0], seconds+p.seconds; reached <= target || seconds > b.limit.Seconds() {
			return reached, seconds
		}
	}
}
