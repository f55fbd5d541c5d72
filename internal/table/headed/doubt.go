package headed

import (
	"fmt"
	"slices"
	"strings"

	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/table/condition"
	"github.com/mmsrun/mmsrun/internal/table/fault"
)

// maxFaults is a screenful. Reading stops there.
const maxFaults = 20

// Failed reports whether there is a fault so far.
func (r *Reader) Failed() bool { return len(r.Faults) > 0 }

// IsFull reports whether further faults would not be shown.
func (r *Reader) IsFull() bool { return len(r.Faults) > maxFaults }

func (r *Reader) raise(f fault.Fault) {
	switch {
	case len(r.Faults) < maxFaults:
		r.Faults = append(r.Faults, f)
	case len(r.Faults) == maxFaults:
		r.Faults = append(r.Faults, fault.Fault{At: f.At, Message: "There are more errors from here on. Correct those above, and run again."})
	}
}

// Fail notes a fault that the user must mend.
func (r *Reader) Fail(at fault.Position, format string, args ...any) {
	r.raise(fault.Fault{At: at, Message: fmt.Sprintf(format, args...)})
}

// Ask stops at what only a setting can say. It asks for one setting only once.
func (r *Reader) Ask(at fault.Position, doubt string, choices ...fault.Choice) {
	if !slices.ContainsFunc(r.Faults, func(f fault.Fault) bool {
		return len(f.Choices) > 0 && len(choices) > 0 && slices.Equal(f.Choices[0].Arguments, choices[0].Arguments)
	}) {
		r.raise(r.Src.Question(at, doubt, choices...))
	}
}

// AskAbout is Ask for a column, with a phrase that follows its name and a few of its values.
func (r *Reader) AskAbout(p *Profile, phrase string, choices ...fault.Choice) {
	r.Ask(r.At(r.HeaderRow, p.Column), fmt.Sprintf("The column %s, with %s, %s", fault.Quote(r.Heading(p.Column)), fault.QuoteAll(p.Examples()), phrase), choices...)
}

// Question makes the fault that offers each reading with the line of the block that asks for it.
func (s Source) Question(at fault.Position, doubt string, choices ...fault.Choice) fault.Fault {
	f := fault.Fault{At: at, Message: doubt, Doubt: doubt, Choices: choices}
	ways := lists.Map(choices, func(c fault.Choice) string {
		return strings.TrimSpace(s.With(c.Arguments...).Line(c.Arguments[0].Setting) + " " + c.Meaning)
	})
	if ways != nil {
		f.Message += " Set " + strings.Join(ways, ", or ") + "."
	}
	return f
}

// Set is the choice of a value for a setting.
func Set(setting, value, meaning string) fault.Choice { return SetItem(setting, "", value, meaning) }

// SetItem is the choice of an item for a setting that is an object.
func SetItem(setting, key, value, meaning string) fault.Choice {
	return fault.Choice{Arguments: []fault.Argument{{Setting: setting, Key: key, Value: value}}, Meaning: meaning}
}

// Naming is the choice that gives a column a role.
func (r *Reader) Naming(column int, role, meaning string) fault.Choice {
	return SetItem("columns", role, r.Label(column), meaning)
}

// Keeping is the choice that takes a column for what its header names: an attribute, a demand, a part or a station.
func (r *Reader) Keeping(column int, meaning string) fault.Choice {
	name := r.Heading(column)
	if r.Kind.hasRole(name) {
		name = strings.ToUpper(name[:1]) + name[1:]
	}
	return r.Naming(column, name, meaning)
}

// Ignoring is the choice that leaves a column out.
func (r *Reader) Ignoring(column int, meaning string) fault.Choice {
	return Set("ignore", r.Label(column), meaning)
}

// Filtering is the choice that keeps the rows whose cell is "in", or "not in", some values.
func (r *Reader) Filtering(column int, operator string, values []string, meaning string) fault.Choice {
	return Set("when", fmt.Sprintf("%s %s (%s)", condition.Name(r.Label(column)), operator, strings.Join(lists.Map(values, condition.Literal), ", ")), meaning)
}
