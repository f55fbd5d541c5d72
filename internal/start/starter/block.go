package starter

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/base/textfile"
	"github.com/mmsrun/mmsrun/internal/base/words"
	"github.com/mmsrun/mmsrun/internal/table"
	"github.com/mmsrun/mmsrun/internal/table/fault"
	"github.com/mmsrun/mmsrun/internal/table/headed"
)

// block is a table block that is being drafted.
type block struct {
	kind  string
	found found
	// source is the file and the sheet, and arguments the other settings.
	source    headed.Source
	arguments []fault.Argument
	// file is the path as the scenario names it.
	file string
	// notes are what was assumed.
	notes []string

	// Content is empty if there are faults. questions are those that a setting can answer, with any that they hide.
	table.Content
	faults, questions fault.Faults
	// hunches are those that have no answer.
	hunches []hunch
}

func (b *block) at() fault.Position {
	if b.source.Query != nil {
		return fault.Position{File: b.source.Query.Label}
	}
	return fault.Position{File: b.source.Path, Sheet: b.source.Sheet}
}

// read takes each reading that the table itself speaks for, or that the user has chosen.
func (b *block) read(answers map[string]int) {
	for again := true; again; {
		var err error
		b.Content, err = table.Read(b.kind, b.source.With(b.arguments...))
		if b.faults, again = b.explain(err), false; err == nil && b.List != nil && b.List.Plants != nil {
			b.faults = lists.Map(b.List.Plants, func(q table.Question) fault.Fault { return q.Fault })
		}
		b.hunches = slices.DeleteFunc(b.suspect(), func(h hunch) bool { return answers[b.keyOf(h.Fault)] == len(h.Choices) }) // the user says that it is none
		for _, f := range slices.Concat(b.faults, lists.Map(b.hunches, func(h hunch) fault.Fault { return h.Fault })) {
			if i, answered := answers[b.keyOf(f)]; answered && i >= 0 && i < len(f.Choices) && b.adopt(f.Choices[i]) {
				again = true
				break // the answer may settle the other questions too
			} else if i = likelyOf(f); i >= 0 && b.adopt(f.Choices[i]) {
				again, b.notes = true, append(b.notes, fmt.Sprintf("%s The scenario has %s %s.", f.Doubt, lineOf(f.Choices[i]), f.Choices[i].Meaning))
			}
		}
	}
}

func likelyOf(f fault.Fault) int {
	return slices.IndexFunc(f.Choices, func(c fault.Choice) bool { return c.Likely })
}

func lineOf(c fault.Choice) string {
	if a := c.Arguments[0]; a.Setting == dueSetting {
		return headed.Item(fault.Argument{Key: a.Setting, Value: a.Value})
	}
	return headed.Source{}.With(c.Arguments...).Line(c.Arguments[0].Setting)
}

// keyOf knows a question again once other answers have changed its wording.
func (b *block) keyOf(f fault.Fault) string {
	if len(f.Choices) == 0 {
		return ""
	}
	first := f.Choices[0].Arguments
	return fmt.Sprint(b.kind, f.At.String(), first[len(first)-1])
}

// adopt reports whether a choice is new, and contradicts no earlier one.
func (b *block) adopt(c fault.Choice) bool {
	last := c.Arguments[len(c.Arguments)-1]
	if slices.ContainsFunc(b.arguments, func(a fault.Argument) bool {
		return a == last || a.Setting == last.Setting && a.Key == last.Key && !isList(a.Setting) || a.Value == last.Value && isAboutColumn(a) && isAboutColumn(last)
	}) {
		return false
	}
	b.arguments = append(slices.Clip(b.arguments), c.Arguments...)
	return true
}

func isList(setting string) bool {
	return setting == "ignore" || setting == "open" || setting == "also_open" || setting == "when"
}

func isAboutColumn(a fault.Argument) bool { return a.Setting == "ignore" || a.Setting == "columns" }

// lookAhead gathers the questions, and returns the block as it reads if each gets the first answer that fits. A
// reader stops at the first that it meets, so that is the only way to find the rest.
func (b *block) lookAhead(answers map[string]int) *block {
	const mostRounds = 8
	trial := *b
	b.questions = nil
	for range mostRounds {
		asked := len(b.questions)
		for _, f := range trial.faults {
			if isNew := !slices.ContainsFunc(b.questions, func(q fault.Fault) bool { return b.keyOf(q) == b.keyOf(f) }); isNew && slices.ContainsFunc(f.Choices, trial.adopt) {
				b.questions = append(b.questions, f)
			}
		}
		if len(b.questions) == asked {
			break
		}
		// What the table then speaks for holds whatever the answers are, unless they say which column is which, or how a word is spelled.
		known, noted := len(trial.arguments), len(trial.notes)
		trial.read(answers)
		guesses := trial.arguments[known:]
		if !b.asks("layout", "header_row", "sheet") && (!b.asks("encoding") || isPlain(fmt.Sprint(guesses))) {
			b.arguments, b.notes = slices.Concat(b.arguments, guesses), slices.Concat(b.notes, trial.notes[noted:])
		} else if len(guesses) > 0 {
			b.notes = lists.AppendNew(b.notes, "it needs further settings, which depend on your answers. To have them written, run init again in a terminal, with --force, and answer there.")
		}
	}
	b.hunches = trial.hunches
	return &trial
}

