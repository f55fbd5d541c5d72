package framework

import (
	"cmp"
	"maps"
	"time"
)

// Problem is one demand on one line, and what a sequence for it is judged by.
// It is plain data. Nothing may change it once it is in use, so problems can
// share slices.
type Problem struct {
	Line  Line
	Parts []Part
	// OtherParts are supplied to the line but not kept level, as a subassembly is whose own parts
	// are. Only call-offs and shortages see them. One that is also in Parts has both uses.
	OtherParts []Part
	// Supply lists the stock and the deliveries. A part that it does not name is never short.
	Supply []Delivery
	// Subassemblies says what the supplied ones hold. Entries that share a name are for products that fit it out differently.
	Subassemblies []Subassembly
	// Stations may be empty: each part then counts as a station that takes one
	// time unit a piece.
	Stations []Station
	// Setups add to the work at stations.
	Setups []Setup
	// Products are in the order that breaks ties. Entries that share a name are
	// variants of one product, with the same attributes and other parts or times. Each
	// unit points at its own. The measures of product rates count them as one.
	Products []Product
	// Demand is the number of units to build, by product.
	Demand []int
	// Orders is the optional order list, one entry for each unit of Demand. An
	// order for several units has as many equal entries, which are interchangeable.
	// Only an empty slot needs no order number.
	Orders []Unit
	// Previous is what is already on the line, oldest first.
	Previous []Unit
	// Underway is nil unless the day began before Line.Start, so that this is the rest of it.
	Underway *Underway
	// Frozen fixes the first positions, and counts towards Demand. An entry
	// stands for one unit of its Order, or without one for any unit of its Product.
	Frozen []Unit
	// Shops is empty for a line that keeps one order from end to end. Previous and Frozen are the last shop's.
	Shops []Shop
	// Lead is set only in one shop's view of a line: the cycles by which it runs ahead of the last shop.
	// Its day then begins within a shift, which the previous units have had the first part of.
	Lead int
	// OrderAttribute is set where the units of one order have been given numbers of their own, as for a
	// plugin. It names the attribute that has the order's number, by which they are still alike in a buffer.
	OrderAttribute string

	Measures []Criterion
	Rules    []Criterion
	// Objective lists strict priorities, the most important first.
	Objective []Priority
	// Conditions has the attributes that stand for the conditions of rules, and are not the user's.
	// So a rule needs to know only its selector.
	Conditions map[string]Condition
}

// Condition is what an attribute stands for. A unit that meets it has the value [Holds].
type Condition struct {
	// Text is the condition as the user wrote it.
	Text string
	// Tested lists the attributes that it names.
	Tested []string
}

// Holds is the value of a condition's attribute on a unit that meets it.
const Holds = "yes"

// Line holds the pace and the working hours of the line.
type Line struct {
	// CycleTime is the seconds between launches, or 0 if unknown.
	CycleTime float64
	// Window is the default for Station.Window. 0 means CycleTime.
	Window float64
	// Start is the launch of position 1 on the plant's wall clock, or the zero time.
	// With a TimeZone it is an instant, whatever its own location.
	Start time.Time
	// TimeZone is the IANA name of the plant's zone. Without one, the clock never changes.
	TimeZone string
	// Shifts are the working hours. With none, the line never closes.
	Shifts []Period
	// Breaks stop the line, inside a shift or not.
	Breaks []Period
	// Closed lists the dates on which no shift begins, unless its Dates has them. Their times of day do not count.
	Closed []time.Time
	// Downtime stops the line too. Each begins no sooner than the one before it ends.
	Downtime []Downtime
}

// Downtime is one stop of the line.
type Downtime struct {
	Name string
	// From and To are on the plant's wall clock. With a Line.TimeZone they are instants, whatever their own location.
	From, To time.Time
}

// Period is a stretch of the day that recurs.
type Period struct {
	Name string
	// From and To count from midnight. A To that is not after From is on the next day.
	From, To time.Duration
	// Days are the days on which the period begins. Empty means every day.
	Days []time.Weekday
	// Dates, if there are any, are the only ones on which it may begin. They rise, and their times of day do not count.
	Dates []time.Time
}

// Part is something that products consume.
type Part struct {
	Name string
	// Weight scales the part in part_variance. Nil means 1.
	Weight *float64
	// Station names the station that fits the part, or is empty.
	Station string
	// LeadTime is the seconds from ordering a container to having it at the line.
	LeadTime float64
	// Container is the number of pieces in one container, or 0 if unknown.
	Container float64
}

// Station is a workplace on the line.
type Station struct {
	Name string
	// Window is the seconds for which a unit is within the worker's reach.
	// 0 means Line.Window, and a cycle more for each further worker.
	Window float64
	// Crew is the number of workers, who take the units in turn. 0 means 1.
	Crew int
	// Skips says that a helper takes the whole of a unit that does not fit the window.
	// Otherwise the helper works alongside, and takes only what is left.
	Skips bool
	// Shop names the shop that it stands in. Empty means the last.
	Shop string
}

