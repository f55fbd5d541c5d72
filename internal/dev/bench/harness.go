package main

import (
	"bytes"
	"cmp"
	"encoding/csv"
	"encoding/json"
	"errors"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/mmsrun/mmsrun/internal/dev/plant"
)

// bench holds the settings, and the files made so far.
type bench struct {
	cars, lines     string
	python          string
	cpsatScript     string
	limit           time.Duration
	scratch, binary string
	sample          bool
}

// cases chooses between the whole of a benchmark and its sample.
func (b *bench) cases(whole, sample int) int {
	if b.sample {
		return sample
	}
	return whole
}

// check ends the benchmarks: no figure is worth printing after a failure.
func check(err error) {
	if err != nil {
		panic(err)
	}
}

func must[T any](value T, err error) T {
	check(err)
	return value
}

// process is a finished command.
type process struct {
	output             []byte
	seconds, megabytes float64
	// busy is the processor's seconds.
	busy float64
}

func measure(command *exec.Cmd) process { return measureExit(command, 0) }

func measureExit(command *exec.Cmd, codes ...int) process {
	var output, complaints bytes.Buffer
	command.Stdout, command.Stderr = &output, &complaints
	start := time.Now()
	if err := command.Run(); !slices.Contains(codes, command.ProcessState.ExitCode()) {
		check(errors.Join(fmt.Errorf("%.200s did not exit with %d:\n%s", command, codes, &complaints), err))
	}
	return process{output.Bytes(), time.Since(start).Seconds(), peakMegabytes(command.ProcessState), (command.ProcessState.UserTime() + command.ProcessState.SystemTime()).Seconds()}
}

type result struct {
	Scenario, Demand, Sequencer, Status string
	Optimal                             bool
	ObjectiveBound                      float64 `json:"objective_bound"`
	Scores, Bounds                      map[string]float64
	Objective                           []float64
	Seconds                             float64
}

// mmsrun runs a scenario with JSON on standard output.
func (b *bench) mmsrun(scenario string, flags ...string) (process, []result) {
	return b.mmsrunExit([]int{0}, scenario, flags...)
}

// attempt runs one sequencer, which may fail to keep the hard rules.
func (b *bench) attempt(scenario string, flags ...string) (process, result) {
	p, results := b.mmsrunExit([]int{0, 3}, scenario, flags...)
	return p, results[0]
}

func (b *bench) mmsrunExit(codes []int, scenario string, flags ...string) (process, []result) {
	p := measureExit(exec.Command(b.binary, append([]string{scenario, "--format", "json"}, flags...)...), codes...)
	var document struct{ Results []result }
	check(json.Unmarshal(p.output, &document))
	return p, document.Results
}

// scenario writes a scenario of some lines, over the last one written in that folder.
func scenario(folder string, lines ...string) string {
	path := filepath.Join(folder, "bench.hcl")
	check(os.WriteFile(path, []byte(strings.Join(lines, "\n")+"\n"), 0o600))
	return path
}

func include(path string) string { return fmt.Sprintf("include = [%q]", filepath.ToSlash(path)) }

func minimize(measure string) string {
	return fmt.Sprintf("objective { minimize = { %s = 1 } }", measure)
}

func sequencers(names ...string) string {
	var blocks []string
	for _, name := range names {
		blocks = append(blocks, fmt.Sprintf("sequencer %q {}", name))
	}
	return strings.Join(blocks, "\n")
}

func defaultPlant(seed int64) plant.Size {
	return plant.Size{Units: 1200, Products: 300, Parts: 2000, Stations: 60, Seed: seed}
}

func largePlant() plant.Size {
	return plant.Size{Units: 12000, Products: 3000, Parts: 20000, Stations: 200, Seed: 1}
}

// onPlant writes a scenario on a synthetic plant.
func (b *bench) onPlant(size plant.Size, lines ...string) string {
	numbers := strings.Fields(strings.Trim(fmt.Sprint(size), "{}"))
	folder := filepath.Join(b.scratch, strings.Join(numbers, "-"))
	if _, err := os.Stat(folder); err != nil {
		b.writeApart("-write-plant", folder, numbers...)
	}
	return scenario(folder, append([]string{include("plant.hcl")}, lines...)...)
}

// writeApart has another process make the files, to keep this one small.
func (b *bench) writeApart(flag, folder string, numbers ...string) {
	measure(exec.Command(must(os.Executable()), append([]string{flag, folder}, numbers...)...))
}

// wholeNumbers reads as many arguments as there are names. Those left out are 0.
func wholeNumbers(arguments []string, names ...string) []int {
	numbers := make([]int, len(names))
	for i, argument := range arguments {
		number, err := strconv.Atoi(argument)
		if err != nil || number < 1 || i >= len(numbers) {
			log.Fatalf("The arguments are up to %d whole numbers: %s.", len(names), strings.Join(names, ", "))
		}
		numbers[i] = number
	}
	return numbers
}

func writeMixedDay(folder string, arguments []string) {
	numbers := wholeNumbers(arguments, "units", "seed")
	if err := plant.WriteMixedDay(folder, cmp.Or(numbers[0], 1200), int64(cmp.Or(numbers[1], 1))); err != nil {
		log.Fatal(err)
	}
}

func writePlant(folder string, arguments []string) {
	numbers := wholeNumbers(arguments, "units", "products", "parts", "stations", "seed")
	size := plant.Size{Units: numbers[0], Products: numbers[1], Parts: numbers[2], Stations: numbers[3], Seed: int64(numbers[4])}
	if err := plant.Make(size).Write(folder); err != nil {
		log.Fatal(err)
	}
}

func readCSV(path string) (header []string, rows [][]string) {
	rows = must(csv.NewReader(bytes.NewReader(must(os.ReadFile(path)))).ReadAll())
	return rows[0], rows[1:]
}

func heading(columns ...string) {
	fmt.Printf("| %s |\n|%s\n", strings.Join(columns, " | "), strings.Repeat(" --- |", len(columns)))
}
