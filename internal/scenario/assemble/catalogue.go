package assemble

import (
	"github.com/mmsrun/mmsrun/internal/scenario/decl"
	"github.com/mmsrun/mmsrun/internal/scenario/diag"
)

// catalogue numbers names in the order in which they are first declared.
type catalogue struct {
	names  []string
	places []diag.Place
	index  map[string]int
}

func (c *catalogue) add(name string, at diag.Place) int { return c.addAs(name, name, at) }

// addAs files a name under a key, which other spellings of it may share.
func (c *catalogue) addAs(key, name string, at diag.Place) int {
	if i, known := c.index[key]; known {
		return i
	}
	if c.index == nil {
		c.index = map[string]int{}
	}
	c.index[key] = len(c.names)
	c.names, c.places = append(c.names, name), append(c.places, at)
	return len(c.names) - 1
}

func (c *catalogue) has(name string) bool {
	_, known := c.index[name]
	return known
}

// lookUp finds a name that must have been declared. kind is the block that would declare it.
func (a *assembler) lookUp(c *catalogue, kind string, name decl.Name) (int, bool) {
	index, known := c.index[name.Text]
	switch {
	case known || !a.Complete:
	case kind == "product" && a.isSubassembly(name.Text):
		a.faults.Errorf(name.At, "%q is a subassembly, not a product. If it is also built by itself, add: product %q {}", name.Text, name.Text)
	case len(c.names) == 0:
		a.faults.Errorf(name.At, "there is no %s %q. Declare it: %s %q {}", kind, name.Text, kind, name.Text)
	default:
		a.faults.Errorf(name.At, "there is no %s %q.%s", kind, name.Text, a.faults.Hint(name.Text, c.names))
	}
	return index, known
}
