package balance

import (
	"slices"

	"github.com/mmsrun/mmsrun/internal/base/lists"
)

// merge finds the blocks. With edges both ways within each group, they are the strong components
// of the precedence graph, which Tarjan's method gives with the earlier ones first.
func (m *model) merge() error {
	edges, lastOf := make([][]int, len(m.Tasks)), map[string]int{}
	for i, task := range m.Tasks {
		edges[i] = slices.Clone(task.After)
		if last, met := lastOf[task.Group]; met && task.Group != "" {
			edges[i], edges[last] = append(edges[i], last), append(edges[last], i)
		}
		lastOf[task.Group] = i
	}
	m.blockOf = slices.Repeat([]int{-1}, len(m.Tasks))
	var stack []int
	depth := make([]int, len(m.Tasks))
	var visit func(task int) int
	visit = func(task int) int {
		if m.blockOf[task] >= 0 {
			return len(m.Tasks)
		} else if depth[task] > 0 {
			return depth[task]
		}
		stack = append(stack, task)
		depth[task] = len(stack)
		lowest := len(stack)
		for _, next := range edges[task] {
			lowest = min(lowest, visit(next))
		}
		if lowest == depth[task] {
			m.addBlock(slices.Sorted(slices.Values(stack[lowest-1:])))
			stack = stack[:lowest-1]
		}
		return lowest
	}
	for task := range m.Tasks {
		visit(task)
	}
	return nil
}

func (m *model) addBlock(tasks []int) {
	b, number := block{tasks: tasks, fixed: Nowhere}, len(m.blocks)
	for _, i := range tasks {
		m.blockOf[i] = number
	}
	for _, i := range tasks {
		task := m.Tasks[i]
		b.after = append(b.after, lists.Map(task.After, func(a int) int { return m.blockOf[a] })...)
		if task.Station != Nowhere {
			b.homes = append(b.homes, task.Station)
		}
		if task.Fixed {
			b.fixed = task.Station
		}
	}
	slices.Sort(b.after)
	b.after = slices.DeleteFunc(slices.Compact(b.after), func(a int) bool { return a == number })
	for _, a := range b.after {
		m.blocks[a].before = append(m.blocks[a].before, number)
	}
	m.blocks = append(m.blocks, b)
}
