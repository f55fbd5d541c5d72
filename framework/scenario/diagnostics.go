package scenario

import "strings"

// Diagnostic is one fault in the input, or one warning about it.
type Diagnostic struct {
	Warning bool
	// File is empty if no file is to blame. Line counts from 1, and is 0 if no line is.
	File string
	Line int
	// Message says what is wrong and, where it can, how to mend it.
	Message string

	excerpt string
}

// String gives the diagnostic with its source line, in a form that is safe for a terminal.
func (d Diagnostic) String() string { return d.Message + d.excerpt }

// Diagnostics is the error of [Load].
type Diagnostics []Diagnostic

// Error gives every diagnostic as [Diagnostic.String] does. Each begins with "Error:" or "Warning:".
func (d Diagnostics) Error() string {
	texts := make([]string, len(d))
	for i := range d {
		texts[i] = d[i].String()
	}
	return strings.Join(texts, "\n\n")
}
