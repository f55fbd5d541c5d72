package table

import (
	"slices"

	"github.com/mmsrun/mmsrun/framework"
)

// Whole returns all the sequences of a plan as one.
func (p *Plan) Whole() *Sequence {
	whole := &Sequence{at: p.at}
	for _, s := range p.Sequences {
		whole.Orders, whole.rows = append(whole.Orders, s.Names(true)...), append(whole.rows, s.rows...)
	}
	whole.Products = slices.Clone(whole.Orders)
	return whole
}

// IsEmptySlot reports whether a position has the empty slot's name, and no order number beside it.
func (s *Sequence) IsEmptySlot(position int) bool {
	name := s.Names(true)[position]
	return name == "" || name == framework.EmptyName
}
