package load

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/mmsrun/mmsrun/builtin"
	"github.com/mmsrun/mmsrun/framework"
)

// plant is a random bill of up to four levels, with shared subassemblies, and a routing.
type plant struct {
	products, parents []string
	lines             map[string][]use
	// minutes is by product, then by station.
	minutes map[string][]float64
}

type use struct {
	part     string
	quantity float64
}

const stations = 3

func randomPlant(random *rand.Rand) *plant {
	p := &plant{lines: map[string][]use{}, minutes: map[string][]float64{}}
	parts := strings.Fields("BOLT NUT TYRE AXLE GLUE DECK")
	for i, name := range strings.Fields("SUB-C SUB-B SUB-A CART-S CART-M CART-L") {
		for _, k := range random.Perm(len(parts))[:2+random.IntN(3)] {
			p.lines[name] = append(p.lines[name], use{parts[k], float64(1 + random.IntN(4))})
		}
		if i < 3 {
			parts = append(parts, name)
			continue
		}
		p.products = append(p.products, name)
		for range stations {
			p.minutes[name] = append(p.minutes[name], float64(1+random.IntN(20))/4)
		}
	}
	for _, product := range p.products {
		p.parents = append(p.parents, product)
		p.walk(product, func(at visit) {
			if p.lines[at.part] != nil && !slices.Contains(p.parents, at.part) {
				p.parents = append(p.parents, at.part)
			}
		})
	}
	return p
}

type visit struct {
	use
	parent, outline string
	level           int
	multiplied      float64
}

func (p *plant) walk(product string, see func(visit)) {
	var below func(above visit)
	below = func(above visit) {
		for i, u := range p.lines[above.part] {
			at := visit{u, above.part, strings.TrimPrefix(fmt.Sprint(above.outline, ".", i+1), "."), above.level + 1, above.multiplied * u.quantity}
			see(at)
			below(at)
		}
	}
	below(visit{use: use{part: product}, multiplied: 1})
}

// describe gives what one of each product takes, by plain recursion.
func (p *plant) describe() (lines []string) {
	for _, product := range p.products {
		total := map[string]float64{}
		p.walk(product, func(at visit) {
			if p.lines[at.part] == nil {
				total[at.part] += at.multiplied
			}
		})
		for station, minutes := range p.minutes[product] {
			total[fmt.Sprint("ST", station)] = 60 * minutes
		}
		lines = append(lines, fmt.Sprint(product, total))
	}
	return slices.Sorted(slices.Values(lines))
}

func describe(p *framework.Problem) (lines []string) {
	for _, product := range p.Products {
		total := map[string]float64{}
		for _, u := range product.Parts {
			total[p.Parts[u.Part].Name] = u.Quantity
		}
		for station, seconds := range product.Times {
			total[p.Stations[station].Name] = seconds
		}
		lines = append(lines, fmt.Sprint(product.Name, total))
	}
	return slices.Sorted(slices.Values(lines))
}

// sheet is a table that is being written, and the settings that it needs.
type sheet struct {
	file, settings string
	text           strings.Builder
}

func (s *sheet) row(cells ...any) {
	line := fmt.Sprintln(cells...)
	s.text.WriteString(strings.NewReplacer(" ", ";", "_", " ").Replace(line))
}

func newSheet(header, settings string) *sheet {
	s := &sheet{settings: settings}
	if header != "" {
		s.text.WriteString(header + "\n")
	}
	return s
}

// byLine writes each line of each parent once, and byVisit each product's whole tree.
func (p *plant) byLine(header, settings string, write func(s *sheet, parent string, i int, u use)) []*sheet {
	s := newSheet(header, settings)
	for _, parent := range p.parents {
		for i, u := range p.lines[parent] {
			write(s, parent, i, u)
		}
	}
	return []*sheet{s}
}

func (p *plant) byVisit(header, settings string, write func(s *sheet, product string, number int, at *visit)) []*sheet {
	s := newSheet(header, settings)
	for i, product := range p.products {
		write(s, product, i+1, nil)
		p.walk(product, func(at visit) { write(s, product, i+1, &at) })
	}
	return []*sheet{s}
}

