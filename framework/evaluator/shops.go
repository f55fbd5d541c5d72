package evaluator

import (
	"fmt"
	"slices"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/shop"
	"github.com/mmsrun/mmsrun/internal/base/lists"
)

// section judges one shop as a line of its own.
type section struct {
	*Evaluator
	shop int
	view shop.View
	// whole has its scorers as they see the shop's whole order.
	whole map[string]*framework.Scorer
}

// openShops gives each shop a section for its own criteria, and fails if no plan at all can pass the buffers.
func (e *Evaluator) openShops() error {
	p := e.problem
	for i := range p.Shops {
		if _, err := e.addSection(i, true); err != nil {
			return err
		}
	}
	if len(p.Shops) == 0 {
		return nil
	}
	if _, err := checkEach(p, shop.OneOrder(p, p.Demanded())); err != nil {
		return fmt.Errorf("the units that are frozen, given or waiting in the shops do not fit together: %w", err)
	}
	return nil
}

func (e *Evaluator) addSection(i int, unplaced bool) (*section, error) {
	view, err := shop.Fitting(e.problem, i, unplaced)
	own := &Evaluator{problem: view.Problem, registry: e.registry, cache: new(framework.Cache), scorers: map[string]*framework.Scorer{}}
	s := &section{own, i, view, map[string]*framework.Scorer{}}
	e.sections = append(e.sections, s)
	return s, err
}

// bindInShops binds a criterion in its own shop. One that goes by parts is also bound in each other shop that fits any.
func (e *Evaluator) bindInShops(criterion framework.Criterion, measure framework.Measure) error {
	p := e.problem
	sections := []*section{e.sections[p.ShopOf(criterion.Shop)]}
	if own := sections[0].problem; measure.Needs.Times && len(own.Stations) == 0 && len(p.Stations) > 0 {
		return fmt.Errorf("it needs stations, and shop %q has none: set shop here, or in a station", p.Shops[sections[0].shop].Name)
	}
	byPart := e.registry.Traits(criterion).ByPart
	if byPart {
		if _, err := p.CheckSubassemblies(sections[0].shop); err != nil {
			return err
		}
	}
	for i := range p.Shops {
		if i != sections[0].shop && byPart && len(shop.Equipped(p, i, false).Supply) > 0 {
			s, _ := e.addSection(i, false) // its clock has been set before
			s.problem.Rules = []framework.Criterion{criterion}
			sections = append(sections, s)
		}
	}
	if own := sections[0]; measure.Needs.Parts && len(own.problem.Parts) == 0 {
		if sections = sections[1:]; len(sections) == 0 {
			return fmt.Errorf("it needs parts, and other shops than %q fit them all: set shop to one of those", p.Shops[own.shop].Name)
		}
		own.problem.Rules = slices.DeleteFunc(own.problem.Rules, func(c framework.Criterion) bool { return c.Name == criterion.Name })
	}
	for _, s := range sections {
		if s.problem.Size() > 0 {
			if err := s.prepareScorer(criterion, measure); err != nil {
				return err
			}
		}
		s.whole[criterion.Name] = s.view.Whole(s.scorers[criterion.Name])
	}
	e.scorers[criterion.Name] = e.overSections(criterion.Name, sections)
	return nil
}

// overSections returns a scorer that takes each shop's order from a sequence. A search that
// knows no shops has all its fields, unless it is a sum, or leaves out units that are done.
func (e *Evaluator) overSections(name string, sections []*section) *framework.Scorer {
	first := sections[0].whole[name]
	scorer := framework.Scorer{Shape: first.Shape, Rounding: first.Rounding}
	if len(sections) == 1 && sections[0].view.Done == 0 {
		scorer = *first
	}
	scorer.Score = func(sequence framework.Sequence) (score float64) {
		for _, s := range sections {
			score += s.whole[name].Score(sequence.InShop(s.shop))
		}
		return score
	}
	scorer.Explain = func(sequence framework.Sequence) (violations []framework.Violation) {
		for _, s := range sections {
			if explain := s.whole[name].Explain; explain != nil {
				violations = append(violations, lists.Map(explain(sequence.InShop(s.shop)), func(v framework.Violation) framework.Violation {
					v.Shop = e.problem.Shops[s.shop].Name
					return v
				})...)
			}
		}
		return violations
	}
	return &scorer
}

// ScorerIn is as in [framework.Request].
func (e *Evaluator) ScorerIn(shop int, name string) *framework.Scorer {
	if len(e.sections) == 0 && shop == 0 {
		return e.scorers[name]
	}
	if i := slices.IndexFunc(e.sections, func(s *section) bool { return s.shop == shop && s.whole[name] != nil }); i >= 0 {
		return e.sections[i].whole[name]
	}
	return nil
}

// conflictsInShops has those that each shop would have by itself.
func (e *Evaluator) conflictsInShops() (conflicts []framework.Conflict) {
	for _, s := range e.sections {
		if s.problem.Size() == 0 {
			continue
		}
		where := "in " + e.problem.Shops[s.shop].Name
		if s.view.Done > 0 {
			where += ", counted after the units that it has already built"
		}
		for _, conflict := range s.findConflicts() {
			conflict.Message = where + ", " + conflict.Message
			conflicts = append(conflicts, conflict)
		}
	}
	return conflicts
}
