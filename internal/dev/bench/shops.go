package main

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/mmsrun/mmsrun/internal/base/lists"
)

func twoShops(given bool) string {
	return fmt.Sprintf("shop \"paint\" { given = %v }\nshop \"assembly\" {\n  buffer {\n    lanes = 6\n    depth = 10\n  }\n}", given)
}

func figures(values []float64) string { return strings.Trim(fmt.Sprint(values), "[]") }

// shops gives paint an order of its own on those of Renault's days that rank the ratios first.
func (b *bench) shops() {
	paintRule, total := regexp.MustCompile(`type += "(changeover|run)"`), 0.0
	heading("Day", "One order", "With lanes", "Bound on the changes")
	for _, path := range must(filepath.Glob(filepath.Join(b.cars, "roadef", "*_EP_ENP_RAF"))) {
		single := b.imported("roadef", "roadef", filepath.Base(path))
		text := paintRule.ReplaceAllString(string(must(os.ReadFile(single))), "$0\nshop = \"paint\"")
		_, one := b.attempt(single, "--time-limit", b.limit.String())
		_, two := b.mmsrun(scenario(filepath.Dir(single), text, twoShops(false)), "--time-limit", b.limit.String())
		total += two[0].Scores["colour_changes"]
		fmt.Printf("| %s | %s | %s | %.0f |\n", filepath.Base(path), figures(one.Objective), figures(two[0].Objective), two[0].Bounds["colour_changes"])
	}
	fmt.Printf("\n%.0f colour changes in all\n", total)
}

// paintedDay is a synthetic order list in a level order: ten options that fill their ratios to 85%, and twelve colours.
type paintedDay struct {
	header string
	rows   []string
	ratios []string
}

func newPaintedDay(units int, random *rand.Rand) paintedDay {
	day, limits := paintedDay{header: "order,product,colour"}, [][2]int{{1, 2}, {2, 3}, {1, 3}, {2, 5}, {1, 5}, {1, 4}, {3, 5}, {1, 6}, {1, 8}, {1, 10}}
	for k := range units {
		day.rows = append(day.rows, fmt.Sprintf("N%d,car,c%d", k, random.IntN(1+random.IntN(12))))
	}
	for option, limit := range limits {
		day.header += fmt.Sprint(",o", option)
		day.ratios = append(day.ratios, fmt.Sprintf("rule \"o%d\" {\ntype = \"ratio\"\nwhere = { o%[1]d = 1 }\nat_most = %d\nof = %d\n}", option, limit[0], limit[1]))
		due := random.Float64()
		for k := range day.rows {
			has := 0
			if due += 0.85 * float64(limit[0]) / float64(limit[1]); due >= 1 {
				has, due = 1, due-1
			}
			day.rows[k] += fmt.Sprint(",", has)
		}
	}
	return day
}

// write lists each order so many positions late, and returns a scenario with further lines.
func (d paintedDay) write(folder string, delay func() float64, lines ...string) string {
	turns := map[string]float64{}
	for k, row := range d.rows {
		turns[row] = float64(k) + delay()
	}
	rows := slices.SortedFunc(slices.Values(d.rows), func(a, b string) int { return cmp.Compare(turns[a], turns[b]) })
	planned := lists.Map(d.rows, func(row string) string { return strings.Split(row, ",")[0] })
	check(os.MkdirAll(folder, 0o700))
	check(os.WriteFile(filepath.Join(folder, "orders.csv"), []byte(d.header+"\n"+strings.Join(rows, "\n")+"\n"), 0o600))
	check(os.WriteFile(filepath.Join(folder, "planned.txt"), []byte(strings.Join(planned, "\n")+"\n"), 0o600))
	return scenario(folder, append([]string{`table "orders" { file = "orders.csv" }`}, lines...)...)
}

func colourChanges(shop string) string {
	return fmt.Sprintf("rule \"changes\" {\ntype = \"changeover\"\nattribute = \"colour\"\nshop = %q\n}", shop)
}

const allRatios = "objective { minimize = { o0 = 1, o1 = 1, o2 = 1, o3 = 1, o4 = 1, o5 = 1, o6 = 1, o7 = 1, o8 = 1, o9 = 1 } }"

// live answers for a given order in a tenth of the time, beside two wide beams.
func (b *bench) live() {
	random, width := rand.New(rand.NewPCG(1, 1)), b.cases(5000, 100)
	day := newPaintedDay(1200, random)
	// Paint holds each body up a little, and sends one in eight round again.
	delay := func() float64 { return 25*random.Float64() + float64(random.IntN(8)/7)*(20+70*random.Float64()) }
	heading("Aim", "As it comes", fmt.Sprint("Textbook beam of ", width), fmt.Sprint("`beam` of ", width), "Its seconds", "`auto`")
	for _, aim := range [][]string{
		{"Ratios", strings.Join(day.ratios, "\n"), allRatios},
		{"Colour changes", colourChanges("assembly"), minimize("changes")},
		{"`stability`", `measure "stability" { file = "planned.txt" }`, minimize("stability")},
	} {
		path := day.write(filepath.Join(b.scratch, "live"), delay, aim[1], aim[2], twoShops(true))
		_, listed := b.attempt(path, "--sequencer", "given")
		_, auto := b.attempt(path, "--time-limit", (b.limit / 10).String())
		textbook := laneBeam(path, width)
		text := string(must(os.ReadFile(path)))
		_, wide := b.attempt(scenario(filepath.Dir(path), text, fmt.Sprintf(`sequencer "beam" { options = { width = %d } }`, width)), "--time-limit", "10m")
		fmt.Printf("| %s | %s | %s | %s | %.0f | %s |\n", aim[0], figures(listed.Objective), figures(textbook), figures(wide.Objective), wide.Seconds, figures(auto.Objective))
	}
}

// shopGrowth gives ten times the units ten times the time.
func (b *bench) shopGrowth() {
	heading("Units", "Seconds", "Memory, MB", "Ratio violations", "Colour changes for 100 units")
	for _, scale := range []int{1, 10} {
		random, units := rand.New(rand.NewPCG(1, 1)), 1200*scale
		day := newPaintedDay(units, random)
		path := day.write(filepath.Join(b.scratch, "growth"), func() float64 { return 1e6 * random.Float64() }, strings.Join(day.ratios, "\n"), colourChanges("paint"),
			"rule \"batch\" {\ntype = \"run\"\nattribute = \"colour\"\nmax = 10\nhard = true\nshop = \"paint\"\n}", allRatios, minimize("changes"), twoShops(false))
		p, results := b.mmsrun(path, "--time-limit", (b.limit / 2 * time.Duration(scale)).String())
		fmt.Printf("| %d | %.1f | %.0f | %.0f | %.1f |\n", units, p.seconds, p.megabytes, results[0].Objective[0], 100*results[0].Objective[1]/float64(units))
	}
}
