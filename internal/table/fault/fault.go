// Package fault places and words what is wrong or doubtful in a user's table.
package fault

import (
	"fmt"
	"strconv"
	"strings"
)

// Position is a place in a table. Row and Column count from 1, and are 0 for the whole.
type Position struct {
	File string
	// Sheet is empty for a text file, whose Row is a line.
	Sheet       string
	Row, Column int
	// Names is nil unless the table is a query's result. It then has the names of the columns, which are no row.
	Names *[]string
}

// String gives, say, `bom.csv:12 (cell C12)` or `plant.xlsx, sheet "BOM", cell C12`.
func (p Position) String() string {
	switch {
	case p.Names != nil && p.Row+p.Column > 0:
		return p.File + ", " + p.Place()
	case p.Sheet != "" && p.Row > 0:
		return fmt.Sprintf("%s, sheet %q, %s", p.File, p.Sheet, p.Place())
	case p.Sheet != "":
		return fmt.Sprintf("%s, sheet %q", p.File, p.Sheet)
	case p.Column > 0:
		return fmt.Sprintf("%s:%d (%s)", p.File, p.Row, p.Place())
	case p.Row > 0:
		return fmt.Sprintf("%s:%d", p.File, p.Row)
	}
	return p.File
}

// Place names the position within its table.
func (p Position) Place() string {
	switch {
	case p.Names != nil && p.Column > 0 && p.Column <= len(*p.Names):
		return strings.TrimPrefix(fmt.Sprintf("row %d, column %s", p.Row, Quote((*p.Names)[p.Column-1])), "row 0, ")
	case p.Names != nil:
		return "row " + strconv.Itoa(p.Row)
	case p.Column > 0:
		return "cell " + ColumnLetters(p.Column-1) + strconv.Itoa(p.Row)
	case p.Sheet != "":
		return "row " + strconv.Itoa(p.Row)
	}
	return "line " + strconv.Itoa(p.Row)
}

// ColumnLetters names a column as a spreadsheet does: 0 is A, and 26 is AA.
func ColumnLetters(column int) string {
	if column < 26 {
		return string(rune('A' + column))
	}
	return ColumnLetters(column/26-1) + ColumnLetters(column%26)
}

// Fault is something wrong in a table, or something that it leaves open.
type Fault struct {
	At Position
	// Message is whole sentences. It includes the mend.
	Message string
	// Setting is the argument of the table block that is at fault or missing, or empty.
	Setting string
	// Choices has the readings that settings can ask for, and Doubt the message without them.
	Choices []Choice
	Doubt   string
}

// Choice is one reading of a table.
type Choice struct {
	// Arguments ask for it. They are all for one setting.
	Arguments []Argument
	// Meaning follows the setting in a sentence, as in "if they add up".
	Meaning string
	// Likely says that the table speaks for it. That is enough for a draft, but never for a run.
	Likely bool
}

// LikelyIf returns the choice, as a likely one if there is evidence.
func (c Choice) LikelyIf(evidence bool) Choice {
	c.Likely = evidence
	return c
}

// Argument is a value for a setting, or one more item of it. Key is for the settings that are objects.
type Argument struct{ Setting, Key, Value string }

func (f Fault) Error() string { return f.At.String() + ": " + f.Message }

// Faults is all that is wrong with a table, up to a screenful.
type Faults []Fault

// New returns the one fault that ends a reading.
func New(at Position, format string, args ...any) Faults {
	return Faults{{At: at, Message: fmt.Sprintf(format, args...)}}
}

func (f Faults) Error() string {
	lines := make([]string, len(f))
	for i, fault := range f {
		lines[i] = fault.Error()
	}
	return strings.Join(lines, "\n")
}

// Quote shows a user's text in a message: harmless to a terminal, and short.
func Quote(text string) string {
	const longest = 60
	if len(text) > longest {
		text = strings.ToValidUTF8(text[:longest], "") + "…"
	}
	return strconv.Quote(text)
}

// QuoteAll quotes the first few texts, and counts the rest.
func QuoteAll(texts []string) string {
	const most = 12
	var quoted []string
	for _, text := range texts[:min(len(texts), most)] {
		quoted = append(quoted, Quote(text))
	}
	if len(texts) > most {
		quoted = append(quoted, fmt.Sprintf("and %d more", len(texts)-most))
	}
	return strings.Join(quoted, ", ")
}
