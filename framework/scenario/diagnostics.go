package scenario

import (
	"strings"

	"github.com/mmsrun/mmsrun/internal/scenario/diag"
)

// Diagnostic is one fault in the input, or one warning about it.
type Diagnostic struct {
	Warning bool
	// File is empty if no file is to blame. Line counts from 1, and is 0 if no line is.
	File string
	Line int
	// Message says what is wrong and, where it can, how to mend it.
	Message string

	shown string
}

// String gives the diagnostic with its source line, in a form that is safe for a terminal.
func (d Diagnostic) String() string {
	if d.shown != "" {
		return d.shown
	}
	return diag.Item{Warning: d.Warning, Message: d.Message}.String()
}

// Diagnostics is the error of [Load]. It holds the warnings too, before the errors.
type Diagnostics []Diagnostic

// Error gives every diagnostic as [Diagnostic.String] does. Each begins with "Error:" or "Warning:".
func (d Diagnostics) Error() string {
	texts := make([]string, len(d))
	for i := range d {
		texts[i] = d[i].String()
	}
	return strings.Join(texts, "\n\n")
}

func publish(faults diag.Items) (all Diagnostics) {
	for _, item := range faults {
		all = append(all, Diagnostic{Warning: item.Warning, File: item.File, Line: item.Line, Message: item.Message, shown: item.String()})
	}
	return all
}
