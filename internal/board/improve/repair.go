package improve

import (
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/board/judge"
	"github.com/mmsrun/mmsrun/internal/board/layout"
)

// kind is what interchangeable units have in common.
type kind struct {
	order   string
	product int
}

// repair turns an answer into the day's units, with every fixed one in its place and the others in the
// answer's order. For each position the answer has an old one, at which such a unit stood.
// It also counts the fixed units that the answer had elsewhere.
func repair(day *judge.Day, fixed []bool, answer []int) (units []int, displaced int) {
	described := day.Case.Problem.Units()
	kinds := lists.Map(day.Sequence.Units(), func(u int) kind { return kind{described[u].Order, described[u].Product} })
	kept := func(k int) bool { return fixed[k] && kinds[answer[k]] == kinds[k] }
	var frame []layout.Fixed
	waiting := map[kind][]int{}
	for k, unit := range day.Units {
		if fixed[k] {
			frame = append(frame, layout.Fixed{Position: k, Unit: unit})
		}
		if !kept(k) {
			waiting[kinds[k]] = append(waiting[kinds[k]], k)
		}
	}
	var free []int
	for k, like := range answer {
		if kept(k) {
			continue
		}
		from := waiting[kinds[like]][0]
		if waiting[kinds[like]] = waiting[kinds[like]][1:]; fixed[from] {
			displaced++
		} else {
			free = append(free, day.Units[from])
		}
	}
	return layout.NewFrame(frame, len(free)).Fill(free), displaced
}
