package fit

import (
	"context"
	"sync"
	"sync/atomic"

	"github.com/mmsrun/mmsrun/internal/base/parallel"
)

// Nearest looks for a balance of some size that keeps the most tasks at their homes, of which each may have any number.
// It is for lines so full that no task can move alone. It ends once no more than enough homes are left, and returns nil if it finds no balance.
func Nearest(ctx context.Context, tasks Tasks, stations int, cycle int64, homes [][]int, enough int, effort Effort) (nearest []int) {
	g := newGraph(tasks)
	l := newLine(g, size{stations: stations, cycle: cycle})
	if l == nil {
		return nil
	}
	l.residents = make([][]int32, stations)
	all := 0
	for task, given := range g.given {
		all += len(homes[given])
		for _, home := range homes[given] {
			if home < stations {
				l.residents[home] = append(l.residents[home], int32(task))
			}
		}
	}
	var (
		tries, steps atomic.Int64
		mutex        sync.Mutex
		mostStaying  = -1
	)
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	stop := func() bool { return ctx.Err() != nil }
	parallel.Each(effort.workers(), effort.workers(), func(_, _ int) {
		for !stop() && effort.allows(int(steps.Load())) {
			number := int(tries.Add(1)) - 1
			a := g.attempt(number, effort)
			v := search(l, a, stop)
			steps.Add(int64(v.steps + len(g.time)))
			mutex.Lock()
			if v.station != nil && l.staying(v.station) > mostStaying {
				nearest, mostStaying = g.asGiven(v.station), l.staying(v.station)
			}
			if nearest != nil && all-mostStaying <= enough {
				cancel()
			}
			mutex.Unlock()
		}
	})
	return nearest
}

func (l *line) staying(station []int) (count int) {
	for home, tasks := range l.residents {
		for _, task := range tasks {
			if station[task] == home {
				count++
			}
		}
	}
	return count
}

// favour changes the worth of the tasks whose home is a station. To take one before its home
// is filled costs something, to take it there gains as much, and after that it is all the same.
func (b *beam) favour(home int, homeWorths float64) {
	if b.residents == nil {
		return
	}
	for _, task := range b.residents[home] {
		b.worths[front][task] += homeWorths * homeWorth
		b.worths[back][task] += homeWorths * homeWorth
	}
}

// refund pays back what the tasks of a home have cost by being taken early. They now cost by being missed there.
func (b *beam) refund(home int) {
	if b.residents == nil {
		return
	}
	for _, task := range b.residents[home] {
		b.credit(task, homeWorth)
	}
}
