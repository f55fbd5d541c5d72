package main

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"errors"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"github.com/mmsrun/mmsrun/internal/base/plant"
)

// bench holds the settings, and the files made so far.
type bench struct {
	cars, python    string
	limit           time.Duration
	scratch, binary string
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
}

func measure(command *exec.Cmd) process { return measureExit(command, 0) }

func measureExit(command *exec.Cmd, code int) process {
	var output, complaints bytes.Buffer
	command.Stdout, command.Stderr = &output, &complaints
	start := time.Now()
	if err := command.Run(); command.ProcessState.ExitCode() != code {
		check(errors.Join(fmt.Errorf("%.200s did not exit with %d:\n%s", command, code, &complaints), err))
	}
	return process{output.Bytes(), time.Since(start).Seconds(), peakMegabytes(command.ProcessState)}
}

type result struct {
	Scenario, Demand, Sequencer string
	Optimal                     bool
	Scores, Bounds              map[string]float64
	Objective                   []float64
	Seconds                     float64
}

// mmsrun runs a scenario with JSON on standard output.
func (b *bench) mmsrun(scenario string, flags ...string) (process, []result) {
	p := measure(exec.Command(b.binary, append([]string{scenario, "--format", "json"}, flags...)...))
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

// onPlant writes a scenario on a synthetic plant. Another process makes the plant, to keep this one small.
func (b *bench) onPlant(size plant.Size, lines ...string) string {
	numbers := strings.Fields(strings.Trim(fmt.Sprint(size), "{}"))
	folder := filepath.Join(b.scratch, strings.Join(numbers, "-"))
	if _, err := os.Stat(folder); err != nil {
		measure(exec.Command(must(os.Executable()), append([]string{"-write-plant", folder}, numbers...)...))
	}
	return scenario(folder, append([]string{include("plant.hcl")}, lines...)...)
}

func writePlant(folder string, arguments []string) {
	var numbers [5]int
	for i, argument := range arguments {
		number, err := strconv.Atoi(argument)
		if err != nil || number < 1 || i >= len(numbers) {
			log.Fatal("The arguments are up to five whole numbers: units, products, parts, stations and seed.")
		}
		numbers[i] = number
	}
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
