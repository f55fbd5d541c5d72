// Package table reads users' tables as plain data in file order.
//
// [Read] reads the table of a scenario's block, and [ReadPlan] a file of sequences.
// An error is always [fault.Faults]. A reader never guesses: what has two readings is an error
// that offers the setting for each.
package table

import (
	"github.com/mmsrun/mmsrun/internal/base/dates"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/table/fault"
	"github.com/mmsrun/mmsrun/internal/table/headed"
	"github.com/mmsrun/mmsrun/internal/table/matrix"
	"github.com/mmsrun/mmsrun/internal/table/sense"
)

// Content is what a table holds: one of five shapes, by its kind.
type Content struct {
	Matrix  *matrix.Matrix
	Demands *Demands
	List    *List
	Supply  *Supply
	Buffer  *Buffer
	Account headed.Account
	// Suppliers is for a bill or a supply.
	Suppliers []Sourcing
}

// Read reads a table of a kind: bom, times, tasks, demand, products, orders, supply, previous, buffer or actuals.
func Read(kind string, src headed.Source) (c Content, err error) {
	switch k := KindNamed(kind); kind {
	case "bom", "times":
		c.Matrix, c.Account, err = Look(src, k, withSuppliers(&c.Suppliers, matrix.Read))
	case "tasks":
		c.Matrix, c.Account, err = Look(src, k, matrix.Read)
	case "demand":
		c.Demands, c.Account, err = Look(src, k, readDemands)
	case "supply":
		c.Supply, c.Account, err = Look(src, k, withSuppliers(&c.Suppliers, readSupply))
	case "buffer":
		c.Buffer, c.Account, err = Look(src, k, readBuffer)
	default:
		c.List, c.Account, err = Look(src, k, readList)
	}
	return c, err
}

// Inform tells the readers of other tables which products and attributes a demand or a list has.
func (c Content) Inform(known headed.Context) {
	if c.Demands != nil {
		for _, name := range c.Demands.Products {
			known.Products[name.Text] = true
		}
	}
	if c.List == nil {
		return
	}
	for i := 0; c.List.HasProducts && i < len(c.List.Entries); i++ {
		known.Products[c.List.Entries[i].Product] = true
	}
	const mostSampled = 10_000
	for column, name := range c.List.Attributes {
		known.AddAttribute(name.Text, lists.Map(c.List.Entries[:min(len(c.List.Entries), mostSampled)], func(e Entry) string { return e.Values[column] })...)
	}
}

// Demands is a demand table.
type Demands struct {
	Products []headed.Name
	// Names has each demand's name.
	Names []headed.Name
	// ByPeriod says that the demands come from rows, and not from columns alone.
	ByPeriod bool
	// Units is indexed by demand, then by product.
	Units [][]int
}

// List is a table of products, of orders, of previous units or of launches.
type List struct {
	// Attributes are spelled as in the header. Match them to other names by [heading.Fold].
	Attributes []headed.Name
	Entries    []Entry
	// HasProducts is false if there is no product column. Every entry is then of
	// the product [DefaultProduct].
	HasProducts bool
	// IsDemand says that it was made of a demand without orders, and has each product as one.
	IsDemand bool
	// Plants has a question for each column that holds several plants. It
	// is a stop unless a bill's or a routing's condition, which is read later, tells them apart.
	Plants []Question

	// InShops has indexes into Entries in each shop's order, as far as previous units are a plan that gives it.
	InShops map[string][]int

	// Gone has the orders with nothing left to build, if the source asks for them. They have no units.
	Gone []GoneEntry
	// Counts says what an order list knows of the units that are built.
	Counts Counts

	// Launches stands beside the entries of actuals, and DateOrder is that of their times.
	Launches  []Launch
	DateOrder dates.Order
}

// Question is about an attribute, whose name is folded.
type Question struct {
	Attribute string
	fault.Fault
}

// Counts is what the quantities of an order list allow for.
type Counts int

// What an order list may count.
const (
	CountsAll   Counts = iota // all of each order's units, built or not
	CountsBuilt               // also how many are built
	CountsLeft                // only how many are left
)

// DefaultProduct is the product of an order list that names none.
const DefaultProduct = "unit"

// Entry is a row of a [List].
type Entry struct {
	// Order may be empty among previous units. Entries of an order list that share one are alike.
	Order string
	// Product is unique in a table of products.
	Product string
	// Units is how many units the row stands for, at least 1.
	Units int
	// Built is how many more an order has, which the list counts as built.
	Built int
	// Values stands beside List.Attributes. A blank cell is "": the entry has no value.
	Values []string
	At     fault.Position
}

// GoneEntry is a row of an order list that has no units to build.
type GoneEntry struct {
	Entry
	// Standing is unknown if neither a status nor a count has left the row out.
	Standing sense.Standing
}

// maxCells is the limit for the tables in which a blank cell takes memory: demands and lists.
const maxCells = 100_000_000
