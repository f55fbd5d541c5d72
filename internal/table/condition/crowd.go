package condition

import (
	"maps"
	"slices"

	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/table/heading"
)

// Set has a bit for each member of a [Crowd]. Bits past the last member mean nothing.
type Set []uint64

// Has reports whether a member is in the set.
func (s Set) Has(member int) bool { return s[member/64]>>(member%64)&1 != 0 }

// Crowd judges many units at once, 64 to a machine word. It is for one goroutine.
type Crowd struct {
	size  int
	value func(member int, attribute string) string
	// members lists who has each value of an attribute, or each option code.
	members map[facet]map[string][]int32
	// passing keeps the sets of tests, for as long as they fit keptWords.
	passing map[testKey]Set
	// ordered has the values of each attribute that < or its like asks about, parsed once.
	ordered map[string][]*orderedValue
	folded  map[string]string
}

// facet is an attribute's whole values, or the codes in them.
type facet struct {
	attribute string
	codes     bool
}

type testKey struct {
	attribute string
	operator  Operator
	value     string
}

const keptWords = 8 << 20

// NewCrowd takes a function that gives a member's value of an attribute, whose name is folded.
func NewCrowd(size int, value func(member int, attribute string) string) *Crowd {
	return &Crowd{size: size, value: value, members: map[facet]map[string][]int32{}, passing: map[testKey]Set{}, ordered: map[string][]*orderedValue{}, folded: map[string]string{}}
}

// Meeting returns the members for which a condition holds. The error is a [*ValueError].
func (c *Crowd) Meeting(condition *Condition) (Set, error) { return c.meeting(condition.root) }

func (c *Crowd) meeting(n *node) (Set, error) {
	set := make(Set, (c.size+63)/64)
	if n.test != nil {
		for _, value := range n.test.Values {
			passing, err := c.pass(n.test, value)
			if err != nil {
				return nil, err
			}
			set.join(passing, false)
		}
	}
	for i, child := range n.children {
		meeting, err := c.meeting(child)
		if err != nil {
			return nil, err
		}
		set.join(meeting, n.all && i > 0)
	}
	for i := 0; n.negated && i < len(set); i++ {
		set[i] = ^set[i]
	}
	return set, nil
}

func (s Set) join(other Set, both bool) {
	for i, word := range other {
		if both {
			s[i] &= word
		} else {
			s[i] |= word
		}
	}
}

// pass returns who passes a test by one of its values. The caller must not change the set.
func (c *Crowd) pass(t *Test, value string) (Set, error) {
	key := testKey{t.Attribute, t.Operator, value}
	if set, known := c.passing[key]; known {
		return set, nil
	}
	set := make(Set, (c.size+63)/64)
	if t.Operator != OneOf && t.Operator != Lists {
		limit := newOrdinal(value)
		for _, own := range c.ordinals(t) {
			if passes, err := t.compare(&own.ordinal, &limit); err != nil {
				return nil, err
			} else if passes {
				set.add(own.members)
			}
		}
	} else {
		set.add(c.membersBy(t)[value])
	}
	if len(c.passing)*len(set) < keptWords {
		c.passing[key] = set
	}
	return set, nil
}

func (s Set) add(members []int32) {
	for _, member := range members {
		s[member/64] |= 1 << (member % 64)
	}
}

type orderedValue struct {
	ordinal
	members []int32
}

func (c *Crowd) ordinals(t *Test) []*orderedValue {
	if c.ordered[t.Attribute] == nil {
		c.ordered[t.Attribute] = lists.Map(c.Values(t), func(value string) *orderedValue { return &orderedValue{newOrdinal(value), c.membersBy(t)[value]} })
	}
	return c.ordered[t.Attribute]
}

// Values lists, in order, the values or codes that members have and a test looks at.
func (c *Crowd) Values(t *Test) []string { return slices.Sorted(maps.Keys(c.membersBy(t))) }

// First returns the first member that has a value or code which a test looks at, or -1.
func (c *Crowd) First(t *Test, value string) int {
	if members := c.membersBy(t)[value]; members != nil {
		return int(members[0])
	}
	return -1
}

func (c *Crowd) membersBy(t *Test) map[string][]int32 {
	if _, known := c.folded[t.Attribute]; !known {
		c.folded[t.Attribute] = heading.Fold(t.Attribute)
	}
	by := facet{c.folded[t.Attribute], t.Operator == Lists}
	if c.members[by] == nil {
		members := map[string][]int32{}
		for member := range c.size {
			values := []string{c.value(member, by.attribute)}
			if by.codes {
				values = Codes(values[0])
			}
			for _, value := range values {
				members[value] = append(members[value], int32(member))
			}
		}
		c.members[by] = members
	}
	return c.members[by]
}