// Setup is further work on a unit that differs from its worker's last one.
type Setup struct {
	// Station indexes Problem.Stations.
	Station   int
	Attribute string
	// Time is the seconds for a change of value, unless Times has it by old and new value.
	Time  float64
	Times map[string]map[string]float64
}

// Delivery is some pieces of a part that reach the line.
type Delivery struct {
	// Part is the name of one of Problem.Parts or Problem.OtherParts.
	Part     string
	Quantity float64
	// Time is an instant, like Line.Start. It is the zero time for opening stock.
	Time time.Time
	// Expires is the instant from which the pieces that are left do not count, or the zero time for never.
	Expires time.Time
}

// Subassembly is a supplied part that holds others. A unit takes it from the supply while there
// is any, and then needs that much less of its contents.
type Subassembly struct {
	// Part is named as in a [Delivery].
	Part string
	// Made says that what the supply lacks is made from its parts, so that only those can be short.
	Made bool
	// Contents is what one piece holds, over all the levels below it.
	Contents []Content
}

// Content is some pieces of a part within a [Subassembly].
type Content struct {
	Part     string
	Quantity float64
}

// Product is a model that the line builds.
type Product struct {
	Name string
	// Empty marks a slot that is left empty. It takes up a cycle, and has no parts and no work.
	Empty bool
	// Parts is what one unit consumes, in rising order of Use.Part.
	Parts []Use
	// OtherParts is the same for Problem.OtherParts.
	OtherParts []Use
	// Subassemblies indexes Problem.Subassemblies. Parts and OtherParts include their contents.
	Subassemblies []int
	// Times is the seconds of work on one unit, by station. Empty means none.
	Times      []float64
	Attributes map[string]string
}

// Use is one line of a bill of materials.
type Use struct {
	// Part indexes Problem.Parts.
	Part     int
	Quantity float64
}

// Unit is one thing on the line.
type Unit struct {
	// Order is the order number, if there is one.
	Order string
	// Product indexes Problem.Products.
	Product int
	// Attributes add to the product's, and win over them.
	Attributes map[string]string
}

// Criterion is a measure or a rule as one problem applies it.
type Criterion struct {
	// Name is what the score is called.
	Name string
	// Type is the registered measure or rule. Empty means Name.
	Type    string
	Options Options
	// Where selects the units that a rule is about. Empty selects all.
	Where Selector
	// Hard marks a rule that a buildable sequence must keep.
	Hard bool
	// ForgivePrevious asks a rule to leave out of its score what Problem.Previous has broken
	// by itself, and no unit of the day can mend.
	ForgivePrevious bool
	// Shop names the shop whose order is judged. Empty means the last.
	Shop string
}

// Priority is one level of an objective: a weighted sum of scores.
type Priority []Term

// Term is one weighted score in a [Priority].
type Term struct {
	// Name is that of a measure or a rule.
	Name   string
	Weight float64
}

// Size returns the number of units to build.
func (p *Problem) Size() int {
	size := 0
	for _, units := range p.Demand {
		size += units
	}
	return size
}

// Window returns the window of a station, with the line's defaults applied.
func (p *Problem) Window(station int) float64 {
	window := cmp.Or(p.Line.Window, p.Line.CycleTime)
	if station >= len(p.Stations) {
		return window
	}
	s := p.Stations[station]
	return cmp.Or(s.Window, window+float64(float64(max(0, s.Crew-1))*p.Line.CycleTime))
}

// Units returns what the numbers in [Sequence.Units] stand for: the order list,
// or without one a unit of each product.
func (p *Problem) Units() []Unit {
	if len(p.Orders) > 0 {
		return p.Orders
	}
	units := make([]Unit, len(p.Products))
	for i := range units {
		units[i].Product = i
	}
	return units
}

// Attribute returns a unit's value of an attribute, and whether it has one.
// The names "product" and "order" give those two.
func (p *Problem) Attribute(unit Unit, name string) (string, bool) {
	switch name {
	case "product":
		return p.Products[unit.Product].Name, true
	case "order":
		return unit.Order, unit.Order != ""
	}
	if value, ok := unit.Attributes[name]; ok {
		return value, true
	}
	value, ok := p.Products[unit.Product].Attributes[name]
	return value, ok
}

// Attributes returns the user's attributes of a unit, with its product's, in a new map.
func (p *Problem) Attributes(unit Unit) map[string]string {
	attributes := map[string]string{}
	maps.Copy(attributes, p.Products[unit.Product].Attributes)
	maps.Copy(attributes, unit.Attributes)
	for name := range p.Conditions {
		delete(attributes, name)
	}
	return attributes
}
