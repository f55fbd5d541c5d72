package plant

import (
	"fmt"
	"io"
	"slices"
)

// ruledOptions is how many of the options have a ratio rule on a mixed day.
const ruledOptions = 8

// WriteMixedDay writes a day with everything at once, as day.hcl and its tables. Orders have a colour
// of their own, and one in seven is due early. Eight hard ratios are up to 85% full, paint runs end at
// 15, and the objective weighs overload, colour changes and part variance.
func WriteMixedDay(folder string, units int, seed int64) error {
	p, random := Make(Size{Units: units, Products: max(1, units/4), Seed: seed}), newTwister(seed)
	var built []int
	for i, product := range p.products {
		built = append(built, slices.Repeat([]int{i}, product.demand)...)
	}
	shuffle(random, built)
	return writeFiles(folder, map[string]func(io.Writer){
		"bom.csv": p.writeBOM, "times.csv": p.writeTimes, "day.hcl": p.writeMixedScenario,
		"orders.csv": func(w io.Writer) { p.writeMixedOrders(w, built, random) },
	})
}

func (p *Plant) writeMixedOrders(w io.Writer, built []int, random *twister) {
	fmt.Fprint(w, "order,product,colour")
	for option := range ruledOptions {
		fmt.Fprint(w, ",option", option)
	}
	fmt.Fprintln(w, ",due")
	for n, i := range built {
		fmt.Fprintf(w, "%07d,%s,%s,", n+1, p.products[i].name, drawColours(random, 1)[0])
		for option := range ruledOptions {
			fmt.Fprint(w, p.products[i].has(option), ",")
		}
		if random.random() < 0.15 {
			fmt.Fprint(w, random.choice(len(built)/4, len(built)/2, 3*len(built)/4))
		}
		fmt.Fprintln(w)
	}
}

func (p *Plant) writeMixedScenario(w io.Writer) {
	writeLine(w, "bom", "times", "orders")
	for option := range ruledOptions {
		most, of := p.tightestRatio(option)
		writeHardRule(w, fmt.Sprint("option", option), "ratio", fmt.Sprintf(`where = { option%d = "yes" }`, option), argument("at_most", most), argument("of", of))
	}
	writeHardRule(w, "purge", "run", `attribute = "colour"`, "max = 15")
	writeHardRule(w, "late", "position", `latest = "due"`)
	fmt.Fprintln(w, "rule \"colours\" {\n  type = \"changeover\"\n  attribute = \"colour\"\n}")
	fmt.Fprintln(w, "objective { minimize = { work_overload = 1, colours = 30, part_variance = 0.001 } }")
}

// tightestRatio is the strictest of up to 3 in up to 8 that the option fills to no more than 85%.
func (p *Plant) tightestRatio(option int) (most, of int) {
	with, units := 0, 0
	for _, product := range p.products {
		if units += product.demand; product.features&optionBit(option) != 0 {
			with += product.demand
		}
	}
	most, of = 7, 8
	for q := 2; q <= 8; q++ {
		for n := 1; n < min(q, 4); n++ {
			if float64(n)/float64(q) >= float64(with)/float64(units)/0.85 && n*of < most*q {
				most, of = n, q
			}
		}
	}
	return most, of
}
