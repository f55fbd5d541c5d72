package main

import (
	"fmt"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// imported imports an instance and returns its scenario.
func (b *bench) imported(format, set, name string, flags ...string) string {
	folder := filepath.Join(b.scratch, set, name)
	measure(exec.Command(b.binary, append([]string{"import", format, filepath.Join(b.cars, set, name), "--to", folder}, flags...)...))
	return filepath.Join(folder, "scenario.hcl")
}

// csplib counts broken windows, against best_known.csv.
func (b *bench) csplib() {
	easy := regexp.MustCompile(`^[6-9][05]-\d\d\.`)
	_, rows := readCSV(filepath.Join(b.cars, "csplib", "best_known.csv"))
	solved, easyOnes, slowest, matched := 0, 0, 0.0, 0
	heading("Instance", "Best known", "`auto`", "Its bound", "Seconds")
	for _, row := range rows {
		p, results := b.mmsrun(b.imported("csplib", "csplib", row[0], "--count", "windows"), "--time-limit", b.limit.String())
		reached := results[0].Objective[0] <= must(strconv.ParseFloat(row[1], 64))
		if easy.MatchString(row[0]) {
			if easyOnes, slowest = easyOnes+1, max(slowest, p.seconds); reached {
				solved++
			}
			continue
		}
		if reached {
			matched++
		}
		fmt.Printf("| %s | %s | %.0f | %.0f | %.2f |\n", strings.TrimSuffix(row[0], ".txt"), row[1], results[0].Objective[0], results[0].ObjectiveBound, p.seconds)
	}
	fmt.Printf("\n%d of these %d matched. Of the %d others, %d solved; the slowest process took %.3f s\n", matched, len(rows)-easyOnes, easyOnes, solved, slowest)
}

// hard counts excess, against what Gurobi reached in an hour.
func (b *bench) hard() {
	_, rows := readCSV(filepath.Join(b.cars, "hard", "published.csv"))
	heading("Instance", "Gurobi, an hour", "Its bound", "`auto`", "Its bound", "Seconds")
	for i, row := range rows {
		if i%b.cases(1, 4) == 0 {
			p, results := b.mmsrun(b.imported("csplib", "hard", row[0], "--count", "excess"), "--time-limit", b.limit.String())
			fmt.Printf("| `%s` | %s | %s | %.0f | %.0f | %.1f |\n", strings.TrimSuffix(row[0], ".txt"), row[1], row[2], results[0].Objective[0], results[0].ObjectiveBound, p.seconds)
		}
	}
}

// roadef holds Renault's days against baseline.csv, by priority.
func (b *bench) roadef() {
	numbers := func(text string) (values []float64) {
		for field := range strings.FieldsSeq(text) {
			values = append(values, must(strconv.ParseFloat(field, 64)))
		}
		return values
	}
	_, rows := readCSV(filepath.Join(b.cars, "roadef", "baseline.csv"))
	outcomes := map[int]int{}
	heading("Day", "Priorities", "As given", "Baseline", fmt.Sprintf("`auto`, %.0f s", b.limit.Seconds()))
	for _, row := range rows {
		path := b.imported("roadef", "roadef", row[0])
		// The given order may break the paint limit, and a run with no buildable sequence would exit with 3.
		_, results := b.mmsrun(path, "--sequencer", "given", "--sequencer", "auto", "--time-limit", b.limit.String())
		objective := func(sequencer string) []float64 {
			return results[slices.IndexFunc(results, func(r result) bool { return r.Sequencer == sequencer })].Objective
		}
		if !slices.Equal(objective("given"), numbers(row[3])) {
			check(fmt.Errorf("%s: the given order scores %v, not %s", row[0], objective("given"), row[3]))
		}
		outcomes[slices.Compare(objective("auto"), numbers(row[4]))]++
		fmt.Printf("| %s | %s | %s | %s | %s |\n", row[0], row[2], row[3], row[4], strings.Trim(fmt.Sprint(objective("auto")), "[]"))
	}
	fmt.Printf("\nBetter than the baseline on %d days, equal on %d, worse on %d\n", outcomes[-1], outcomes[0], outcomes[1])
}
