package difference

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

func day(demand, names string) Sequence {
	return Sequence{Scenario: "s", Demand: demand, Names: strings.Fields(names)}
}

func summary(d *Difference) string {
	text := fmt.Sprintf("%d of %d", d.InSequence, d.Planned)
	for _, u := range slices.Concat(d.Moved, d.Added, d.Missing) {
		text += "; " + u.Name
		for _, place := range []*Place{u.From, u.To} {
			if place == nil {
				place = &Place{Demand: "none"}
			}
			text += fmt.Sprintf(" %s:%d", place.Demand, place.Position)
		}
	}
	return text
}

func TestWorkedCases(t *testing.T) {
	for _, c := range []struct {
		before, after []Sequence
		want          string
	}{
		{[]Sequence{day("mon", "a b c d")}, []Sequence{day("mon", "b c d a")}, "3 of 4; a mon:1 mon:4"},
		{[]Sequence{day("mon", "x y pin b c d")}, []Sequence{day("built", "b c pin d x y")}, "3 of 6; x mon:1 built:5; y mon:2 built:6"},
		{[]Sequence{day("mon", "a"), day("tue", "b")}, []Sequence{day("mon", "b"), day("tue", "a")}, "0 of 2; a mon:1 tue:1; b tue:1 mon:1"},
		{[]Sequence{day("mon", "a b c")}, []Sequence{day("built", "x a c")}, "2 of 3; x none:0 built:1; b mon:2 none:0"},
		{[]Sequence{day("mon", "A B C A B C A B C")}, []Sequence{day("mon", "B C A B C A B C A")}, "8 of 9; A mon:1 mon:9"},
		{[]Sequence{day("mon", "a b"), day("tue", "c d")}, []Sequence{day("tue", "b c d"), day("mon", "a")}, "3 of 4; b mon:2 tue:1"},
		{[]Sequence{{Demand: "mon", Names: []string{"a", "", "b"}}}, []Sequence{day("mon", "a")}, "1 of 2; b mon:3 none:0"},
	} {
		if got := summary(Of("order", c.before, c.after)); got != c.want {
			t.Errorf("%v to %v: got %q, want %q", c.before, c.after, got, c.want)
		}
	}
}

func TestInSequenceIsTheLongestCommonSubsequence(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 0))
	draw := func(kinds int) []string {
		names := make([]string, 1+random.IntN(30))
		for k := range names {
			names[k] = fmt.Sprint(random.IntN(kinds))
		}
		return names
	}
	for range 1000 {
		kinds := 1 + random.IntN(20)
		a, b := draw(kinds), draw(kinds)
		longest := make([]int, len(b)+1)
		for _, name := range a {
			above := slices.Clone(longest)
			for j := range b {
				if longest[j+1] = max(longest[j], above[j+1]); b[j] == name {
					longest[j+1] = above[j] + 1
				}
			}
		}
		d := Of("product", []Sequence{{Names: a}}, []Sequence{{Names: b}})
		both, inPlace := len(a)-len(d.Missing), 0
		for k := range min(len(a), len(b)) {
			if a[k] == b[k] {
				inPlace++
			}
		}
		passed, stays := both-d.InSequence-len(d.Moved), func(u Unit) bool { return *u.From == *u.To }
		if d.InSequence != longest[len(b)] || both+len(d.Added) != len(b) || passed < 0 || passed > inPlace || slices.ContainsFunc(d.Moved, stays) {
			t.Fatalf("%v to %v: %s, but %d are in sequence", a, b, summary(d), longest[len(b)])
		}
	}
}
