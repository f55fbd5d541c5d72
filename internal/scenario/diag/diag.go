// Package diag collects the faults in a user's files, so that all are shown at once.
package diag

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/hashicorp/hcl/v2"

	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/base/safetext"
	"github.com/mmsrun/mmsrun/internal/base/secret"
	"github.com/mmsrun/mmsrun/internal/base/suggest"
	"github.com/mmsrun/mmsrun/internal/table/fault"
)

// mostKept is how many errors, and how many warnings, a list shows.
const mostKept = 100

// Item is one error or warning.
type Item struct {
	Warning bool
	// File is empty, and Line is 0, as far as the place is unknown.
	File    string
	Line    int
	Message string

	column int
	// line is all that the excerpt is cut from.
	place, excerpt, line string
}

// String shows the item with its source line, and is safe for a terminal.
func (i Item) String() string {
	text := "Error: "
	if i.Warning {
		text = "Warning: "
	}
	if i.place != "" {
		text += i.place + ": "
	}
	return safetext.Line(text+i.Message) + i.excerpt
}

// Items is the error of input that is at fault. It holds the warnings too.
type Items []Item

func (items Items) Error() string { return strings.Join(lists.Map(items, Item.String), "\n\n") }

// Place is an [hcl.Range] in a scenario, a [table.Position] in any file, or nil for nowhere.
type Place interface{ String() string }

// File is the place that is a whole file.
func File(path string) Place { return fault.Position{File: path} }

// Cite names a place inside a message.
func Cite(at Place) string {
	if span, ok := at.(hcl.Range); ok {
		return fmt.Sprintf("%s:%d", span.Filename, span.Start.Line)
	}
	return at.String()
}

// List gathers items. The zero value is ready for use, by one goroutine at a time.
type List struct {
	items            []Item
	sources          map[string][]byte
	hidden           []string
	errors, warnings tally
}

type tally struct {
	reported, kept int
	overflowed     bool
}

// AddSource supplies a file's text, from which excerpts are cut.
func (l *List) AddSource(file string, text []byte) {
	if l.sources == nil {
		l.sources = map[string][]byte{}
	}
	l.sources[file] = text
}

// Source returns what [List.AddSource] was given for a file.
func (l *List) Source(file string) []byte { return l.sources[file] }

// Hide keeps passwords out of all items, also of those that are already reported.
func (l *List) Hide(passwords ...string) { l.hidden = lists.AppendNew(l.hidden, passwords...) }

// Hidden returns what [List.Hide] was given.
func (l *List) Hidden() []string { return l.hidden }

// Errorf reports an error.
func (l *List) Errorf(at Place, format string, args ...any) {
	l.add(&l.errors, at, fmt.Sprintf(format, args...))
}

// Warnf reports a warning.
func (l *List) Warnf(at Place, format string, args ...any) {
	l.add(&l.warnings, at, fmt.Sprintf(format, args...))
}

// Extend reports what the HCL library found, and says whether it is free of errors.
func (l *List) Extend(found hcl.Diagnostics) bool {
	for _, d := range found {
		var at Place
		if d.Subject != nil {
			at = *d.Subject
		}
		message := d.Summary
		if d.Detail != "" {
			message += ": " + strings.ReplaceAll(d.Detail, "\n\n", " ")
		}
		if d.Severity == hcl.DiagWarning {
			l.add(&l.warnings, at, message)
		} else {
			l.add(&l.errors, at, message)
		}
	}
	return !found.HasErrors()
}

func (l *List) add(count *tally, at Place, message string) {
	count.reported++
	if count.overflowed {
		return
	}
	item := Item{Warning: count == &l.warnings, Message: shorten(secret.Mask(message, l.hidden...))}
	switch at := at.(type) {
	case hcl.Range:
		if at.Filename != "" {
			item.File, item.Line, item.column = at.Filename, at.Start.Line, at.Start.Column
			item.place = fmt.Sprintf("%s:%d", Cite(at), item.column)
			item.show(l.sources[at.Filename], at)
		}
	case fault.Position:
		item.File, item.Line, item.column, item.place = at.File, at.Row, at.Column, at.String()
	}
	switch {
	case slices.Contains(l.items, item): // a shared file is read for each scenario, and a rule checked for each demand
	case count.kept == mostKept:
		count.overflowed = true
	default:
		count.kept++
		l.items = append(l.items, item)
	}
}

// shorten cuts the middle out of a message that quotes something enormous.
func shorten(message string) string {
	const half = 1000
	if len(message) <= 2*half {
		return message
	}
	return strings.ToValidUTF8(message[:half]+"…"+message[len(message)-half:], "")
}

// Showing is false once no more errors are shown. Advice is then not worth its search.
func (l *List) Showing() bool { return !l.errors.overflowed }

// ShowingWarnings is [List.Showing] for warnings.
func (l *List) ShowingWarnings() bool { return !l.warnings.overflowed }

// Hint is [suggest.Hint], for as long as errors are shown.
func (l *List) Hint(wrong string, known []string) string {
	if !l.Showing() {
		return ""
	}
	return suggest.Hint(wrong, known)
}

// Errors counts the errors reported, with repeats. A rise shows that a step failed.
func (l *List) Errors() int { return l.errors.reported }

// Items returns the warnings and then the errors, each by file and line.
func (l *List) Items() Items {
	rank := map[string]int{}
	for i, item := range slices.Backward(l.items) {
		rank[item.File] = i
	}
	var warnings, errors []Item
	for _, item := range slices.SortedStableFunc(slices.Values(l.items), func(a, b Item) int {
		return cmp.Or(rank[a.File]-rank[b.File], a.Line-b.Line, a.column-b.column)
	}) {
		if item.Message = secret.Mask(item.Message, l.hidden...); slices.ContainsFunc(l.hidden, func(password string) bool { return strings.Contains(item.line, password) }) {
			item.excerpt = ""
		}
		if item.line = ""; item.Warning {
			warnings = append(warnings, item)
		} else {
			errors = append(errors, item)
		}
	}
	if l.warnings.overflowed {
		warnings = append(warnings, Item{Warning: true, Message: fmt.Sprintf("only the first %d warnings are shown", mostKept)})
	}
	if l.errors.overflowed {
		errors = append(errors, Item{Message: fmt.Sprintf("only the first %d errors are shown", mostKept)})
	}
	return append(warnings, errors...)
}
