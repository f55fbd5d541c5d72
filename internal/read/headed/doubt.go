package headed

import (
	"fmt"
	"slices"
	"strings"

	"github.com/mmsrun/mmsrun/internal/read/fault"
)

// maxFaults is a screenful. Reading stops there.
const maxFaults = 20

// Failed reports whether there is a fault so far.
func (r *Reader) Failed() bool { return len(r.Faults) > 0 }

// Raise notes a fault.
func (r *Reader) Raise(f fault.Fault) {
	switch {
	case len(r.Faults) < maxFaults:
		r.Faults = append(r.Faults, f)
	case len(r.Faults) == maxFaults:
		r.Faults = append(r.Faults, fault.Fault{At: f.At, Message: "There are more faults from here on."})
	}
}

// Fail notes a fault that the user must mend in the table.
func (r *Reader) Fail(at fault.Position, format string, args ...any) {
	r.Settle(at, "", format, args...)
}

// Settle notes a fault that a setting can settle.
func (r *Reader) Settle(at fault.Position, setting, format string, args ...any) {
	r.Raise(fault.Fault{At: at, Message: fmt.Sprintf(format, args...), Setting: setting})
}

// SettleOnce is Settle for an ambiguity that one setting settles all through the table.
func (r *Reader) SettleOnce(at fault.Position, setting, format string, args ...any) {
	if !r.Awaits(setting) {
		r.Settle(at, setting, format, args...)
	}
}

// Awaits reports whether a fault already asks for a setting.
func (r *Reader) Awaits(setting string) bool {
	return slices.ContainsFunc(r.Faults, func(f fault.Fault) bool { return f.Setting == setting })
}

// Choice is one reading of a table, and the line of its block that asks for it.
type Choice struct{ Line, Meaning string }

// Offer stops at a table that has several readings.
func (r *Reader) Offer(at fault.Position, doubt string, choices ...Choice) {
	f := fault.Fault{At: at, Message: doubt}
	var ways []string
	for _, c := range choices {
		f.Choices, ways = append(f.Choices, c.Line), append(ways, strings.TrimSpace(c.Line+" "+c.Meaning))
	}
	f.Message += " Set " + strings.Join(ways, ", or ") + "."
	r.Raise(f)
}

// Doubt notes a warning, up to a screenful.
func (r *Reader) Doubt(f fault.Fault) {
	if len(r.Warnings) < maxFaults {
		r.Warnings = append(r.Warnings, f)
	}
}

// Doubts reports whether a warning already speaks for a setting.
func (r *Reader) Doubts(setting string) bool {
	return slices.ContainsFunc(r.Warnings, func(f fault.Fault) bool { return f.Setting == setting })
}

// Warn is Doubt for a warning that speaks for no setting.
func (r *Reader) Warn(at fault.Position, format string, args ...any) {
	r.Doubt(fault.Fault{At: at, Message: fmt.Sprintf(format, args...)})
}

// Assume takes the one sensible reading, which a phrase describes, and warns until a setting confirms it.
func (r *Reader) Assume(at fault.Position, reading string, confirmation Argument) {
	r.Doubt(confirmation.Settles(at, reading, fmt.Sprintf("%s%s. Confirm that with %s.", strings.ToUpper(reading[:1]), reading[1:], confirmation)))
}

// AssumeRole is Assume for a column whose header does not say what it is.
func (r *Reader) AssumeRole(column int, role, what string) {
	reading := fmt.Sprintf("the column %s is read as %s", fault.Quote(r.Heading(column)), what)
	confirmation := Argument{Setting: "columns", Key: role, Value: r.Label(column)}
	r.Doubt(confirmation.Settles(r.At(r.HeaderRow, column), reading,
		fmt.Sprintf("T%s. Confirm that with %s, or leave it out with %s.", reading[1:], confirmation, r.IgnoreSetting(column))))
}
