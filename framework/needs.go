package framework

import "errors"

// Needs says which data a sequencer or a measure cannot do without.
type Needs struct {
	// Parts asks for a bill of materials.
	Parts bool
	// Times asks for stations, or for parts to stand in for them.
	Times bool
	// CycleTime asks for Line.CycleTime.
	CycleTime bool
}

// Check returns an error that says what the problem lacks and how to supply it.
func (n Needs) Check(p *Problem) error {
	switch {
	case n.Parts && len(p.Parts) == 0:
		return errors.New(`it needs parts: give the products their parts, or add a table "bom"`)
	case n.Times && len(p.Stations) == 0 && len(p.Parts) == 0:
		return errors.New(`it needs stations or parts: give the products their times, or add a table "times"`)
	case n.CycleTime && p.Line.CycleTime == 0:
		return errors.New("it needs a cycle time: set cycle_time in the line block")
	}
	return nil
}
