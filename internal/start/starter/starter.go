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

	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/table/fault"
	"github.com/mmsrun/mmsrun/internal/table/headed"
)

//go:embed example.hcl
var example string

// Example returns a small scenario that needs no other file.
func Example() []byte { return []byte(example) }

// Kinds lists the kinds of table, in the order in which a draft has them.
func Kinds() []string {
	return []string{"bom", "times", "products", "demand", "orders", "previous", "supply"}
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
	// Tables has a line for each, which says what was read from it, and indented ones that say how.
	Tables []string
	// Notes are what was assumed or left out.
	Notes []string
	// Questions are what only the user can settle. The scenario offers each answer as a comment.
	Questions []Question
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
	draft, answers := new(Draft), map[string]int{}
	blocks, err := draft.recognise(ctx, inputs)
	if err != nil {
		return nil, err
	}
	trials := readAll(blocks, options.Today, answers)
	for options.Ask != nil && ask(blocks, options.Ask, answers) {
		trials = readAll(blocks, options.Today, answers)
	}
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
		draft.Faults = append(draft.Faults, slices.DeleteFunc(slices.Clone(b.faults), func(f fault.Fault) bool { return len(f.Choices) > 0 })...)
	}
	draft.write(blocks, trials, options.Today)
	return draft, nil
}

func questionOf(f fault.Fault) Question {
	return Question{f.At.String() + ": " + f.Doubt, lists.Map(f.Choices, func(c fault.Choice) string { return strings.TrimSpace(lineOf(c) + " " + c.Meaning) })}
}

// ask puts all the questions that have not been put yet, and reports whether any was answered.
func ask(blocks []*block, user func([]Question) []int, answers map[string]int) (answered bool) {
	var questions []Question
	var keys []string
	for _, b := range blocks {
		for _, f := range b.questions {
			if _, asked := answers[b.keyOf(f)]; !asked {
				questions, keys = append(questions, questionOf(f)), append(keys, b.keyOf(f))
			}
		}
	}
	if questions == nil {
		return false
	}
	for i, answer := range user(questions) {
		answers[keys[i]], answered = answer, answered || answer >= 0
	}
	return answered
}

// readAll reads what is built first, since those names show which way a bill or a routing is laid out.
// It returns each block as it reads once its questions are answered somehow.
func readAll(blocks []*block, today time.Time, answers map[string]int) (trials []*block) {
	known := headed.NewContext()
	known.Today = today
	for _, kinds := range [][]string{{"products", "demand", "orders", "previous", "supply"}, {"bom"}, {"times"}} {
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
