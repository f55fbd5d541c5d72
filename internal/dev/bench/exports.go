package main

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

// writeFile streams, to keep this process small.
func writeFile(folder, name string, write func(io.Writer)) {
	file := must(os.Create(filepath.Join(folder, name)))
	out := bufio.NewWriter(file)
	write(out)
	check(errors.Join(out.Flush(), file.Close()))
}

// toOrder writes a synthetic plant of one model. An order has each option code by a chance of one in ten, and a
// line asks for one to three codes.
func (b *bench) toOrder(orders int, lines ...string) string {
	const codes, conditional, parts, stations = 300, 50_000, 20_000, 60
	folder, random := must(os.MkdirTemp(b.scratch, "")), rand.New(rand.NewPCG(1, 0))
	condition := func() string {
		forms := []string{"T%03[1]d and T%03[2]d", "T%03[1]d and not (T%03[2]d or T%03[3]d)", "(T%03[1]d or T%03[2]d) and T%03[3]d and body <> bus"}
		return fmt.Sprintf(forms[random.IntN(len(forms))], random.IntN(codes), random.IntN(codes), random.IntN(codes))
	}
	writeFile(folder, "bom.csv", func(w io.Writer) {
		fmt.Fprintln(w, "Model,Component,Qty,Condition")
		for range conditional {
			fmt.Fprintf(w, "VAN,P%d,%d,%s\n", random.IntN(parts), 1+random.IntN(4), condition())
		}
	})
	writeFile(folder, "times.csv", func(w io.Writer) {
		fmt.Fprintln(w, "Model,Station,Seconds,Condition")
		for station := range stations {
			fmt.Fprintf(w, "VAN,S%d,50,\nVAN,S%[1]d,20,T%03d\n", station, random.IntN(codes))
		}
	})
	writeFile(folder, "orders.csv", func(w io.Writer) {
		fmt.Fprintln(w, "Order,Model,Body,Options")
		for order := range orders {
			fmt.Fprintf(w, "%d,VAN,%s,", order+1, []string{"panel", "crew", "bus"}[random.IntN(3)])
			for code := range codes {
				if random.IntN(10) == 0 {
					fmt.Fprintf(w, " T%03d", code)
				}
			}
			fmt.Fprintln(w)
		}
	})
	return scenario(folder, append(lines, tables("bom", "times", "orders"))...)
}

func tables(kinds ...string) string {
	var blocks []string
	for _, kind := range kinds {
		blocks = append(blocks, fmt.Sprintf("table %q { file = \"%[1]s.csv\" }", kind))
	}
	return strings.Join(blocks, "\n")
}

// options loads and sequences orders that are all different.
func (b *bench) options() {
	heading("Case", "Seconds", "Memory, MB")
	p := measure(exec.Command(b.binary, "validate", b.toOrder(12_000)))
	fmt.Printf("| Loading 12,000 orders | %.1f | %.0f |\n", p.seconds, p.megabytes)
	day := b.toOrder(1200, minimize("part_variance"), `measure "part_variance" {}`)
	p, auto := b.mmsrun(day)
	_, others := b.mmsrun(day, "--sequencer", "given", "--sequencer", "goal_chasing_1")
	fmt.Printf("| `auto` on 1,200 orders | %.1f | %.0f |\n", p.seconds, p.megabytes)
	fmt.Printf("\nIt sequences for %.1f s, and leaves %.3f of the list's `part_variance` and %.3f of Goal Chasing I's.\n",
		auto[0].Seconds, auto[0].Objective[0]/others[0].Objective[0], auto[0].Objective[0]/others[1].Objective[0])
}

// refusals measures input that is just past a limit.
func (b *bench) refusals() {
	lines := func(header, format string, count int) func(io.Writer) {
		return func(w io.Writer) {
			fmt.Fprint(w, header)
			for i := range count {
				fmt.Fprintf(w, format, i)
			}
		}
	}
	heading("Input", "Seconds", "Memory, MB")
	refuse := func(name, path string) {
		p := measureExit(exec.Command(b.binary, "validate", path), 2)
		fmt.Printf("| %s | %.1f | %.0f |\n", name, p.seconds, p.megabytes)
	}
	folder := must(os.MkdirTemp(b.scratch, ""))
	writeFile(folder, "orders.csv", lines("order\n", "%d\n", 10_000_001))
	refuse("10,000,001 orders", scenario(folder, tables("orders")))
	writeFile(folder, "bom.csv", lines("product,part,quantity\n", "m%[1]d,sub,1\nsub,p%[1]d,1\n", 10_001))
	writeFile(folder, "demand.csv", lines("product,d\n", "m%d,1\n", 10_001))
	refuse("10,001 products that share a subassembly of 10,001 parts", scenario(folder, tables("bom", "demand")))
	writeFile(folder, "bom.csv", lines("product,part,quantity,condition\n", "VAN,p%[1]d,1,not T%[1]d\n", 10_002))
	writeFile(folder, "orders.csv", lines("order,product,options\n", "%[1]d,VAN,T%[1]d\n", 10_001))
	refuse("10,001 different orders of 10,001 conditional parts", scenario(folder, tables("bom", "orders")))
}
