// Package inspection is what was understood of a scenario, in the shape of the JSON that
// mmsrun inspect writes.
package inspection

// FormatVersion is the version of the JSON. Adding a field does not raise it.
const FormatVersion = 1

// Inspection is one scenario's data, and where it came from.
type Inspection struct {
	FormatVersion int      `json:"format_version"`
	Scenario      string   `json:"scenario"`
	Tables        []Table  `json:"tables"`
	Demands       []Demand `json:"demands"`
	// Tasks is empty without such a table.
	Tasks []Task `json:"tasks,omitempty"`
	// Unmatched lists what the tables' conditions ask for and no unit has.
	Unmatched []Unmatched `json:"unmatched"`
	// Unit is the product or the order that was asked for, if any was.
	Unit *Unit `json:"unit,omitempty"`
}

// Table is what became of one table's columns and rows.
type Table struct {
	Kind  string `json:"kind"`
	File  string `json:"file"`
	Sheet string `json:"sheet,omitempty"`
	// Query is empty for a file. With it, File says where the query stands.
	Query string `json:"query,omitempty"`
	// HeaderRow is 0 if there is no header. Rows counts those below it, left out or not.
	HeaderRow int       `json:"header_row"`
	Rows      int       `json:"rows"`
	Columns   []Column  `json:"columns"`
	LeftOut   []LeftOut `json:"left_out"`
	Notes     []string  `json:"notes"`
}

// Column has its letter, and a role such as "part", "descriptive" or "ignored".
type Column struct {
	Column string `json:"column"`
	Header string `json:"header"`
	Role   string `json:"role"`
}

// LeftOut counts the rows that were left out for one reason, and lists them.
type LeftOut struct {
	Reason string `json:"reason"`
	Count  int    `json:"count"`
	Rows   []int  `json:"rows"`
}

// Demand is the totals of one demand: units by product, pieces by part and seconds by station.
type Demand struct {
	Demand string `json:"demand"`
	// From is set if a bank's bills or routings change. It then comes once for each change, with the totals by the lines valid from that date.
	From     string   `json:"from,omitempty"`
	Units    int      `json:"units"`
	Products []Amount `json:"products"`
	Parts    []Amount `json:"parts"`
	Stations []Amount `json:"stations"`
	Shops    []Shop   `json:"shops,omitempty"`
}

// Task is one task, as all its rows give it.
type Task struct {
	Name string `json:"name"`
	// Line is set in a horizon of several lines.
	Line string `json:"line,omitempty"`
	// MeanTime is the seconds for a unit, over the first demand.
	MeanTime float64  `json:"mean_time"`
	After    []string `json:"after"`
	Station  string   `json:"station,omitempty"`
	Fixed    bool     `json:"fixed"`
	Group    string   `json:"group,omitempty"`
}

// Shop is a shop, the buffer before it, and the units with which it begins a demand.
type Shop struct {
	Name  string `json:"name"`
	Given bool   `json:"given"`
	// A buffer has Lanes and their Depth, or Places. Without one, Fill is 0 too.
	Lanes    int      `json:"lanes"`
	Depth    int      `json:"depth"`
	Places   int      `json:"places"`
	Fill     int      `json:"fill"`
	Waiting  int      `json:"waiting"`
	Previous int      `json:"previous"`
	Frozen   int      `json:"frozen"`
	Stations []string `json:"stations"`
}

// Amount is so many units, pieces or seconds.
type Amount struct {
	Name   string  `json:"name"`
	Amount float64 `json:"amount"`
}

// Unmatched is a value or an option code, and the first place that asks for it.
type Unmatched struct {
	Attribute string `json:"attribute"`
	Value     string `json:"value"`
	At        string `json:"at"`
}

// Unit is what one unit takes, and the lines that say so.
type Unit struct {
	Product    string            `json:"product"`
	Order      string            `json:"order,omitempty"`
	Attributes map[string]string `json:"attributes"`
	Parts      []Amount          `json:"parts"`
	Stations   []Amount          `json:"stations"`
	PartLines  []Line            `json:"part_lines"`
	TimeLines  []Line            `json:"time_lines"`
	// Later has the unit again for each planned date, its From, on which its parts or times change.
	Later []*Unit `json:"later,omitempty"`
	From  string  `json:"from,omitempty"`
}

// Line is one cell or argument that gives a part or a time.
type Line struct {
	Name string `json:"name"`
	// Within is the product or the subassembly, on a level from 1. Each is the amount for one of
	// those, and Total that for the unit: 0 if the unit does not meet the condition.
	Within    string  `json:"within"`
	Level     int     `json:"level"`
	Each      float64 `json:"each"`
	Total     float64 `json:"total"`
	Condition string  `json:"condition,omitempty"`
	At        string  `json:"at"`
}
