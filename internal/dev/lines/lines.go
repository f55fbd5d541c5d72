// Package lines makes synthetic lines to balance. A third of their tasks depend on an option, or on the product.
package lines

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/balance"
	"github.com/mmsrun/mmsrun/internal/base/lists"
)

// Size says what line to make.
type Size struct {
	Tasks, Orders int
	// Options have take rates of 5 to 60%. Without any, there are Products with times of their own.
	Options, Products int
	// PerStation is about the number of tasks that fill a cycle.
	PerStation float64
	// Reach is how far back in the list a task's predecessors may be. The less it is, the stricter is the order.
	Reach int
	// Window is in cycles.
	Window float64
	Seed   uint64
}

// Line is a synthetic line, with no stations yet.
type Line struct {
	balance.Line
	// Option is by task: the one whose units alone need it, or -1.
	Option []int
}

// Make returns the same line for the same size. Its times are in tenths of a second.
func Make(size Size) Line {
	random := rand.New(rand.NewPCG(size.Seed, 1))
	p := &framework.Problem{}
	line := Line{Line: balance.Line{Problem: p}}
	order(p, size, random)
	tenths := func(x float64) float64 { return math.Round(10*x) / 10 }
	for i := range size.Tasks {
		task, option := balance.Task{Name: fmt.Sprint("T", i+1), Time: tenths(2 + 18*random.Float64()), Station: balance.Nowhere}, -1
		for range min(i, random.IntN(3)+random.IntN(2)) {
			task.After = lists.AppendNew(task.After, i-1-random.IntN(min(i, size.Reach)))
		}
		switch {
		case random.IntN(3) > 0:
		case size.Options > 0:
			option = random.IntN(size.Options)
			task.Times = make([]float64, len(p.Products))
			for k, product := range p.Products {
				if product.Attributes[optionName(option)] == "1" {
					task.Times[k] = task.Time
				}
			}
		case size.Products > 1:
			task.Times = lists.Map(p.Products, func(framework.Product) float64 { return tenths(task.Time * max(0, 2.4*random.Float64()-0.4)) })
		}
		line.Tasks, line.Option = append(line.Tasks, task), append(line.Option, option)
	}
	work, longest := 0.0, 0.0
	for _, task := range line.ByMeans().Tasks {
		work, longest = work+task.Time, max(longest, task.Time)
	}
	p.Line.CycleTime = math.Ceil(max(longest, work*size.PerStation/float64(size.Tasks)))
	p.Line.Window = tenths(size.Window * p.Line.CycleTime)
	return line
}

func optionName(option int) string { return fmt.Sprint("o", option+1) }

// order draws the orders. Each mix of options is a variant of the one product.
func order(p *framework.Problem, size Size, random *rand.Rand) {
	rates := lists.Map(make([]int, size.Options), func(int) float64 { return 0.05 + 0.55*random.Float64() })
	known := map[string]int{}
	for k := range size.Orders {
		product := framework.Product{Name: fmt.Sprint("P", 1+min(random.IntN(max(1, size.Products)), random.IntN(2*max(1, size.Products)))), Attributes: map[string]string{}}
		for option, rate := range rates {
			if product.Attributes[optionName(option)] = "0"; random.Float64() < rate {
				product.Attributes[optionName(option)] = "1"
			}
		}
		key := fmt.Sprint(product.Name, product.Attributes)
		if _, met := known[key]; !met {
			known[key], p.Products, p.Demand = len(p.Products), append(p.Products, product), append(p.Demand, 0)
		}
		p.Demand[known[key]]++
		p.Orders = append(p.Orders, framework.Unit{Order: fmt.Sprint("N", k+1), Product: known[key]})
	}
}

// ByMeans returns the line as a tool sees it that knows only each task's mean time.
func (l Line) ByMeans() Line {
	l.Tasks, l.Option = slices.Clone(l.Tasks), slices.Repeat([]int{-1}, len(l.Tasks))
	for i, task := range l.Tasks {
		if task.Times == nil {
			continue
		}
		work := 0.0
		for product, t := range task.Times {
			work += float64(t * float64(l.Problem.Demand[product]))
		}
		l.Tasks[i].Time, l.Tasks[i].Times = work/float64(len(l.Problem.Orders)), nil
	}
	return l
}