func (p *plant) bills() map[string][]*sheet {
	const perParent, multiplied = `quantities = "per_parent"`, `quantities = "multiplied"`
	shapes := map[string][]*sheet{
		"plain":     p.byLine("Parent;Component;Qty;Supplier;Unit cost", "", func(s *sheet, parent string, i int, u use) { s.row(parent, u.part, u.quantity, "Acme", i+3) }),
		"no header": p.byLine("", "header_row = 0\ncolumns = { product = \"A\", part = \"B\", quantity = \"C\" }", func(s *sheet, parent string, _ int, u use) { s.row(parent, u.part, u.quantity) }),
		"base quantity": p.byLine("Material;Base quantity;Component;Quantity", "", func(s *sheet, parent string, _ int, u use) {
			s.row(parent, len(parent), u.part, u.quantity*float64(len(parent)))
		}),
		"first row only": p.byLine("Product;Component;Qty", "", func(s *sheet, parent string, i int, u use) {
			s.row(map[bool]string{true: parent}[i == 0], u.part, u.quantity)
		}),
		"validity": p.byLine("Parent;Child;Qty;Valid from;Valid to", `date = "2026-03-02"`, func(s *sheet, parent string, _ int, u use) {
			s.row(parent, u.part, 9, "01.01.2020", "01.03.2026")
			s.row(parent, u.part, u.quantity, "02.03.2026", "31.12.2026")
			s.row(parent, "NEXT", 1, "01.01.2027", "")
		}),
		"revisions": p.byLine("Assembly;Rev;Part;Qty", `choose = { Rev = "highest" }`, func(s *sheet, parent string, _ int, u use) {
			s.row(parent, len(parent)+4, u.part, u.quantity)
			s.row(parent, len(parent)+3, "OLD", u.quantity+1)
		}),
		"alternatives": p.byLine("Material;Alternative BOM;Component;Qty", `where = { "Alternative BOM" = "1" }`, func(s *sheet, parent string, _ int, u use) {
			s.row(parent, 2, "OTHER", 7)
			s.row(parent, 1, u.part, u.quantity)
		}),
		"conditions": p.byLine("Parent;Component;Qty;Condition", "", func(s *sheet, parent string, _ int, u use) {
			s.row(parent, u.part, u.quantity/2, "product_<>_none")
			s.row(parent, u.part, u.quantity/2, "")
			s.row(parent, u.part, 5, "product_=_none")
		}),
		"levels": p.byVisit("Product;Level;Component;Qty", perParent, func(s *sheet, product string, _ int, at *visit) {
			if at != nil {
				s.row(product, at.level, at.part, at.quantity)
			}
		}),
		"levels from 0, multiplied": p.byVisit("Level;Part number;Qty", multiplied, func(s *sheet, product string, _ int, at *visit) {
			if at == nil {
				s.row(0, product, "")
			} else {
				s.row(at.level, at.part, at.multiplied)
			}
		}),
		"outline": p.byVisit("Item no.;Part number;Qty", perParent, func(s *sheet, product string, number int, at *visit) {
			if at == nil {
				s.row(number, product, 1)
			} else {
				s.row(fmt.Sprint(number, ".", at.outline), at.part, at.quantity)
			}
		}),
		"under each top item": p.byVisit("Top item;Level;Parent;Component;Qty", perParent, func(s *sheet, product string, _ int, at *visit) {
			if at != nil {
				s.row(product, at.level, at.parent, at.part, at.quantity)
			}
		}),
		"root rows, repeated": p.byVisit("Parent;Component;Qty", `repeats = "once"`, func(s *sheet, product string, _ int, at *visit) {
			if at == nil {
				s.row("NULL", product, 1)
			} else {
				s.row(at.parent, at.part, at.quantity)
			}
		}),
	}
	for _, product := range p.products {
		s := newSheet("Explosion level;Item;Component number;Comp. Qty (CUn)", multiplied)
		s.file = product + ".csv"
		p.walk(product, func(at visit) {
			s.row(fmt.Sprint(strings.Repeat(".", at.level), at.level), "0010", at.part, at.multiplied)
		})
		shapes["one product a file"] = append(shapes["one product a file"], s)
	}
	return shapes
}

func (p *plant) routings() []*sheet {
	long := func(header string, write func(s *sheet, product, station string, minutes float64)) *sheet {
		s := newSheet(header, "")
		for _, product := range p.products {
			for station, minutes := range p.minutes[product] {
				write(s, product, fmt.Sprint("ST", station), minutes)
			}
		}
		return s
	}
	wide, down := newSheet("Model;ST0_min;ST1_min;ST2_min", ""), newSheet("Station;"+strings.Join(p.products, ";"), `layout = "products_across"`)
	for i, product := range p.products {
		wide.row(product, p.minutes[product][0], p.minutes[product][1], p.minutes[product][2])
		down.row(fmt.Sprint("ST", i), 60*p.minutes[p.products[0]][i], 60*p.minutes[p.products[1]][i], 60*p.minutes[p.products[2]][i])
	}
	return []*sheet{
		wide, down,
		long("Item;Work center;Run time;Time UoM", func(s *sheet, product, station string, minutes float64) { s.row(product, station, minutes, "MIN") }),
		long("Material;Work center;Base quantity;Standard time;Un", func(s *sheet, product, station string, minutes float64) {
			s.row(product, station, 120, 2*minutes, "H")
		}),
		long("Model;Operation;Station;Time (min/100 pcs)", func(s *sheet, product, station string, minutes float64) {
			s.row(product, "fit", station, 60*minutes)
			s.row(product, "test", station, 40*minutes)
		}),
	}
}

func TestOnePlantInEveryShapeIsOneProblem(t *testing.T) {
	for seed := range 12 {
		p := randomPlant(rand.New(rand.NewPCG(uint64(seed), 0)))
		bills, routings := p.bills(), p.routings()
		for i, shape := range slices.Sorted(maps.Keys(bills)) {
			scenario, files := `demand "d" { units = { CART-S = 1, CART-M = 2, CART-L = 3 } }`, []string(nil)
			for k, s := range append(bills[shape], routings[(i+seed)%len(routings)]) {
				kind, file := "bom", s.file
				if k == len(bills[shape]) {
					kind = "times"
				}
				if file == "" {
					file = kind + ".csv"
				}
				scenario, files = scenario+fmt.Sprintf("\ntable %q {\nfile = %q\n%s\n}", kind, file, s.settings), append(files, file, s.text.String())
			}
			campaign, err := Load(t.Context(), builtin.NewRegistry(), []string{filepath.Join(folderOf(t, append(files, "s.hcl", scenario)...), "s.hcl")}, Options{})
			if err != nil || len(campaign.Warnings) > 0 {
				t.Fatalf("seed %d, %s: %v%v\n%s", seed, shape, err, campaign, files)
			}
			if got, want := describe(campaign.Cases[0].Problem), p.describe(); !slices.Equal(got, want) {
				t.Fatalf("seed %d, %s:\ngot  %v\nwant %v\n%s", seed, shape, got, want, files)
			}
		}
	}
}
