// Package report turns what a run found into a [Document]. Every writer works from
// the document alone, so saved JSON redraws to the same files.
package report

import (
	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/runner"
)

// FormatVersion is the version of the JSON. Adding a field does not raise it.
const FormatVersion = 1

// Document is the outcome of a run, in the shape of the JSON.
// docs/results.schema.json describes its fields. Positions count from 1.
type Document struct {
	FormatVersion int `json:"format_version"`
	// Results are in the order of scenario, demand, sequencer and seed.
	Results []Result `json:"results"`
	Demands []Demand `json:"demands"`
	// Horizon is nil unless the run planned one. Without it, Backlog has only the units that the planner holds back.
	Horizon *Horizon `json:"horizon,omitempty"`
	Backlog []Delay  `json:"backlog,omitzero"`
	// Study is what [Document.Contests] gives. It is nil until a writer needs it.
	Study []Contest `json:"study,omitempty"`
	// LeftOut has the tables of which some rows did not count.
	LeftOut []LeftOut `json:"left_out,omitempty"`
	// Published is nil unless the run has published the plan.
	Published *Published `json:"published,omitempty"`

	// reports stands beside Demands. It is nil in a document that was read.
	reports []*runner.Report
	// analyse fills in Study and each demand's Analysis, once. It is nil in a document that was read.
	analyse func()
}

// Result is one sequencer's outcome for one demand and seed.
type Result struct {
	Scenario  string           `json:"scenario"`
	Demand    string           `json:"demand"`
	Sequencer string           `json:"sequencer"`
	Seed      int64            `json:"seed"`
	Status    framework.Status `json:"status"`
	Reason    framework.Reason `json:"reason,omitempty"`
	Message   string           `json:"message,omitempty"`
	Best      bool             `json:"best"`
	Fallback  bool             `json:"fallback,omitempty"`
	Optimal   bool             `json:"optimal"`
	// Sequence is nil if there is none. Scores and Objective are then empty.
	Sequence []string `json:"sequence"`
	Orders   []string `json:"orders,omitempty"`
	// Shops stands beside the demand's. Sequence and Orders are those of the last.
	Shops     []ShopOrder        `json:"shops,omitempty"`
	Scores    map[string]float64 `json:"scores"`
	Objective []float64          `json:"objective"`
	// Rounding has, for each priority, the most by which floating point may have put it off.
	Rounding []float64          `json:"rounding,omitempty"`
	Bounds   map[string]float64 `json:"bounds"`
	// ObjectiveBound is for the first priority, where more was proven than follows from Bounds.
	ObjectiveBound float64 `json:"objective_bound,omitempty"`
	Iterations     int64   `json:"iterations,omitempty"`
	Seconds        float64 `json:"seconds"`
	// Progress follows a search up to this sequence.
	Progress []Gain `json:"progress,omitempty"`
	// Violations are in the order of the rules, hard ones first.
	Violations []Violation `json:"violations,omitempty"`
	// ViolationsOmitted counts, by rule, those that were too many to list.
	ViolationsOmitted map[string]int `json:"violations_omitted,omitempty"`
}

// Violation is one place where a sequence breaks a rule. The units already on
// the line have the positions 0, -1 and so on, backwards.
type Violation struct {
	Rule string `json:"rule"`
	// Shop is the one in whose order the positions are, on a line that has shops.
	Shop    string  `json:"shop,omitempty"`
	Hard    bool    `json:"hard"`
	First   int     `json:"first"`
	Last    int     `json:"last"`
	Amount  float64 `json:"amount"`
	Message string  `json:"message"`
	// Positions, Products and Orders name the units at fault, side by side.
	// Orders is nil if none of them has an order number.
	Positions []int    `json:"positions"`
	Products  []string `json:"products"`
	Orders    []string `json:"orders,omitempty"`
}

