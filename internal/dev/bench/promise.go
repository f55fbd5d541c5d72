package main

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"github.com/mmsrun/mmsrun/internal/dev/plant"
)

// promise publishes weeks of 13,200 orders, and asks each for 20 more of five of its orders.
func (b *bench) promise() {
	heading("Week", "Answers with a date", "Proven answers", "Median processor seconds", "Most processor seconds")
	for _, spare := range []bool{false, true} {
		bank, folder, name := plant.MakeWeek(1200, 5, 1), must(os.MkdirTemp(b.scratch, "")), "Every slot is needed"
		if spare {
			bank.PutOff(20)
			name = "One order in 20 is due after it"
		}
		week := filepath.Join(folder, "week.hcl")
		write := func(frozen string) {
			check(bank.Write(folder))
			check(os.WriteFile(week, []byte(strings.Replace(string(must(os.ReadFile(week))), "horizon {", "horizon {\n  published = \"plans\"\n"+frozen, 1)), 0o600))
		}
		write("frozen = 1")
		measure(exec.Command(b.binary, week, "--publish", "--quiet", "--time-limit", "1s"))
		b.askFive(name, week)
		if spare {
			bank.Change(len(bank.Orders)/100, rand.New(rand.NewPCG(1, 22)))
			write("") // changed orders would break the frozen day's rules
			b.askFive("The same, with 1% changed since and no frozen day", week)
		}
	}
}

func (b *bench) askFive(name, week string) {
	var busy []float64
	dated, proven := 0, 0
	for number := range 5 {
		p := measure(exec.Command(b.binary, "promise", week, "--like", fmt.Sprintf("%07d", number), "--quantity", "20", "--format", "json"))
		var answer struct {
			Date   *string
			Proven bool
		}
		check(json.Unmarshal(p.output, &answer))
		if answer.Date != nil {
			dated++
		}
		if answer.Proven {
			proven++
		}
		busy = append(busy, p.busy)
	}
	slices.Sort(busy)
	fmt.Printf("| %s | %d | %d | %.1f | %.1f |\n", name, dated, proven, busy[2], busy[4])
}
