package table

import (
	"slices"
	"strings"

	"github.com/mmsrun/mmsrun/internal/table/headed"
)

// Sourcing is the first row that gives a part some supplier.
type Sourcing struct {
	Part     string
	Supplier headed.Name
}

// withSuppliers has a reader of parts also note their suppliers, if the source asks for them.
func withSuppliers[T any](found *[]Sourcing, shape func(*headed.Reader) *T) func(*headed.Reader) *T {
	return func(r *headed.Reader) *T {
		result := shape(r)
		if r.Src.NamesSuppliers && !r.Failed() {
			*found = readSuppliers(r)
		}
		return result
	}
}

func readSuppliers(r *headed.Reader) (found []Sourcing) {
	const names = "name lieferantenname"
	const suppliers = "supplier vendor lieferant lieferantenname lieferantennummer lieferantennr lifnr fournisseur proveedor fornitore"
	part, supplier := r.Serving("part"), -1
	for column := range slices.Backward(r.Header) { // a name goes before a number, and then the first
		t := headed.TermsOf(r.Heading(column))
		if !r.Ignored[column] && t.Any(suppliers) && t.Only(suppliers+" name no nr num number code id main primary preferred default") &&
			(supplier < 0 || t.Any(names) || !headed.TermsOf(r.Heading(supplier)).Any(names)) {
			supplier = column
		}
	}
	if part < 0 || supplier < 0 {
		return nil
	}
	r.Pass(supplier, "supplier")
	seen := map[[2]string]bool{}
	for next := range r.KeptRows() {
		if pair := [2]string{next.TextAt(part), next.TextAt(supplier)}; !seen[pair] && !headed.IsNull(pair[1]) {
			pair = [2]string{strings.Clone(pair[0]), strings.Clone(r.Name(next, supplier, "supplier"))}
			seen[pair], found = true, append(found, Sourcing{pair[0], headed.Name{Text: pair[1], At: r.At(next.Number, supplier)}})
		}
	}
	return found
}