// Demand is what the results of one demand of one scenario have in common.
type Demand struct {
	Scenario string `json:"scenario"`
	Demand   string `json:"demand"`
	Units    int    `json:"units"`
	// Objective lists strict priorities, each a weighted sum.
	Objective [][]Term   `json:"objective"`
	Measures  []Measure  `json:"measures"`
	Rules     []Rule     `json:"rules"`
	Checks    []Check    `json:"checks"`
	Conflicts []Conflict `json:"conflicts"`
	// Given says that the sequence was not searched for: it was edited, scored from a file, or frozen.
	Given bool `json:"given,omitempty"`
	// Unbuildable says why no order of these units will do on a horizon's day, such as that they outnumber its slots.
	Unbuildable string `json:"unbuildable,omitempty"`
	// AsListed judges the order list as it stood, if there is one.
	AsListed *Merit `json:"as_listed,omitempty"`
	// Notes say what a reader must know to read the figures rightly.
	Notes    []string  `json:"notes"`
	Line     Line      `json:"line"`
	Shops    []Shop    `json:"shops,omitempty"`
	Products []Product `json:"products"`
	// OrderAttributes holds, by name, the attributes that the order list sets,
	// position by position along the recommended sequence.
	OrderAttributes map[string]Column `json:"order_attributes,omitempty"`
	// Analysis is nil if there is no sequence, and until a writer needs it.
	Analysis *Analysis `json:"analysis,omitempty"`

	// Results are this demand's part of Document.Results.
	Results []Result `json:"-"`
	// Shop is the zero value, except in what [Demand.In] returns.
	Shop Shop `json:"-"`

	// inHorizon marks a stored day of a horizon. Earlier releases gave it the AsListed of the horizon's own first order.
	inHorizon bool
}

// Term is one weighted score of an objective.
type Term struct {
	Name   string  `json:"name"`
	Weight float64 `json:"weight"`
}

// Measure names a score that is no rule.
type Measure struct {
	Name string `json:"name"`
	Type string `json:"type"`
	Shop string `json:"shop,omitempty"`
}

// Rule names a score that counts violations.
type Rule struct {
	Name  string              `json:"name"`
	Type  string              `json:"type"`
	Hard  bool                `json:"hard"`
	Where map[string][]string `json:"where,omitempty"`
	// When is the condition that a selected unit must also meet.
	When            string `json:"when,omitempty"`
	ForgivePrevious bool   `json:"forgive_previous,omitempty"`
	// IsCost says that the rule is soft and prices what every plan must have some of, so that its places are no faults.
	IsCost bool   `json:"cost,omitempty"`
	Shop   string `json:"shop,omitempty"`

	levels bool
}

// Check is the verdict of a check on the recommended result.
type Check struct {
	Name    string `json:"name"`
	Holds   bool   `json:"holds"`
	Message string `json:"message,omitempty"`
}

// Conflict is a proof that some hard rules cannot be kept.
type Conflict struct {
	Rules   []string `json:"rules"`
	Message string   `json:"message"`
}

// Line holds what launch times follow from.
type Line struct {
	CycleTime float64 `json:"cycle_time,omitempty"`
	// Start is a wall-clock time such as 2026-03-02T06:00:00, or empty.
	Start string `json:"start,omitempty"`
	// StartRepeated says that the clock is put back just then, and the second such time is meant.
	StartRepeated bool     `json:"start_repeated,omitempty"`
	TimeZone      string   `json:"time_zone,omitempty"`
	Shifts        []Period `json:"shifts,omitempty"`
	Breaks        []Period `json:"breaks,omitempty"`
	// Closed lists dates such as 2026-08-03.
	Closed   []string   `json:"closed,omitempty"`
	Downtime []Downtime `json:"downtime,omitempty"`
}

// Downtime is one stop of the line.
type Downtime struct {
	Name string `json:"name"`
	// From and To are wall-clock times such as 2026-03-03T16:00:00. They have an offset if the line has a zone.
	From string `json:"from"`
	To   string `json:"to"`
}

// Period is a shift or a break.
type Period struct {
	Name string `json:"name"`
	// From and To are times of day such as 06:00:00.
	From string `json:"from"`
	To   string `json:"to"`
	// Days are such as "mon". Empty means every day.
	Days []string `json:"days,omitempty"`
	// Dates, if there are any, are the only ones on which it may begin.
	Dates []string `json:"dates,omitempty"`
}

