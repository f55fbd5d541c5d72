// Package starter drafts a first scenario: an example, or one for the user's own tables.
package starter

import (
	"context"
	_ "embed"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"time"
	"unicode"

	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/start/scaffold"
	"github.com/mmsrun/mmsrun/internal/table/fault"
	"github.com/mmsrun/mmsrun/internal/table/headed"
)

//go:embed example.hcl
var example string

// Example returns a small scenario that needs no other file.
func Example() []byte { return []byte(example) }

// Kinds lists the kinds of table, in the order in which a draft has them.
func Kinds() []string {
	return []string{"bom", "times", "tasks", "products", "demand", "orders", "previous", "supply", actuals}
}

// Input is a file of the user's.
type Input struct {
	Path string
	// Kind is empty if it is to be recognised.
	Kind string
}

// Draft is a scenario for some tables.
type Draft struct {
	Content []byte
	// Beside are the files that the scenario names, and that do not exist yet.
	Beside []scaffold.File
	// Tables has a line for each, which says what was read from it, and indented ones that say how.
	Tables []string
	// Notes are what was assumed or left out.
	Notes []string
	// Questions are what only the user can settle. The scenario offers each answer as a comment.
	Questions []Question
	// Loads says that it can be read even so, though perhaps wrongly.
	Loads bool
	// Faults are what no setting can mend.
	Faults fault.Faults
}

// Question is what a table leaves open, and the settings that would answer it.
type Question struct {
	Doubt   string
	Answers []string
}

// Options say where a draft is kept, and who answers its questions.
type Options struct {
	Folder string
	Today  time.Time
	// Ask returns the number of the answer to each question, from 0, or -1. It is nil if no one is there to ask.
	Ask func([]Question) []int
}

// ForTables drafts a scenario. A table whose content is at fault still gets its block, so that
// the user has somewhere to settle the fault.
func ForTables(ctx context.Context, inputs []Input, options Options) (*Draft, error) {
	draft, answers := &Draft{Loads: true}, map[string]int{}
	blocks, err := draft.recognise(ctx, inputs)
	if err != nil {
		return nil, err
	}
	trials := readAll(blocks, options.Today, answers)
	for options.Ask != nil && ask(blocks, options.Ask, answers) {
		trials = readAll(blocks, options.Today, answers)
	}
	due := dueDates(trials)
	blocks = slices.DeleteFunc(blocks, func(b *block) bool { return b.kind == actuals && !draft.keepsActuals(b, due) })
	for _, b := range blocks {
		if b.file, err = pathFrom(options.Folder, b.source.Path); err != nil {
			return nil, err
		}
		draft.Tables = append(draft.Tables, fmt.Sprintf("%s: %s", b.at(), b.describe()))
		for _, fact := range b.facts() {
			draft.Tables = append(draft.Tables, "  "+sentence(fact))
		}
		for _, note := range b.notes {
			draft.Notes = append(draft.Notes, fmt.Sprintf("%s: %s", b.at(), note))
		}
		draft.Questions = append(draft.Questions, lists.Map(b.questions, questionOf)...)
		for _, h := range b.hunches {
			if draft.Notes = append(draft.Notes, fmt.Sprintf("%s: %s", b.at(), h.note())); h.stops {
				draft.Questions = append(draft.Questions, questionOf(h.Fault))
			}
		}
		draft.Loads = draft.Loads && b.faults == nil
		draft.Faults = append(draft.Faults, slices.DeleteFunc(slices.Clone(b.faults), func(f fault.Fault) bool { return len(f.Choices) > 0 })...)
	}
	draft.write(blocks, trials, due, options)
	return draft, nil
}

func questionOf(f fault.Fault) Question {
	return Question{f.At.String() + ": " + f.Doubt, lists.Map(f.Choices, func(c fault.Choice) string { return strings.TrimSpace(lineOf(c) + " " + c.Meaning) })}
}

// ask puts all the questions that have not been put yet, and reports whether any was answered.
// Files that leave the same thing open about their format share one question.
func ask(blocks []*block, user func([]Question) []int, answers map[string]int) (answered bool) {
	type asker struct {
		key     string
		choices []fault.Choice
	}
	var questions []Question
	var askers [][]asker
	shared := map[string]int{}
	put := func(b *block, f fault.Fault, more ...string) {
		if _, asked := answers[b.keyOf(f)]; asked {
			return
		}
		q, topic := questionOf(f), b.keyOf(f)
		if slices.Contains([]string{"encoding", "decimal", "date_order"}, settingOf(f)) {
			topic = settingOf(f) + strings.Join(slices.Compact(strings.FieldsFunc(f.Doubt, unicode.IsDigit)), "") // 1,000 and 1.000 are two questions
		}
		if i, known := shared[topic]; known {
			questions[i].Doubt += " " + q.Doubt
		} else {
			shared[topic], questions, askers = len(questions), append(questions, Question{q.Doubt, append(q.Answers, more...)}), append(askers, nil)
		}
		askers[shared[topic]] = append(askers[shared[topic]], asker{b.keyOf(f), f.Choices})
	}
	for _, b := range blocks {
		for _, f := range b.questions {
			put(b, f)
		}
		for i := 0; b.faults == nil && i < len(b.hunches); i++ {
			put(b, b.hunches[i].Fault, "none of these")
		}
	}
	if questions == nil {
		return false
	}
	for i, answer := range user(questions) {
		first := askers[i][0]
		answers[first.key], answered = answer, answered || answer >= 0
		for _, other := range askers[i][1:] {
			if answer < 0 || answer >= len(first.choices) {
				answers[other.key] = answer
			} else if own := slices.IndexFunc(other.choices, func(c fault.Choice) bool { return lineOf(c) == lineOf(first.choices[answer]) }); own >= 0 {
				answers[other.key] = own
			}
		}
	}
	return answered
}

// readAll reads what is built first, since those names show which way a bill or a routing is laid out.
// It returns each block as it reads once its questions are answered somehow.
func readAll(blocks []*block, today time.Time, answers map[string]int) (trials []*block) {
	known := headed.NewContext()
	known.Today = today
	for _, kinds := range [][]string{{"products", "demand", "orders", "previous", "supply"}, {"bom"}, {"times", "tasks"}, {actuals}} {
		first := len(trials)
		for _, b := range blocks {
			if slices.Contains(kinds, b.kind) {
				b.source.Context = known
				b.read(answers)
				trials = append(trials, b.lookAhead(answers))
			}
		}
		for _, trial := range trials[first:] {
			trial.Inform(known)
		}
		if !has(blocks, "demand") && !has(blocks, "orders") { // the draft will build what the bills have
			for _, product := range finishedProducts(trials) {
				known.Products[product] = true
			}
		}
	}
	return trials
}

func has(blocks []*block, kind string) bool {
	return slices.ContainsFunc(blocks, func(b *block) bool { return b.kind == kind })
}

// pathFrom returns a path as a scenario in folder must name it. It is relative where
// that works, so that the files can be moved together.
func pathFrom(folder, path string) (string, error) {
	from, badFolder := filepath.Abs(folder)
	to, badPath := filepath.Abs(path)
	if err := errors.Join(badFolder, badPath); err != nil {
		return "", err
	}
	if relative, err := filepath.Rel(from, to); err == nil && (filepath.IsLocal(relative) || !filepath.IsAbs(path)) {
		to = relative
	}
	return filepath.ToSlash(to), nil
}
