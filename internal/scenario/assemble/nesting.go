package assemble

import (
	"fmt"
	"slices"
	"strings"

	"github.com/mmsrun/mmsrun/internal/scenario/decl"
)

// checkNesting reports the cycles, and a bill that is too deep.
func (a *assembler) checkNesting() bool {
	const open = -1
	before := a.faults.Errors()
	heights := make([]int, len(a.parts.names))
	var path []int
	var measure func(part int) int
	measure = func(part int) int {
		if heights[part] == open {
			a.reportCycle(append(slices.Clone(path[slices.Index(path, part):]), part))
		}
		if heights[part] != 0 || len(path) > decl.MaxLevels {
			return heights[part]
		}
		path, heights[part] = append(path, part), open
		below := 0
		for _, child := range a.subassemblies.rows[part] {
			below = max(below, measure(child.Part))
		}
		for _, child := range a.subassemblies.optional[part] {
			below = max(below, measure(child.Part))
		}
		path, heights[part] = path[:len(path)-1], below+1
		return below + 1
	}
	for part := range heights {
		if measure(part) > decl.MaxLevels {
			a.faults.Errorf(a.subassemblies.given[part], "the bill of materials is nested too deeply below %q: the limit is %d levels, and no cycle", a.parts.names[part], decl.MaxLevels)
			break
		}
	}
	return a.faults.Errors() == before
}

func (a *assembler) reportCycle(cycle []int) {
	names := make([]string, len(cycle))
	for i, part := range cycle {
		names[i] = fmt.Sprintf("%q", a.parts.names[part])
	}
	advice := "Nothing can consist of itself"
	if a.products.has(a.parts.names[cycle[0]]) {
		advice += ". " + sharedNames
	}
	a.faults.Errorf(a.subassemblies.given[cycle[len(cycle)-2]], "the bill of materials has a cycle: %s. %s", strings.Join(names, " -> "), advice)
}
