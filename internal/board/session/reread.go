package session

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"path/filepath"
	"slices"

	"github.com/mmsrun/mmsrun/internal/base/words"
	"github.com/mmsrun/mmsrun/internal/board/bank"
	"github.com/mmsrun/mmsrun/internal/board/folder"
	"github.com/mmsrun/mmsrun/internal/board/improve"
	"github.com/mmsrun/mmsrun/internal/board/layout"
)

// mostRecalled is how many earlier plans a reading of other orders is tried with.
const mostRecalled = 5

// carried is the plan that a reading goes on with, and the step that this is.
type carried struct {
	layout.Fitted
	step     folder.Step
	findings []bank.Finding
}

// carry fits the plan to a reading. A plan that earlier files have cut down comes back whole, if it fits better so.
// If the result is not the same work, the caller makes a new plan.
func (s *Session) carry(t *State, b *bank.Bank) (c carried, err error) {
	h := t.History
	from := h.Current()
	if c.Fitted, err = s.fit(b, from.Number); err != nil {
		return c, err
	}
	// Only where nothing of the plan applies may an older one take the place of edits that were made since.
	tried := map[int]bool{0: true}
	for step := from; step.Number != 0 && len(tried) <= mostRecalled && (step.Number == h.Work.Current || !c.SameWork()); step = h.Step(step.Parent) {
		if tried[step.Source] {
			continue
		}
		tried[step.Source] = true
		if older, err := s.fit(b, step.Source); err == nil && older.SameWork() && (older.Better(c.Fitted) || !c.SameWork()) {
			c.Fitted, from = older, h.Step(step.Source)
		}
	}
	c.step, c.findings = t.child("read the files again"), explain(c.Fitted, whereNew(b))
	c.step.Source, c.step.Opened = from.Whole(), cmp.Or(from.Opened, from.Number)
	if from.Number != h.Work.Current {
		back := fmt.Sprintf("step %d, %s", from.Number, from.Label)
		c.findings = slices.Insert(c.findings, 0, bank.Finding{Title: "The files match an earlier plan again, so that plan is restored", Items: []string{back}})
	}
	if !c.SameWork() {
		known := fmt.Sprintf("%s of %s", words.Number(float64(min(c.Placed, b.Size()))), words.Counted(b.Size(), "unit"))
		c.step.Label, c.step.Opened = "plan other orders", 0
		c.findings = slices.Insert(explain(c.Fitted, "New"), 0, bank.Finding{Title: "These are different orders, so they get a new plan. The old plan stays in the history. Units that were also in the old plan", Items: []string{known}})
		c.findings = slices.DeleteFunc(c.findings, func(f bank.Finding) bool { return f.Title == refusedTitle })
		c.Pins, c.Held = nil, nil
	}
	c.takePublished(h.Work, b)
	return c, nil
}

// takePublished goes over to a plan that another has published meanwhile, unless the planner has edits that are not.
func (c *carried) takePublished(work folder.Work, b *bank.Bank) {
	source, _ := b.Published(false)
	if source == "" || lineChecksum(b) == work.Line {
		return
	}
	published, names := layout.Fit(b, followed(b), false), []string{filepath.Base(source)}
	switch {
	case !published.SameWork() || c.SameSequences(published.Layout):
	case work.Edited && c.SameWork():
		c.findings = slices.Insert(c.findings, 0, bank.Finding{Title: "Your edits are kept, although the line has another plan", Items: names})
	default:
		published.Unpinned = tallyUnits(b, slices.Sorted(maps.Keys(c.Pins)))
		released := published.KeepHolds(c.Held)
		c.Fitted, c.step.Label, c.step.Source, c.step.Opened = published, "open "+names[0], 0, 0
		c.findings = slices.Concat(bank.Findings(
			bank.Finding{Title: "The line has a newer plan, which takes the place of this one", Items: names},
			bank.Finding{Title: "These were held back, and that plan builds them", Items: tallyUnits(b, released)},
		), explain(published, "Not in that plan, so in the backlog"))
	}
}

// Read reads the files, and proposes the plan as it would be with them. Other orders are first planned, in the background.
func (s *Session) Read(ctx context.Context, revision int) (*State, error) {
	return s.changeIdle(revision, func(next *State) error {
		changed := next.Bank.Changed()
		reading, err := s.read(ctx)
		if err != nil {
			return err
		}
		c, err := s.carry(next, reading)
		if err != nil {
			return err
		}
		if err := reading.CutShort(); err != nil {
			c.findings = slices.Insert(c.findings, 0, bank.Finding{Title: "Check the export", Items: []string{err.Error()}})
		}
		search := Search{Kind: Reading, Findings: slices.Concat(c.findings, reading.Since(next.Bank)), Files: changed, start: c.Layout, step: c.step}
		if !c.SameWork() {
			search.running = improve.StartWhole(s.config.Registry, reading.Solve)
		}
		s.begin(next, search)
		if ended := next.Search; ended.running == nil && ended.Result == nil {
			return ended.fault
		}
		return nil
	})
}

// Reread is [Session.Read] and [Session.Accept] in one.
func (s *Session) Reread(ctx context.Context, revision int) (*State, error) {
	t, err := s.Read(ctx, revision)
	if err != nil {
		return nil, err
	}
	if running := t.Search.running; running != nil {
		select {
		case <-running.Done():
		case <-ctx.Done():
			_, err := s.Drop(revision, t.Search.ID)
			return nil, cmp.Or(err, ctx.Err())
		}
		if _, err := s.StopSearch(revision, t.Search.ID); err != nil {
			return nil, err
		}
	}
	accepted, err := s.Accept(revision, t.Search.ID)
	if err != nil {
		_, _ = s.Drop(revision, t.Search.ID) // a request that fails changes nothing
	}
	return accepted, err
}
