// Package decl decodes a scenario's blocks into declarations. It checks each block
// by itself, and leaves names to be resolved and tables to be read.
package decl

import (
	"time"

	"github.com/hashicorp/hcl/v2"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/scenario/expr"
	"github.com/mmsrun/mmsrun/internal/scenario/outlet"
	"github.com/mmsrun/mmsrun/internal/table/headed"
)

// Scenario is what a file and its includes declare, in the order written.
type Scenario struct {
	Path string
	Line framework.Line
	// Pace is nil unless a variable or a local gives the line its cycle time.
	Pace *Pace
	// OnlyDatesAt places the first shift, if all of them have dates.
	OnlyDatesAt *hcl.Range
	Levels      Levels
	Shops       []*Shop
	// Data holds each [*Part], [*Station], [*Product], [*Demand] and [*Table].
	Data       []any
	Sequencers []*Sequencer
	// Criteria holds the measures and the rules.
	Criteria  []*Criterion
	Objective [][]Amount
	Checks    []*Check
	Plugins   []*Plugin
	Publish   []*Publish
	// Horizon is nil unless the scenario has that block.
	Horizon *Horizon
	// Variables names the variables that are declared, and Unused those of them that nothing refers to.
	Variables, Unused []string
	// FaultyData says that something is missing from Line or Data, because it was wrong.
	FaultyData bool
}

// Name is a name and where it is written.
type Name struct {
	Text string
	At   hcl.Range
}

// Amount is one entry of an object such as { bolt = 4 }.
type Amount struct {
	Name
	Value float64
}

// Levels says which parts of a multi-level bill of materials are kept level.
// The zero value keeps the parts that consist of no others.
type Levels struct {
	All bool
	// Depths count from 1, which is what a product uses directly.
	Depths []int
	// At is nil if the scenario does not choose.
	At *hcl.Range
}

// Part is a part block.
type Part struct {
	Name
	Weight              *float64
	Station             Name
	LeadTime, Container float64
	Supplier            string
	// Sealed says that a subassembly arrives complete, and is not to be exploded.
	Sealed bool
	// Parts is nil if the argument is absent.
	Parts []Amount
}

// Station is a station block.
type Station struct {
	Name
	Shop     Name
	Window   float64
	WindowAt hcl.Range
	// Crew is 0 if the argument is absent.
	Crew   int
	Skips  bool
	Setups []Setup
}

// Setup is a setup block.
type Setup struct {
	Attribute Name
	Time      float64
	Times     map[string]map[string]float64
	// Written is the argument times, with its places.
	Written expr.Value
}

// Product is a product block. Parts and Times are nil if the argument is absent.
type Product struct {
	Name
	Parts, Times []Amount
	Attributes   []Attribute
}

// Attribute is one of a product's attributes.
type Attribute struct {
	Name
	Value string
}

// Start is the units with which a shop begins a demand. Each list is nil if the argument is absent.
type Start struct {
	// Shop has no text for the last, and is then placed at the demand.
	Shop             Name
	Previous, Frozen []Name
}

// Demand is a demand block. Units is nil if the argument is absent.
type Demand struct {
	Name
	Units []Amount
	// Starts has the block's own, and then that of each shop block in it.
	Starts []Start
	// Faulty says that an argument was wrong, so that the lists may lack something.
	Faulty bool
}

// Kind is a kind of table.
type Kind string

// The kinds of table.
const (
	BOM      Kind = "bom"
	Times    Kind = "times"
	Tasks    Kind = "tasks"
	Demands  Kind = "demand"
	Products Kind = "products"
	Orders   Kind = "orders"
	Previous Kind = "previous"
	Supply   Kind = "supply"
	Actuals  Kind = "actuals"
	Buffer   Kind = "buffer"
)

// Table is a table block.
type Table struct {
	Kind Kind
	// At is where the file is named, or the query stands.
	At     hcl.Range
	Source headed.Source
	// Database is nil for a file. Whoever reads the table sets Source.Query from it and Query.
	Database *outlet.Database
	Query    string
	// Demand and Shop have no text if the argument is absent.
	Demand, Shop Name
	// Faulty says that an argument was wrong, so that the table cannot be read.
	Faulty bool
}

// Sequencer is a sequencer block.
type Sequencer struct {
	Name
	Type        Name
	TimeLimit   time.Duration
	Iterations  int64
	Seeds       []int64
	RepeatCycle bool
	Options     Options
}

// Options are the arguments that a sequencer, a measure or a rule describes for itself.
type Options struct {
	Given []expr.Entry
	// Faulty says that some could not be evaluated.
	Faulty bool
}

// Criterion is a measure block or a rule block.
type Criterion struct {
	Name
	IsRule  bool
	Type    Name
	Where   expr.Value
	Hard    bool
	Options Options
}

// Scores is the object in which a check finds the scores.
const Scores = "scores"

// Check is a check block.
type Check struct {
	Name
	Condition   *expr.Program
	ConditionAt hcl.Range
	// Written is the text of the condition.
	Written string
	// Message is nil if the argument is absent.
	Message   *expr.Program
	MessageAt hcl.Range
}

// Plugin is a plugin block.
type Plugin struct {
	Name
	// Path is as written, and relative to Folder. Sums is by platform, or under "" for any.
	Path, Folder string
	Args, Code   []string
	Env, Sums    map[string]string
	// Arguments places the arguments that are given, by name.
	Arguments map[string]hcl.Range
	Faulty    bool
}

// Blocks returns those of one type in a scenario's Data, such as each [*Station].
func Blocks[T any](s *Scenario) (blocks []T) {
	for _, item := range s.Data {
		if block, ok := item.(T); ok {
			blocks = append(blocks, block)
		}
	}
	return blocks
}
