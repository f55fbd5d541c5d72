package plant

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/mmsrun/mmsrun/internal/base/atomicfile"
)

// Write puts the plant in a folder as a planner's exports: bom.csv, times.csv,
// demand.csv and orders.csv, with a plant.hcl that reads the first three and
// names no sequencer.
func (p *Plant) Write(folder string) error {
	return writeFiles(folder, map[string]func(io.Writer){
		"bom.csv": p.writeBOM, "times.csv": p.writeTimes, "demand.csv": p.writeDemand,
		"orders.csv": p.writeOrders, "plant.hcl": func(w io.Writer) { writeLine(w, "bom", "times", "demand") },
	})
}

func writeFiles(folder string, files map[string]func(io.Writer)) error {
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return err
	}
	for name, write := range files {
		// The writer is buffered and keeps its first error, which Write then returns.
		err := atomicfile.Write(filepath.Join(folder, name), func(w io.Writer) error {
			write(w)
			return nil
		})
		if err != nil {
			return err
		}
	}
	return nil
}

func (p *Plant) writeBOM(w io.Writer) {
	fmt.Fprintln(w, "product,part,quantity")
	for _, product := range p.products {
		for _, part := range p.parts {
			if product.uses(part) {
				fmt.Fprintf(w, "%s,%s,%d\n", product.name, part.name, part.quantity)
			}
		}
	}
}

func (p *Plant) writeTimes(w io.Writer) {
	fmt.Fprint(w, "product")
	for station := range p.stations {
		fmt.Fprint(w, ",", stationName(station))
	}
	fmt.Fprintln(w)
	for _, product := range p.products {
		fmt.Fprint(w, product.name)
		for _, seconds := range product.times {
			fmt.Fprint(w, ",", seconds)
		}
		fmt.Fprintln(w)
	}
}

func (p *Plant) writeDemand(w io.Writer) {
	fmt.Fprintln(w, "product,quantity")
	for _, product := range p.products {
		fmt.Fprintf(w, "%s,%d\n", product.name, product.demand)
	}
}

func (p *Plant) writeOrders(w io.Writer) {
	fmt.Fprintln(w, "order,product,colour,sunroof,towbar")
	for _, order := range p.Orders() {
		a := order.Attributes
		fmt.Fprintf(w, "%s,%s,%s,%s,%s\n", order.Order, p.products[order.Product].name, a["colour"], a["sunroof"], a["towbar"])
	}
}

func writeHardRule(w io.Writer, name, ruleType string, arguments ...string) {
	fmt.Fprintf(w, "rule %q {\n  type = %q\n  hard = true\n  %s\n}\n", name, ruleType, strings.Join(arguments, "\n  "))
}

func argument[T int | string](name string, value T) string {
	return fmt.Sprintf("%s = %#v", name, value)
}

func writeLine(w io.Writer, tables ...string) {
	fmt.Fprintf(w, "line {\n  cycle_time = %d\n  window     = %d\n}\n\n", cycleTime, window)
	for _, kind := range tables {
		fmt.Fprintf(w, "table %q { file = \"%s.csv\" }\n", kind, kind)
	}
}
