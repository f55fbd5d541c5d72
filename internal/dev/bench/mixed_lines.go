package main

import (
	"cmp"
	"encoding/json"
	"fmt"
	"log"
	"os/exec"
	"path/filepath"
	"time"

	"github.com/mmsrun/mmsrun/internal/dev/lines"
)

// balanced is what a balance says of its stations and its sequence.
type balanced struct {
	Stations []struct {
		Name  string
		Tasks []string
	}
	Bound, Efficiency float64
	Overload          float64 `json:"work_overload"`
}

func (b *bench) balance(folder string, limit time.Duration) (p process, answer balanced) {
	p = measure(exec.Command(b.binary, "balance", filepath.Join(folder, "line.hcl"), "--format", "json", "--time-limit", limit.String()))
	check(json.Unmarshal(p.output, &answer))
	return p, answer
}

// overloadAt sequences a line with the stations of a balance, for the whole time limit.
func (b *bench) overloadAt(folder string, line lines.Line, answer balanced) float64 {
	stations := map[string]string{}
	for _, station := range answer.Stations {
		for _, task := range station.Tasks {
			stations[task] = station.Name
		}
	}
	check(line.Write(folder, stations))
	_, results := b.mmsrun(filepath.Join(folder, "line.hcl"), "--time-limit", b.limit.String())
	return results[0].Scores["work_overload"]
}

// mixedLines sets our balance beside one that is made from the mean times alone.
func (b *bench) mixedLines() {
	sizes := []lines.Size{
		{Tasks: 100, Orders: 60, Options: 5, PerStation: 6, Reach: 15, Window: 1.2},
		{Tasks: 150, Orders: 40, Products: 5, PerStation: 6, Reach: 20, Window: 1.15},
		{Tasks: 300, Orders: 1200, Options: 12, PerStation: 8, Reach: 50, Window: 1.25},
		{Tasks: 100, Orders: 20, Options: 3, PerStation: 8, Reach: 25, Window: 1.1},
		{Tasks: 150, Orders: 400, Options: 10, PerStation: 4, Reach: 20, Window: 1.5},
		{Tasks: 200, Orders: 200, Options: 8, PerStation: 7, Reach: 30, Window: 1.2},
		{Tasks: 250, Orders: 600, Products: 8, PerStation: 10, Reach: 40, Window: 1.05},
		{Tasks: 300, Orders: 300, Options: 6, PerStation: 10, Reach: 60, Window: 1.1},
		{Tasks: 300, Orders: 100, Options: 6, PerStation: 5, Reach: 10, Window: 1.1},
		{Tasks: 200, Orders: 100, Options: 6, PerStation: 8, Reach: 40, Window: 1},
	}
	folder, blindSum, ourSum := filepath.Join(b.scratch, "line"), 0.0, 0.0
	heading("Tasks", "Orders", "Times vary by", "Window, cycles", "Stations", "Efficiency", "By mean times, s", "Ours, s", "Ratio", "Ours sequenced anew, s")
	for i, size := range sizes[:b.cases(len(sizes), 3)] {
		size.Seed = uint64(i + 1)
		line := lines.Make(size)
		check(line.ByMeans().Write(folder, nil))
		_, byMeans := b.balance(folder, b.limit)
		check(line.Write(folder, nil))
		_, ours := b.balance(folder, b.limit)
		blind, varies, stations := b.overloadAt(folder, line, byMeans), fmt.Sprint(size.Options, " options"), fmt.Sprint(len(ours.Stations))
		if size.Options == 0 {
			varies = fmt.Sprint(size.Products, " products")
		}
		if len(byMeans.Stations) != len(ours.Stations) {
			stations += fmt.Sprint(", against ", len(byMeans.Stations))
		}
		blindSum, ourSum = blindSum+blind, ourSum+ours.Overload
		fmt.Printf("| %d | %d | %s | %v | %s | %.1f%% | %.0f | %.0f | %.2f | %.0f |\n", size.Tasks, size.Orders, varies, size.Window, stations,
			100*ours.Efficiency, blind, ours.Overload, ours.Overload/blind, b.overloadAt(folder, line, ours))
	}
	fmt.Printf("\nIn all, %.0f s against %.0f s: %.2f\n", ourSum, blindSum, ourSum/blindSum)
}

// manyTasks balances 10,000 tasks, in the time limit and in a tenth of it.
func (b *bench) manyTasks() {
	heading("Orders", "Options", "Limit", "Seconds", "Memory, MB", "Stations", "Bound", "Overload, s")
	for _, demand := range [][2]string{{"1", "1"}, {"1200", "12"}} {
		folder := filepath.Join(b.scratch, "tasks"+demand[0])
		b.writeApart("-write-line", folder, "10000", demand[0], demand[1])
		for _, limit := range []time.Duration{b.limit, b.limit / 10} {
			p, answer := b.balance(folder, limit)
			fmt.Printf("| %s | %s | %v | %.2f | %.0f | %d | %.0f | %.0f |\n", demand[0], demand[1], limit, p.seconds, p.megabytes, len(answer.Stations), answer.Bound, answer.Overload)
		}
	}
}

func writeLine(folder string, arguments []string) {
	numbers := wholeNumbers(arguments, "tasks", "orders", "options", "seed")
	size := lines.Size{
		Tasks: cmp.Or(numbers[0], 200), Orders: cmp.Or(numbers[1], 200), Options: cmp.Or(numbers[2], 8), Seed: uint64(cmp.Or(numbers[3], 1)),
		PerStation: 5, Reach: 40, Window: 1.2,
	}
	if err := lines.Make(size).Write(folder, nil); err != nil {
		log.Fatal(err)
	}
}