// asks reports whether a question is about one of some settings.
func (b *block) asks(settings ...string) bool {
	return slices.ContainsFunc(b.questions, func(f fault.Fault) bool { return slices.Contains(settings, settingOf(f)) })
}

// isCounted reports whether no question leaves the number of units open.
func (b *block) isCounted() bool {
	return !slices.ContainsFunc(b.questions, func(f fault.Fault) bool { return settingOf(f) != "encoding" }) && !slices.ContainsFunc(b.hunches, func(h hunch) bool { return h.stops })
}

func settingOf(f fault.Fault) string { return f.Choices[0].Arguments[0].Setting }

// isPlain is true of a text that is the same in every encoding.
func isPlain(text string) bool { return len(text) == utf8.RuneCountInString(text) }

// explain gives a text that is not UTF-8 its choices: the encodings in which its first such line can be read.
func (b *block) explain(err error) fault.Faults {
	faults, _ := errors.AsType[fault.Faults](err)
	if len(faults) != 1 || faults[0].Setting != "encoding" {
		return faults
	}
	data, _ := os.ReadFile(b.source.Path) // it has just been read
	var choices []fault.Choice
	for _, name := range []string{"windows-1252", "windows-1250", "windows-1251", "shift_jis", "gbk", "euc-kr", "utf-16le"} {
		text, err := textfile.Decode(data, name)
		words := strings.FieldsFunc(text, func(r rune) bool { return r < utf8.RuneSelf && !unicode.IsLetter(r) })
		words = slices.Compact(slices.DeleteFunc(words, isPlain))
		if err == nil && (name != "utf-16le" || bytes.IndexByte(data, 0) >= 0) {
			choices = append(choices, headed.Set("encoding", name, "if it has "+cmp.Or(fault.QuoteAll(words[:min(len(words), 3)]), "only plain letters")))
		}
	}
	return fault.Faults{b.source.Question(faults[0].At, "The file is not in UTF-8.", choices...)}
}

// describe says what was read, in numbers that the user can check.
func (b *block) describe() string {
	count := words.Count
	switch {
	case b.faults != nil:
		return fmt.Sprintf("table %q, which cannot be read yet", b.kind)
	case b.kind == "bom":
		products, nested := len(finishedProducts([]*block{b})), ""
		subassemblies := len(b.Matrix.Products) - products
		if subassemblies > 0 {
			nested = fmt.Sprintf(", %d of them with parts of their own", subassemblies)
		}
		return fmt.Sprintf("a bill of materials, with %s and %s%s", count(products, "product"), count(len(b.Matrix.Items), "part"), nested)
	case b.kind == "times":
		return fmt.Sprintf("times for %s at %s", count(len(b.Matrix.Products), "product"), count(len(b.Matrix.Items), "station"))
	case b.kind == "demand":
		return fmt.Sprintf("%s for %s, %s in all", count(len(b.Demands.Names), "demand"), count(len(b.Demands.Products), "product"), count(lists.Sum(b.sizes()), "unit"))
	case b.kind == "supply":
		items := slices.Compact(slices.Sorted(slices.Values(lists.Map(b.Supply.Deliveries, func(d table.Delivery) string { return d.Part.Text }))))
		return fmt.Sprintf("the supply of %s, with %s to come", count(len(items), "item"), strings.Replace(count(b.deliveries(), "delivery"), "ys", "ies", 1))
	case b.kind == "tasks":
		return count(len(b.Matrix.Items), "task")
	case b.kind == actuals:
		return count(lists.Sum(b.sizes()), "unit") + " that the line has launched"
	case b.kind == "previous":
		return count(lists.Sum(b.sizes()), "unit") + " already on the line"
	case b.kind == "orders":
		if units := lists.Sum(b.sizes()); units > len(b.List.Entries) {
			return fmt.Sprintf("%s for %s, with %s", count(len(b.List.Entries), "order"), count(units, "unit"), count(len(b.List.Attributes), "attribute"))
		}
		return fmt.Sprintf("%s, with %s", count(len(b.List.Entries), "order"), count(len(b.List.Attributes), "attribute"))
	}
	return fmt.Sprintf("%s, with %s", count(len(b.List.Entries), "product"), count(len(b.List.Attributes), "attribute"))
}

// facts are what the table left no doubt about.
func (b *block) facts() []string {
	return append(lists.Map(b.Account.Notes, func(note string) string { return note + "." }), lists.Map(b.Account.LeftOut, func(o headed.Omission) string {
		return fmt.Sprintf("%s left out, first row %d: %s.", words.Count(len(o.Rows), "row"), o.Rows[0], o.Reason)
	})...)
}

// sizes has the units of each demand, or of the list.
func (b *block) sizes() []int {
	if b.Demands != nil {
		return lists.Map(b.Demands.Units, lists.Sum)
	} else if b.List != nil {
		return []int{lists.Sum(lists.Map(b.List.Entries, func(e table.Entry) int { return e.Units }))}
	}
	return nil
}

// deliveries counts the rows of a supply that are no opening stock.
func (b *block) deliveries() int {
	return len(slices.DeleteFunc(slices.Clone(b.Supply.Deliveries), func(d table.Delivery) bool { return d.Time.Text == "" }))
}
