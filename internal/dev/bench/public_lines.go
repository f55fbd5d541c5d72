package main

import (
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/mmsrun/mmsrun/internal/start/importer"
)

// fitted is what a balance says of its first aim.
type fitted struct {
	Stations  []struct{ Tasks []string }
	CycleTime float64 `json:"cycle_time"`
	Bound     float64
	Optimal   bool
	seconds   float64
}

// fit balances an .alb file, and fails unless the answer keeps the file's times and precedences.
func (b *bench) fit(set, name string, flags ...string) (f fitted) {
	file, folder := filepath.Join(b.lines, set, name), filepath.Join(b.scratch, set, name)
	if _, err := os.Stat(folder); err != nil {
		measure(exec.Command(b.binary, "import", "alb", file, "--to", folder))
	}
	p := measure(exec.Command(b.binary, append([]string{"balance", filepath.Join(folder, "scenario.hcl"), "--format", "json", "--time-limit", b.limit.String()}, flags...)...))
	check(json.Unmarshal(p.output, &f))
	f.seconds = p.seconds
	graph := must(importer.ReadALB(file))
	done := make([]bool, len(graph.Times))
	for _, station := range f.Stations {
		load := 0.0
		for _, name := range station.Tasks {
			task := must(strconv.Atoi(name)) - 1
			if load += graph.Times[task]; done[task] || load > f.CycleTime || slices.ContainsFunc(graph.After[task], func(before int) bool { return !done[before] }) {
				check(fmt.Errorf("%s %v: task %s cannot be where it is", file, flags, name))
			}
			done[task] = true
		}
	}
	if slices.Contains(done, false) {
		check(fmt.Errorf("%s %v: a task has no station", file, flags))
	}
	return f
}

// tally counts the answers of one set against the best known values.
type tally struct {
	count, matched, beaten, proven int
	sum, bounds, seconds           float64
	missed                         []string
}

func (t *tally) add(name string, f fitted, value float64, known string) {
	best := must(strconv.ParseFloat(known, 64))
	if f.Bound > best {
		check(fmt.Errorf("%s: the bound %g is above the known %g", name, f.Bound, best))
	}
	t.count, t.sum, t.bounds, t.seconds = t.count+1, t.sum+value, t.bounds+f.Bound, t.seconds+f.seconds
	if value < best {
		t.beaten++
	}
	if value <= best {
		t.matched++
	} else {
		t.missed = append(t.missed, fmt.Sprintf("%s +%g", name, value-best))
	}
	if f.Optimal {
		t.proven++
	}
}

func (t *tally) print(set string) {
	fmt.Printf("| %s | %d | %d | %d | %d | %.0f | %.0f | %.2f | %s |\n", set, t.count, t.matched, t.beaten, t.proven, t.sum, t.bounds, t.seconds/float64(t.count), strings.Join(t.missed, ", "))
}

func tallyHeading() {
	heading("Set", "Instances", "As good as known", "Better", "Proven", "Sum", "Sum of bounds", "Mean seconds", "Missed")
}

// scholl asks both questions of Scholl's graphs.
func (b *bench) scholl() {
	var fewest, shortest tally
	tallyHeading()
	_, rows := readCSV(filepath.Join(b.lines, "scholl", "fewest_stations.csv"))
	for _, row := range rows {
		f := b.fit("scholl", row[0]+".alb", "--var", "cycle_time="+row[1])
		if fmt.Sprint(f.CycleTime) != row[1] {
			check(fmt.Errorf("%v was balanced for %g", row, f.CycleTime))
		}
		fewest.add(row[0]+" at "+row[1], f, float64(len(f.Stations)), row[2])
	}
	fewest.print("Fewest stations")
	_, rows = readCSV(filepath.Join(b.lines, "scholl", "shortest_cycle.csv"))
	for _, row := range rows {
		f := b.fit("scholl", row[0]+".alb", "--stations", row[1])
		if fmt.Sprint(len(f.Stations)) != row[1] {
			check(fmt.Errorf("%v was given %d stations", row, len(f.Stations)))
		}
		shortest.add(row[0]+" with "+row[1], f, f.CycleTime, row[3])
	}
	shortest.print("Shortest cycle")
}

// otto holds the fewest stations against those of the branch, bound and remember solver.
func (b *bench) otto() {
	_, rows := readCSV(filepath.Join(b.lines, "otto", "known.csv"))
	tallyHeading()
	for _, tasks := range []string{"100", "1000"} {
		var t tally
		for _, row := range rows {
			if strings.HasPrefix(row[0], "n"+tasks+"_") {
				f := b.fit("otto", row[0])
				t.add(row[0], f, float64(len(f.Stations)), row[3])
			}
		}
		t.print(tasks + " tasks")
	}
}
