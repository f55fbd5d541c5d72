// Package supply sees a problem as those do who bring its parts to the line. It is the one place
// that says which pieces a unit gets: a subassembly before its contents, and first what expires first.
package supply

import (
	"math"
	"slices"

	"github.com/mmsrun/mmsrun/framework"
)

// AllParts returns a valid problem with its other parts among its parts.
func AllParts(p *framework.Problem) *framework.Problem {
	if len(p.OtherParts) == 0 {
		return p
	}
	all := *p
	all.Parts, all.OtherParts, all.Products = slices.Clone(p.Parts), nil, slices.Clone(p.Products)
	known, numbers := Numbers(p), make([]int, len(p.OtherParts))
	for j, part := range p.OtherParts {
		var twice bool
		if numbers[j], twice = known[part.Name]; !twice {
			numbers[j], all.Parts = len(all.Parts), append(all.Parts, part)
		}
	}
	for i, product := range p.Products {
		uses := slices.Clone(product.Parts)
		for _, use := range product.OtherParts {
			at, found := slices.BinarySearchFunc(uses, numbers[use.Part], byPart)
			if !found {
				uses = slices.Insert(uses, at, framework.Use{Part: numbers[use.Part]})
			}
			uses[at].Quantity += use.Quantity
		}
		all.Products[i].Parts, all.Products[i].OtherParts = uses, nil
	}
	return &all
}

// Numbers returns each part's index, by name.
func Numbers(p *framework.Problem) map[string]int {
	numbers := make(map[string]int, len(p.Parts))
	for j, part := range p.Parts {
		numbers[part.Name] = j
	}
	return numbers
}

func byPart(use framework.Use, part int) int { return use.Part - part }

// Containers returns how many full ones of some size it takes to supply so many pieces, beyond those left in an open one.
func Containers(used, open, size float64) float64 {
	const slack = 1e-12 // keeps ten draws of 0.1 from opening a second container of 1
	return max(0, math.Ceil((float64(used*(1-slack))-open)/size))
}