// Product is a product and its demand, which may be 0.
type Product struct {
	Name       string            `json:"name"`
	Units      int               `json:"units"`
	Attributes map[string]string `json:"attributes,omitempty"`
}

// Analysis is what the recommended sequence asks of supply and of the stations.
type Analysis struct {
	// Stretches cuts the sequence into a bounded number of stretches, and gives the
	// last position of each. Every series has one value for each stretch.
	Stretches []int `json:"stretches"`
	// Parts lists the parts that the demand uses, the least level first.
	Parts []Part `json:"parts"`
	// Stations are in the order of the line.
	Stations []Station `json:"stations"`
}

// Part is how a sequence draws on one part. Quantities are in pieces.
type Part struct {
	Name    string `json:"name"`
	Station string `json:"station,omitempty"`
	// Shop is the one that calls the part off, and in whose order its positions are.
	Shop      string  `json:"shop,omitempty"`
	LeadTime  float64 `json:"lead_time,omitempty"`
	Container float64 `json:"container,omitempty"`
	Quantity  float64 `json:"quantity"`
	// Ahead and Behind are the most by which use leads and lags its ideal line.
	// Ahead is thus the buffer stock that steady supply needs.
	Ahead  float64 `json:"ahead"`
	Behind float64 `json:"behind"`
	// Open is the pieces that the line's earlier days have left in a container.
	Open float64 `json:"open,omitempty"`
	// CallOffs has, for each container, the position that first draws on it.
	CallOffs []int `json:"call_offs,omitempty"`
	// CallOffsOmitted says that the containers were too many to list.
	CallOffsOmitted bool `json:"call_offs_omitted,omitempty"`
	// Series is kept for the least level parts only.
	Series *PartSeries `json:"series,omitempty"`
}

// PartSeries follows a part through the stretches.
type PartSeries struct {
	// Used is the running total at the end of each stretch.
	Used []float64 `json:"used"`
	// Low and High are the extremes, within each stretch, of use less its ideal line.
	Low  []float64 `json:"low"`
	High []float64 `json:"high"`
}

// Station is the work that a sequence brings to one station, in seconds.
type Station struct {
	Name string `json:"name"`
	// Shop is the one in whose order its positions are.
	Shop   string  `json:"shop,omitempty"`
	Window float64 `json:"window,omitempty"`
	// Crew is 0 for one worker, and Policy empty for a helper alongside.
	Crew   int     `json:"crew,omitempty"`
	Policy string  `json:"policy,omitempty"`
	Work   float64 `json:"work"`
	Setup  float64 `json:"setup,omitempty"`
	// Peak is the most work on one unit, with its setup. It is 0 in what earlier releases stored.
	Peak float64 `json:"peak,omitempty"`
	// Overload and Idle are 0 where there is no cycle time.
	Overload float64 `json:"overload"`
	Idle     float64 `json:"idle"`
	// Efficiency is Work over the time that the crew has, and LeastWindow the shortest window that needs
	// no helper. Both are 0 where there is no cycle time.
	Efficiency  float64 `json:"efficiency,omitempty"`
	LeastWindow float64 `json:"least_window,omitempty"`
	// HelperCalls counts the overloads, and Calls lists the first of them.
	HelperCalls int    `json:"helper_calls,omitempty"`
	Calls       []Call `json:"calls,omitempty"`
	// Series is kept for the most strained stations only.
	Series *StationSeries `json:"series,omitempty"`
}

// Call is a unit that needs a helper for so many seconds.
type Call struct {
	Position int     `json:"position"`
	Seconds  float64 `json:"seconds"`
}

// StationSeries follows a station through the stretches.
type StationSeries struct {
	// Load is the mean work on a unit, and Overload the sum, in each stretch.
	Load     []float64 `json:"load"`
	Overload []float64 `json:"overload"`
	// Peak is the most work on one unit. It is nil if each stretch is one unit, and in what earlier releases stored.
	Peak []float64 `json:"peak,omitempty"`
}
