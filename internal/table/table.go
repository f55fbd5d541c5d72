// Package table reads users' CSV, TSV and XLSX tables as plain data in file order.
//
// There is one function for each kind of table: [ReadBOM], [ReadTimes], [ReadDemand],
// [ReadProducts], [ReadOrders], [ReadPrevious] and [ReadPlan]. Each takes a [Source].
// An error is always [Faults]. What was read with some doubt comes with Warnings,
// which the user must see.
//
// Reading has three layers. A grid yields rows of cells, from text or from a
// workbook. A reader finds the header and gives cells meaning, as names or numbers.
// The functions above put those in the shape of their kind.
package table

import "github.com/mmsrun/mmsrun/framework"

// Name is a name, and where a table first gives it.
type Name struct {
	Text string
	At   Position
}

// Matrix is a bill of materials or a routing. A name may be among both Products
// and Items: it is then a subassembly.
type Matrix struct {
	Products []Name
	// Items are the parts, or the stations.
	Items []Name
	// Rows has a row for each product. Use.Part indexes Items and rises along a row.
	// Zeros are left out. The caller may keep and change the rows.
	Rows     [][]framework.Use
	Warnings Faults
}

// Demands is a demand table.
type Demands struct {
	Products []Name
	// Names has each demand's name.
	Names []Name
	// Units is indexed by demand, then by product.
	Units    [][]int
	Warnings Faults
}

// List is a table of products, of orders or of previous units.
type List struct {
	// Attributes are spelled as in the header. Match them to other names by [Fold].
	Attributes []Name
	Entries    []Entry
	// HasProducts is false if there is no product column. Every entry is then of
	// the product [DefaultProduct].
	HasProducts bool
	Warnings    Faults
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
	At     Position
}
