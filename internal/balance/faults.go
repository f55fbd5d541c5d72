package balance

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/mmsrun/mmsrun/internal/base/decimal"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/base/words"
)

func (m *model) name(task int) string { return strconv.Quote(m.Tasks[task].Name) }

func (m *model) names(tasks []int) string { return words.Listed(lists.Map(tasks, m.name), 6) }

// placed says where a fixed task is.
func (m *model) placed(task int) string {
	return fmt.Sprintf("%s is fixed at station %q", m.name(task), m.Problem.Stations[m.Tasks[task].Station].Name)
}

// over sets some work beside what so many workers have time for, with the digits that tell them apart.
func (m *model) over(ticks int64, workers int) string {
	work, room, digits := m.seconds(ticks), decimal.Round(float64(workers)*m.cycleTime()), 6
	for digits < 15 && words.Rounded(work, digits) == words.Rounded(room, digits) {
		digits++
	}
	text := func(x float64) string { return strconv.FormatFloat(words.Rounded(x, digits), 'f', -1, 64) }
	if workers == 1 {
		return fmt.Sprintf("%s s on average, which is more than the cycle time of %s s", text(work), text(room))
	}
	return fmt.Sprintf("%s s on average, which is more than the %s s that %d workers have in a cycle", text(work), text(room), workers)
}

func (m *model) checkLengths() error {
	crew := m.largestCrew()
	for _, b := range m.blocks {
		if m.Stations > 0 || float64(b.ticks) <= float64(crew)*float64(m.cycle) {
			continue
		}
		if len(b.tasks) == 1 {
			return &Fault{b.tasks, fmt.Sprintf("Task %s takes %s.", m.name(b.tasks[0]), m.over(b.ticks, crew)), "Split the task, or raise cycle_time."}
		}
		tasks, group := m.groupFirst(b.tasks)
		return &Fault{tasks, fmt.Sprintf("Group %q keeps the tasks %s at one station, and they take %s.", group, m.names(tasks), m.over(b.ticks, crew)),
			"Split the group, or raise cycle_time. A task that comes between two tasks of a group must be at their station too."}
	}
	return nil
}

// groupFirst returns a block's tasks with one of a group in front, and that group.
func (m *model) groupFirst(tasks []int) ([]int, string) {
	i := slices.IndexFunc(tasks, func(task int) bool { return m.Tasks[task].Group != "" })
	return slices.Concat(tasks[i:i+1], tasks[:i], tasks[i+1:]), m.Tasks[tasks[i]].Group
}

// checkFixed also gives each block the stations that the fixed tasks leave to it.
func (m *model) checkFixed() error {
	// holder is the fixed task that holds a block back furthest.
	holder := make([]int, len(m.blocks))
	for i := range m.blocks {
		b := &m.blocks[i]
		for _, a := range b.after {
			if m.blocks[a].first > b.first {
				b.first, holder[i] = m.blocks[a].first, holder[a]
			}
		}
		fixed := m.fixedAmong(b.tasks)
		for _, task := range fixed {
			switch station := m.Tasks[task].Station; {
			case m.Stations > 0 && station >= m.Stations:
				return &Fault{[]int{task}, fmt.Sprintf("Task %s, which is number %d on the line, but the balance is to have %s.", m.placed(task), station+1, words.Counted(m.Stations, "station")),
					"Ask for more stations, or clear the task's cell in the column fixed."}
			case station != m.Tasks[fixed[0]].Station:
				_, group := m.groupFirst(b.tasks)
				return &Fault{[]int{task, fixed[0]}, fmt.Sprintf("Task %s and task %s, but group %q keeps them at one station.", m.placed(task), m.placed(fixed[0]), group),
					"Mark only one of them as fixed, or change the group."}
			case station < b.first:
				return &Fault{[]int{task, holder[i]}, fmt.Sprintf("Task %s, but it cannot be before task %s, and %s, further down the line.", m.placed(task), m.name(holder[i]), m.placed(holder[i])),
					"Mark only one of them as fixed, or change the after column or the groups that link them."}
			}
			b.first, holder[i] = b.fixed, task
		}
	}
	for i := len(m.blocks) - 1; i >= 0; i-- {
		b := &m.blocks[i]
		if b.last = math.MaxInt32; b.fixed != Nowhere {
			b.last = b.fixed
		}
		for _, later := range b.before {
			b.last = min(b.last, m.blocks[later].last)
		}
	}
	return m.checkRoom()
}

func (m *model) fixedAmong(tasks []int) []int {
	return slices.DeleteFunc(slices.Clone(tasks), func(task int) bool { return !m.Tasks[task].Fixed })
}

// checkRoom holds the work that must be at a station, and that which must be done by then, to the time there is.
func (m *model) checkRoom() error {
	if m.Stations > 0 {
		return nil
	}
	stations := m.Problem.Stations
	at, by, tasks := make([]int64, len(stations)), make([]int64, len(stations)), make([][]int, len(stations))
	for _, b := range m.blocks {
		if b.last < len(stations) {
			by[b.last], tasks[b.last] = by[b.last]+b.ticks, append(tasks[b.last], m.fixedAmong(b.tasks)...)
		}
		if b.first == b.last {
			at[b.last] += b.ticks
		}
	}
	const mend = "Mark fewer tasks as fixed, or raise cycle_time."
	work, workers := int64(0), 0
	for s, station := range stations {
		work, workers = work+by[s], workers+m.crew(s)
		if at[s] > m.capacity(s) {
			return &Fault{tasks[s], fmt.Sprintf("The tasks that are fixed at station %q (%s), together with the tasks that must be there too, take %s.", station.Name, m.names(tasks[s]), m.over(at[s], m.crew(s))), mend}
		}
		if float64(work) > float64(workers)*float64(m.cycle) {
			return &Fault{tasks[s], fmt.Sprintf("The tasks that are fixed at station %q (%s), together with all the tasks that must be done at or before that station, take %s.", station.Name, m.names(tasks[s]), m.over(work, workers)), mend}
		}
	}
	return nil
}

// unfit blames the tasks that can leave a line without a balance: the fixed ones, and those that need a crew.
func (m *model) unfit(proven bool) error {
	tasks := m.fixedAmong(lists.Indexes(len(m.Tasks)))
	for _, b := range m.blocks {
		if m.Stations == 0 && b.ticks > m.cycle && b.fixed == Nowhere {
			tasks = append(tasks, b.tasks...)
		}
	}
	which := "the tasks that are fixed or need a crew (" + m.names(tasks) + ")"
	if proven {
		return &Fault{tasks, "No balance has room for " + which + ".", "Mark fewer tasks as fixed, or raise cycle_time."}
	}
	return &Fault{tasks, "The search found no balance with room for " + which + ", though there may be one.", "Give a longer --time-limit, mark fewer tasks as fixed, or raise cycle_time."}
}
