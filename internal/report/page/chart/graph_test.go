package chart

import (
	"maps"
	"slices"
	"testing"

	"pgregory.net/rapid"
)

func TestGraphShowsJustItsPrecedenceAndNothingOverlaps(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g := Graph{Width: 200, BoxWidth: 50, Nodes: make([]Node, rapid.IntRange(1, 25).Draw(t, "nodes"))}
		for i := 1; i < len(g.Nodes); i++ {
			g.Nodes[i].After = rapid.SliceOfN(rapid.IntRange(0, i-1), 0, 3).Draw(t, "after")
		}
		drawn := map[int][]int{}
		for _, layer := range g.layOut() {
			for k, s := range layer {
				if k > 0 && s.x-s.width/2 < layer[k-1].x+layer[k-1].width/2-1e-6 {
					t.Fatalf("%+v overlaps %+v", s, layer[k-1])
				}
				for _, from := range s.up {
					if from.layer != s.layer-1 || !s.isBox && from.node != s.node {
						t.Fatalf("an arrow jumps from %+v to %+v", from, s)
					}
					if s.isBox {
						drawn[s.node] = append(drawn[s.node], from.node)
					}
				}
			}
		}
		for i := range g.Nodes {
			got, want := ancestors(i, func(i int) []int { return drawn[i] }), ancestors(i, func(i int) []int { return g.Nodes[i].After })
			if !maps.Equal(got, want) {
				t.Fatalf("node %d is drawn after %v, want %v", i, got, want)
			}
		}
	})
}

func ancestors(node int, before func(int) []int) map[int]bool {
	found := map[int]bool{}
	for open := slices.Clone(before(node)); len(open) > 0; open = open[1:] {
		if !found[open[0]] {
			found[open[0]], open = true, append(open, before(open[0])...)
		}
	}
	return found
}
