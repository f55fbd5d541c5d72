package session

import (
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/base/series"
	"github.com/mmsrun/mmsrun/internal/board/bank"
	"github.com/mmsrun/mmsrun/internal/board/folder"
	"github.com/mmsrun/mmsrun/internal/board/layout"
	"github.com/mmsrun/mmsrun/internal/plan"
	"github.com/mmsrun/mmsrun/internal/report/difference"
	"github.com/mmsrun/mmsrun/internal/table"
	"github.com/mmsrun/mmsrun/internal/table/headed"
)

// Baseline is the plan that the line has: the newest that is published. Until there is one, it is the plan that was opened.
type Baseline struct {
	// File is the published plan's name, or empty.
	File string
	// Scores are those that it has with the files as they are now.
	Scores

	named  layout.Named
	fitted layout.Fitted
}

// Changes compares the plan with its baseline. What is launched is in neither.
func (t *State) Changes() *difference.Difference {
	return differences(t.Bank, t.Baseline.named, t.Layout)
}

// IsBaseline reports whether the plan has the baseline's sequences.
func (t *State) IsBaseline() bool {
	return t.Baseline.fitted.Whole() && t.Layout.SameSequences(t.Baseline.fitted.Layout)
}

// findBaseline passes over a published plan that is about other work.
func (s *Session) findBaseline(t *State) {
	named, file, err := s.linePlan(t.Bank)
	if err != nil {
		t.Notes = append(slices.Clip(t.Notes), fmt.Sprintf("The newest published plan cannot be read, so the board compares with the one that was opened: %v", err))
	}
	fitted := layout.Fit(t.Bank, named, false)
	if source, _ := t.Bank.Published(false); file == "" || file != source && !isAbout(named, fitted) {
		if named, err = s.folder.Plan(t.History.Opened()); err != nil { // it is forgotten
			named = t.Layout.Named()
		}
		file, fitted = "", layout.Fit(t.Bank, named, false)
	} else {
		file = filepath.Base(file)
	}
	scored, err := t.score(fitted.Layout)
	if err != nil { // that only leaves nothing to compare with
		scored = Scored{}
	}
	t.Baseline = Baseline{file, scored.ScoresFor(t.Bank), named, fitted}
}

// isAbout reports whether a plan is one for a bank. Products are the same every day, so without orders a demand must be too.
func isAbout(named layout.Named, f layout.Fitted) bool {
	return f.SameWork() && (f.Bank.HasOrders() || slices.ContainsFunc(named.Days, func(day layout.NamedDay) bool {
		return slices.ContainsFunc(f.Bank.Days, func(d plan.Day) bool { return d.Demand == day.Demand })
	}))
}

// linePlan returns the newest published plan and its file, or no file.
func (s *Session) linePlan(b *bank.Bank) (_ layout.Named, file string, err error) {
	all, err := s.publications(b)
	if source, _ := b.Published(false); source != "" && (len(all) == 0 || isNewest(b, source, all[0])) {
		return followed(b), source, nil
	}
	if len(all) == 0 {
		return layout.Named{}, "", err
	}
	read, err := table.ReadPlan(headed.Source{Path: all[0].Plans[0], Context: headed.Context{Describes: true}})
	if err != nil {
		return layout.Named{}, "", err
	}
	named, err := namesIn(read, b)
	if err != nil {
		return layout.Named{}, "", err
	}
	return named, all[0].Plans[0], nil
}

// isNewest says whether the plan that a horizon follows is as new as a publication.
func isNewest(b *bank.Bank, source string, newest folder.Publication) bool {
	if b.Plans != "" {
		return series.Number(source) >= newest.Number
	}
	info, err := os.Stat(source)
	return err == nil && info.ModTime().After(newest.Time)
}

// followed returns what is still to be built of the plan that a horizon follows.
func followed(b *bank.Bank) layout.Named {
	_, days := b.Published(true)
	return layout.Named{Days: lists.Map(days, func(d bank.PublishedDay) layout.NamedDay {
		return layout.NamedDay{Scenario: d.Scenario, Demand: d.Demand, Names: d.Names, Shops: d.Shops}
	})}
}

// lineChecksum tells one plan that a horizon follows from another.
func lineChecksum(b *bank.Bank) string {
	if source, days := b.Published(false); source != "" {
		return checksum(days)
	}
	return ""
}

func checksum(sequences any) string {
	encoded, _ := json.Marshal(sequences) // it is only text and numbers
	return fmt.Sprintf("%x", sha256.Sum256(encoded))
}
