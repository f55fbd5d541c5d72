package plant

import (
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/mmsrun/mmsrun/internal/base/lists"
)

// TightKinds lists the kinds of rule that a [TightDay] may mix.
func TightKinds() []string {
	return []string{"most", "least", "spacing", "run", "follow", "position", "quantity"}
}

// TightDay is a day under tight hard rules that is known to be buildable: a sequence is
// drawn first, with an attribute for each rule, and is then shuffled into an order list.
type TightDay struct {
	// Kinds are from [TightKinds].
	Kinds []string
	Units int
	// Fill is the chance that a place which a rule leaves free is taken.
	Fill float64
	Seed int
}

// planted is a rule, and the columns of attributes that keep it along the drawn sequence.
type planted struct {
	ruleType  string
	arguments []string
	headings  []string
	columns   [][]string
}

// Write writes day.hcl, its orders.csv, and the drawn sequence as drawn.txt.
func (d TightDay) Write(folder string) error {
	fill := strconv.FormatFloat(d.Fill, 'f', -1, 64)
	if !strings.Contains(fill, ".") {
		fill += ".0"
	}
	random := newTextTwister(fmt.Sprint(strings.Join(d.Kinds, "+"), " ", d.Units, " ", fill, " ", d.Seed))
	rules := make([]planted, len(d.Kinds))
	for i, kind := range d.Kinds {
		rules[i] = d.plant(random, kind, fmt.Sprint(kind, i))
	}
	listed, drawn := random.sample(d.Units, d.Units), make([]string, d.Units)
	for number, k := range listed {
		drawn[k] = fmt.Sprint("o", number)
	}
	row := func(w io.Writer, product, order string, cells func(planted) []string) {
		fmt.Fprintf(w, "%s,%s,%s\n", product, strings.Join(slices.Concat(lists.Map(rules, cells)...), ","), order)
	}
	return writeFiles(folder, map[string]func(io.Writer){
		"drawn.txt": func(w io.Writer) { fmt.Fprintln(w, strings.Join(drawn, "\n")) },
		"orders.csv": func(w io.Writer) {
			row(w, "product", "order", func(rule planted) []string { return rule.headings })
			for _, k := range listed {
				row(w, "A", drawn[k], func(rule planted) []string {
					return lists.Map(rule.columns, func(column []string) string { return column[k] })
				})
			}
		},
		"day.hcl": func(w io.Writer) {
			fmt.Fprintln(w, "table \"orders\" { file = \"orders.csv\" }\nmeasure \"variance\" {}")
			for i, rule := range rules {
				writeHardRule(w, fmt.Sprint(d.Kinds[i], i), rule.ruleType, rule.arguments...)
			}
		},
	})
}

func (d TightDay) plant(random *twister, kind, name string) planted {
	pair := func(pairs ...[2]int) (int, int) {
		chosen := pairs[random.below(len(pairs))]
		return chosen[0], chosen[1]
	}
	flagged := func(ruleType string, marks []bool, selected bool, arguments ...string) planted {
		column := lists.Map(marks, func(mark bool) string { return map[bool]string{true: "y", false: "n"}[mark == selected] })
		return planted{ruleType, append(arguments, fmt.Sprintf(`where = { %s = "y" }`, name)), []string{name}, [][]string{column}}
	}
	switch kind {
	case "most":
		most, of := pair([2]int{1, 2}, [2]int{2, 3}, [2]int{1, 3}, [2]int{2, 5}, [2]int{1, 5})
		return flagged("ratio", d.packed(random, most, of), true, argument("at_most", most), argument("of", of))
	case "least":
		least, of := pair([2]int{1, 3}, [2]int{1, 4}, [2]int{2, 5})
		return flagged("ratio", d.packed(random, of-least, of), false, argument("at_least", least), argument("of", of))
	case "spacing":
		gap := random.randint(3, 8)
		return flagged("spacing", d.packed(random, 1, gap+1), true, argument("min_gap", gap))
	case "run":
		shortest, longest := pair([2]int{3, 6}, [2]int{4, 8}, [2]int{5, 10})
		return d.plantRuns(random, name, shortest, longest)
	case "follow":
		return d.plantFollowers(random, name)
	case "position":
		return d.plantWindows(random, name)
	}
	every, held := pair([2]int{10, 3}, [2]int{20, 5}, [2]int{30, 12})
	var marks []bool
	for len(marks) < d.Units {
		marks = append(marks, lists.Map(random.sample(every, every), func(place int) bool { return place < held })...)
	}
	return flagged("quantity", marks, true, argument("every", every), argument("min", held), argument("max", held))
}

func (d TightDay) packed(random *twister, most, of int) []bool {
	marks, inWindow := make([]bool, d.Units), 0
	for k := range marks {
		if k >= of && marks[k-of] {
			inWindow--
		}
		if marks[k] = inWindow < most && random.random() < d.Fill; marks[k] {
			inWindow++
		}
	}
	return marks
}

func (d TightDay) plantRuns(random *twister, name string, shortest, longest int) planted {
	var colours []string
	for last := ""; len(colours) < d.Units; {
		others := slices.DeleteFunc(strings.Split("abcdef", ""), func(colour string) bool { return colour == last })
		last = others[random.below(len(others))]
		colours = append(colours, slices.Repeat([]string{last}, random.randint(shortest, longest))...)
	}
	arguments := []string{argument("attribute", name), argument("min", shortest), argument("max", longest)}
	return planted{"run", arguments, []string{name}, [][]string{colours}}
}

func (d TightDay) plantFollowers(random *twister, name string) planted {
	work := slices.Repeat([]string{"light"}, d.Units)
	for k := 1; k < d.Units; k++ {
		if work[k-1] == "heavy" {
			continue
		}
		if work[k] = "medium"; random.random() < 0.6*d.Fill {
			work[k] = "heavy"
		}
	}
	arguments := []string{fmt.Sprintf(`where = { %s = "heavy" }`, name), fmt.Sprintf(`must = { %s = "light" }`, name)}
	return planted{"follow", arguments, []string{name}, [][]string{work}}
}

// plantWindows gives three orders in ten a window of about a tenth of the day.
func (d TightDay) plantWindows(random *twister, name string) planted {
	from, to := make([]string, d.Units), make([]string, d.Units)
	for k := range d.Units {
		if random.random() < 0.3 {
			first := k + 1 - random.randint(0, d.Units/10)
			from[k], to[k] = strconv.Itoa(max(1, first)), strconv.Itoa(first+d.Units/10)
		}
	}
	arguments := []string{argument("earliest", name+"_from"), argument("latest", name+"_to")}
	return planted{"position", arguments, []string{name + "_from", name + "_to"}, [][]string{from, to}}
}
