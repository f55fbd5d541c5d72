package balance

import (
	"errors"
	"fmt"
	"slices"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/balance/fit"
	"github.com/mmsrun/mmsrun/internal/base/decimal"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/base/words"
)

// model is a line as the searches see it. Their balances give a station to each block.
type model struct {
	Line
	Request
	// blocks are numbered so that each comes after all that it needs. blockOf is by task.
	blocks   []block
	blockOf  []int
	hasEmpty bool
	// varies says that there can be overload: some units differ in their times, or there are setups.
	varies bool
	// digits makes the tasks' times whole.
	digits *decimal.Scale
	// A tick is tickSeconds / tickParts, which are kept apart so that a decimal cycle comes out as one.
	tickSeconds, tickParts float64
	// stations and cycle, in ticks, are what the first aim has settled. One of them is given.
	stations int
	cycle    int64
}

// block is the tasks that must share a station: a task alone, or a group with all that lies between its members.
type block struct {
	tasks         []int
	after, before []int
	// time is the seconds on any unit, unless times has them by product.
	time  float64
	times []float64
	// ticks is the mean time over the demand.
	ticks int64
	// fixed is a station, or Nowhere. The fixed tasks of the line keep the block within first and last.
	fixed, first, last int
	// homes has today's station of each task that has one.
	homes []int
}

// newModel says why a line cannot be balanced, as far as that shows without a search.
func newModel(line Line, request Request) (*model, error) {
	m := &model{Line: line, Request: request, stations: request.Stations}
	m.Problem, m.Cores = line.Problem.ReadEmptySlots(), max(1, request.Cores)
	m.hasEmpty = slices.ContainsFunc(m.Problem.Products, func(p framework.Product) bool { return p.Empty })
	for _, step := range []func() error{m.checkRequest, m.checkShops, m.merge, m.countTicks, m.checkLengths, m.checkFixed} {
		if err := step(); err != nil {
			return nil, err
		}
	}
	m.varies = len(m.Problem.Setups) > 0 || m.timesVary()
	least := int64(m.stations)
	if least == 0 {
		least = m.work() / max(1, m.cycle) / int64(m.largestCrew())
	}
	return m, m.checkSize(int(least))
}

func (m *model) checkRequest() error {
	switch {
	case len(m.Tasks) == 0:
		return errors.New("there are no tasks to balance. List them in the tasks table")
	case len(m.Tasks) > MaxTasks:
		return fmt.Errorf("there are %s, and a balance takes at most %s. Balance the line in parts", words.Counted(len(m.Tasks), "task"), words.Number(MaxTasks))
	case m.hasEmpty && len(m.Tasks)*len(m.Problem.Products) > 5*maxCells:
		return fmt.Errorf("%s and %s are too many to balance with empty slots. Take the empty slots out of the demand", words.Counted(len(m.Tasks), "task"), words.Counted(len(m.Problem.Products), "product variant"))
	case m.Stations < 0 || m.Stations > MaxStations:
		return fmt.Errorf("the number of stations must be between 1 and %s", words.Number(MaxStations))
	case m.Stations == 0 && m.Problem.Line.CycleTime <= 0:
		return errors.New("the line has no cycle time. Set cycle_time to get the fewest stations, or give --stations to get the shortest cycle")
	case m.Problem.Size() == 0:
		return errors.New("the demand has no units, so the tasks have no mean times. Give a demand")
	}
	return nil
}

func (m *model) checkSize(stations int) error {
	line := words.Counted(stations, "station")
	switch p := m.Problem; {
	case stations > MaxStations:
		return fmt.Errorf("the line needs %s or more, and a balance has at most %s. Check the units of the times and of cycle_time", line, words.Number(MaxStations))
	case stations*len(p.Products) > maxCells:
		return fmt.Errorf("%s and %s are too many to balance: the two numbers multiplied may be at most %s. Balance for a smaller demand with the same mix",
			line, words.Counted(len(p.Products), "product variant"), words.Number(maxCells))
	case stations*p.Size() > maxTurns:
		return fmt.Errorf("%s and %s are too many to balance: the two numbers multiplied may be at most %s. Balance for a smaller demand with the same mix",
			line, words.Counted(p.Size(), "unit"), words.Number(maxTurns))
	}
	return nil
}

