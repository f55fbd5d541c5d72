// Command bench measures a freshly built mmsrun, as a process, and prints the
// tables of docs/research/benchmarks.md. Run it from the root of the checkout.
//
//	go run ./internal/dev/bench [-cars FOLDER] [-lines FOLDER] [-time-limit 10s] [-sample] [NAME...]
package main

import (
	"flag"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"time"
)

type benchmark struct {
	name string
	run  func(*bench)
	// needs names the flag that gives its public data.
	needs string
}

func benchmarks() []benchmark {
	// A child's peak memory starts at its parent's, so those that report memory come first.
	return []benchmark{
		{name: "assignment", run: (*bench).assignment},
		{name: "options", run: (*bench).options},
		{name: "refusals", run: (*bench).refusals},
		{name: "week", run: (*bench).week},
		{name: "replan", run: (*bench).replan},
		{name: "growth", run: (*bench).growth},
		{name: "promise", run: (*bench).promise},
		{name: "manytasks", run: (*bench).manyTasks},
		{name: "thesis", run: (*bench).thesis},
		{name: "level", run: (*bench).level},
		{name: "mixed", run: (*bench).mixed},
		{name: "overload", run: (*bench).overload},
		{name: "shopgrowth", run: (*bench).shopGrowth},
		{name: "million", run: (*bench).million},
		{name: "ratios", run: (*bench).ratios},
		{name: "textbook", run: (*bench).textbook},
		{name: "study", run: (*bench).study},
		{name: "board", run: (*bench).board},
		{name: "edits", run: (*bench).edits},
		{name: "tight", run: (*bench).tight},
		{name: "live", run: (*bench).live},
		{name: "mixedlines", run: (*bench).mixedLines},
		{name: "hard", run: (*bench).hard, needs: "cars"},
		{name: "csplib", run: (*bench).csplib, needs: "cars"},
		{name: "cpsat", run: (*bench).cpsat, needs: "cars"},
		{name: "roadef", run: (*bench).roadef, needs: "cars"},
		{name: "shops", run: (*bench).shops, needs: "cars"},
		{name: "plant2026", run: (*bench).plantDays, needs: "cars"},
		{name: "scholl", run: (*bench).scholl, needs: "lines"},
		{name: "otto", run: (*bench).otto, needs: "lines"},
	}
}

func main() {
	log.SetFlags(0)
	var b bench
	flag.StringVar(&b.cars, "cars", "", "the `folder` that holds csplib/, hard/, roadef/ and plant2026/; without it those are skipped")
	flag.StringVar(&b.lines, "lines", "", "the `folder` that holds scholl/ and otto/; without it those are skipped")
	flag.StringVar(&b.python, "python", "/usr/bin/python3", "a Python with SciPy or OR-Tools; a peer that it lacks is skipped")
	flag.StringVar(&b.cpsatScript, "cpsat", "", "the `script` of a CP-SAT model, which takes a CSPLib file and seconds; without it cpsat is skipped")
	flag.DurationVar(&b.limit, "time-limit", 10*time.Second, "the time limit of each search")
	plantFolder := flag.String("write-plant", "", "only write a synthetic plant into this `folder`; the arguments are units, products, parts, stations and seed")
	mixedFolder := flag.String("write-mixed", "", "only write a synthetic mixed day into this `folder`; the arguments are units and seed")
	lineFolder := flag.String("write-line", "", "only write a synthetic line to balance into this `folder`; the arguments are tasks, orders, options and seed")
	flag.BoolVar(&b.sample, "sample", false, "run only a few cases of edits, mixed, mixedlines, tight, ratios, hard and cpsat, and a narrow beam in live")
	flag.Parse()
	if *mixedFolder != "" {
		writeMixedDay(*mixedFolder, flag.Args())
		return
	}
	if *lineFolder != "" {
		writeLine(*lineFolder, flag.Args())
		return
	}
	if *plantFolder != "" {
		writePlant(*plantFolder, flag.Args())
		return
	}
	var names []string
	for _, known := range benchmarks() {
		names = append(names, known.name)
	}
	for _, name := range flag.Args() {
		if !slices.Contains(names, name) {
			log.Fatalf("There is no benchmark %q. Choose from %v.", name, names)
		}
	}
	if err := b.runAll(flag.Args()); err != nil {
		log.Fatal(err)
	}
}

func (b *bench) runAll(names []string) (err error) {
	if b.scratch, err = os.MkdirTemp("", "mmsrun-bench"); err != nil {
		return err
	}
	defer func() {
		_ = os.RemoveAll(b.scratch) // only scratch files are left if this fails
		if cause := recover(); cause != nil {
			err = fmt.Errorf("%v", cause)
		}
	}()
	b.binary = filepath.Join(b.scratch, "mmsrun.exe")
	measure(exec.Command("go", "build", "-o", b.binary, "./cmd/mmsrun"))
	for _, benchmark := range benchmarks() {
		if len(names) > 0 && !slices.Contains(names, benchmark.name) {
			continue
		}
		if fmt.Printf("\n## %s\n\n", benchmark.name); benchmark.needs != "" && flag.Lookup(benchmark.needs).Value.String() == "" {
			fmt.Printf("Skipped: it needs -%s.\n", benchmark.needs)
			continue
		}
		benchmark.run(b)
	}
	return nil
}
