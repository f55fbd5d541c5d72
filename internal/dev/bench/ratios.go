package main

import (
	"encoding/json"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

// ratioDay is a synthetic day of orders that are in effect all different, with a ratio on each option.
type ratioDay struct {
	name string
	hard bool
	// listed gives the orders one of 300 products and their options as a list of codes, in place of a column for each.
	listed bool
}

func ratioDays() []ratioDay {
	return []ratioDay{
		{"Option columns, hard rules", true, false},
		{"Option columns, soft rules", false, false},
		{"300 products and a list of codes, hard rules", true, true},
		{"300 products and a list of codes, soft rules", false, true},
	}
}

// write allows 1 to 3 units of an option in a window of 2 to 20. The orders take 30% to 70% of that room.
func (d ratioDay) write(folder string, orders int) string {
	const options, products = 100, 300
	random := rand.New(rand.NewPCG(1, 0))
	header, lines, shares := "Order", []string{tables("orders")}, make([]float64, options)
	for option := range shares {
		most := 1 + random.IntN(3)
		of := most + 1 + random.IntN(17)
		shares[option] = (0.3 + 0.4*random.Float64()) * float64(most) / float64(of)
		selects := fmt.Sprintf(`where = { T%03d = "yes" }`, option)
		if header += fmt.Sprintf(",T%03d", option); d.listed {
			header, selects = "Order,Model,Options", fmt.Sprintf(`when = "T%03d"`, option)
		}
		lines = append(lines, fmt.Sprintf("rule \"t%03d\" {\n  type = \"ratio\"\n  %s\n  at_most = %d\n  of = %d\n  hard = %t\n}", option, selects, most, of, d.hard))
	}
	writeFile(folder, "orders.csv", func(w io.Writer) {
		fmt.Fprintln(w, header)
		for order := range orders {
			if fmt.Fprint(w, order+1); d.listed {
				fmt.Fprintf(w, ",M%d,", random.IntN(products))
			}
			for option, share := range shares {
				switch has := random.Float64() < share; {
				case has && d.listed:
					fmt.Fprintf(w, " T%03d", option)
				case has:
					fmt.Fprint(w, ",yes")
				case !d.listed:
					fmt.Fprint(w, ",no")
				}
			}
			fmt.Fprintln(w)
		}
	})
	return scenario(folder, lines...)
}

// ratios sequences 100,000 orders under 100 ratios. It reads the JSON from a file, to keep this process small.
func (b *bench) ratios() {
	heading("Day", "Excess as listed", "`auto`", "Sequencing, s", "Whole process, s", "Memory, MB")
	for _, day := range ratioDays()[:b.cases(4, 1)] {
		path := filepath.Join(b.scratch, "ratios.json")
		p := measureExit(exec.Command(b.binary, day.write(b.scratch, 100_000), "--out", path, "--quiet", "--time-limit", b.limit.String()), 0, 3)
		var document struct {
			Results []result
			Demands []struct {
				AsListed struct {
					Hard      float64
					Objective []float64
				} `json:"as_listed"`
			}
		}
		check(json.Unmarshal(must(os.ReadFile(path)), &document))
		auto, listed, excess := document.Results[0], document.Demands[0].AsListed, 0.0
		for name, score := range auto.Scores {
			if strings.HasPrefix(name, "t0") {
				excess += score
			}
		}
		if !day.hard {
			listed.Hard = listed.Objective[0]
		}
		fmt.Printf("| %s | %.0f | %.0f | %.1f | %.1f | %.0f |\n", day.name, listed.Hard, excess, auto.Seconds, p.seconds, p.megabytes)
	}
}