// checkShops refuses stations in several shops, since a task could then leave its own.
func (m *model) checkShops() error {
	p := m.Problem
	for _, s := range p.Stations {
		if first := p.Stations[0]; p.ShopOf(s.Shop) != p.ShopOf(first.Shop) {
			return fmt.Errorf("the stations %q and %q are in different shops, and a task must not move to another shop. Balance one shop at a time: copy the scenario, and keep only the tasks and the station blocks of that shop", first.Name, s.Name)
		}
	}
	return nil
}

// timesVary passes over products that are neither demanded nor on the line.
func (m *model) timesVary() bool {
	p := m.Problem
	products := slices.DeleteFunc(lists.Indexes(len(p.Demand)), func(product int) bool { return p.Demand[product] == 0 })
	for _, unit := range p.Previous {
		products = append(products, unit.Product)
	}
	return slices.ContainsFunc(m.blocks, func(b block) bool {
		return b.times != nil && slices.ContainsFunc(products, func(product int) bool { return b.times[product] != b.times[products[0]] })
	})
}

// shop names the one in which all stations stand.
func (m *model) shop() string {
	if len(m.Problem.Stations) == 0 {
		return ""
	}
	return m.Problem.Stations[0].Shop
}

func (m *model) crew(station int) int {
	if station < len(m.Problem.Stations) {
		return max(1, m.Problem.Stations[station].Crew)
	}
	return 1
}

func (m *model) crews() []int { return lists.Map(lists.Indexes(len(m.Problem.Stations)), m.crew) }

func (m *model) largestCrew() int { return slices.Max(append(m.crews(), 1)) }

// capacity is the mean work, in ticks, that a station may have.
func (m *model) capacity(station int) int64 {
	return int64(min(float64(m.crew(station))*float64(m.cycle), 2*mostTicks))
}

func (m *model) work() (ticks int64) {
	for i := range m.blocks {
		ticks += m.blocks[i].ticks
	}
	return ticks
}

func (m *model) fitTasks() fit.Tasks {
	tasks := fit.Tasks{
		Time:  lists.Map(m.blocks, func(b block) int64 { return b.ticks }),
		After: lists.Map(m.blocks, func(b block) []int { return b.after }),
	}
	if slices.ContainsFunc(m.blocks, func(b block) bool { return b.fixed != Nowhere }) {
		tasks.Fixed = lists.Map(m.blocks, func(b block) int { return b.fixed })
	}
	if m.largestCrew() > 1 {
		if tasks.Crews = m.crews(); m.Stations > 0 {
			tasks.Crews = tasks.Crews[:min(m.Stations, len(tasks.Crews))]
		}
	}
	return tasks
}

func (m *model) hasToday() bool {
	return slices.ContainsFunc(m.blocks, func(b block) bool { return len(b.homes) > 0 })
}

// today returns the balance of today, or nil unless every block has one station.
func (m *model) today() []int {
	if slices.ContainsFunc(m.blocks, func(b block) bool { return len(b.homes) == 0 || b.moved(b.homes[0]) > 0 }) {
		return nil
	}
	return lists.Map(m.blocks, func(b block) int { return b.homes[0] })
}

// allows reports whether a balance keeps the order of the tasks, within the stations and the cycle that are settled.
func (m *model) allows(at []int) bool {
	loads := make([]int64, m.stations)
	for i, s := range at {
		b := &m.blocks[i]
		if s < b.first || s > min(b.last, m.stations-1) || slices.ContainsFunc(b.after, func(a int) bool { return at[a] > s }) {
			return false
		}
		if loads[s] += b.ticks; loads[s] > m.capacity(s) {
			return false
		}
	}
	return at != nil
}

// moved counts the block's tasks that are somewhere else today.
func (b *block) moved(station int) (tasks int) {
	for _, home := range b.homes {
		if home != station {
			tasks++
		}
	}
	return tasks
}

func (m *model) moved(at []int) (tasks int) {
	for i, s := range at {
		tasks += m.blocks[i].moved(s)
	}
	return tasks
}

// beyondLimit returns by how many some moves exceed those that are allowed.
func (m *model) beyondLimit(moved int) int {
	if m.MostMoves == nil {
		return 0
	}
	return max(0, moved-*m.MostMoves)
}

// addTo adds the block's seconds to some by product.
func (b *block) addTo(seconds []float64) {
	for product, t := range b.times {
		seconds[product] += t
	}
	for product := 0; b.times == nil && product < len(seconds); product++ {
		seconds[product] += b.time
	}
}
