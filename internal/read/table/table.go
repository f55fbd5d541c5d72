// Package table reads users' CSV, TSV and XLSX tables as plain data in file order.
//
// There is one function for each kind of table: [ReadBOM], [ReadTimes], [ReadDemand],
// [ReadProducts], [ReadOrders], [ReadPrevious] and [ReadPlan]. Each takes a [headed.Source].
// An error is always [fault.Faults]. What was read with some doubt comes with Warnings,
// which the user must see.
package table

import (
	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/read/fault"
	"github.com/mmsrun/mmsrun/internal/read/headed"
)

// Matrix is a bill of materials or a routing. A name may be among both Products
// and Items: it is then a subassembly.
type Matrix struct {
	Products []headed.Name
	// Items are the parts, or the stations.
	Items []headed.Name
	// Rows has a row for each product. Use.Part indexes Items and rises along a row.
	// Zeros are left out. The caller may keep and change the rows.
	Rows     [][]framework.Use
	Warnings fault.Faults
}

// Demands is a demand table.
type Demands struct {
	Products []headed.Name
	// Names has each demand's name.
	Names []headed.Name
	// Units is indexed by demand, then by product.
	Units    [][]int
	Warnings fault.Faults
}

// List is a table of products, of orders or of previous units.
type List struct {
	// Attributes are spelled as in the header. Match them to other names by [heading.Fold].
	Attributes []headed.Name
	Entries    []Entry
	// HasProducts is false if there is no product column. Every entry is then of
	// the product [DefaultProduct].
	HasProducts bool
	Warnings    fault.Faults
}

// DefaultProduct is the product of an order list that names none.
const DefaultProduct = "unit"

// Entry is a row of a [List].
type Entry struct {
	// Order is unique in an order list, and may be empty or repeat among previous units.
	Order string
	// Product is unique in a table of products.
	Product string
	// Values stands beside List.Attributes. A blank cell is "": the entry has no value.
	Values []string
	At     fault.Position
}

// maxCells is the limit for the tables in which a blank cell takes memory: demands and lists.
const maxCells = 100_000_000
