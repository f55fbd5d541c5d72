package balance

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/base/decimal"
	"github.com/mmsrun/mmsrun/internal/base/mix"
)

const (
	// mostTicks is the most work on a line, so that a float64 holds every sum, and an int64 what all stations could hold.
	mostTicks = 1 << 46
	// cycleNoise is the share by which a cycle may fall short of what was meant, as 0.29 or 3600/55 does.
	cycleNoise = 1e-14
)

// countTicks gives each block its times, and its mean as a whole number. Decimals are exact. Other times
// are rounded down to a tick far below what anyone measures, so that three thirds still fit.
func (m *model) countTicks() error {
	p := m.Problem
	m.digits = decimal.NewScale()
	for i := range m.blocks {
		if err := m.addTimes(&m.blocks[i]); err != nil {
			return err
		}
	}
	units, factor := float64(p.Size()), m.digits.Factor()
	sums, total := make([]float64, len(m.blocks)), 0.0
	for i, b := range m.blocks {
		var sum decimal.Sum
		for product, t := range b.times {
			sum.Add(float64(p.Demand[product]) * m.digits.Apply(t))
		}
		sums[i] = sum.Total() + units*m.digits.Apply(b.time)
		total += sums[i]
	}
	if total == 0 && m.Stations > 0 {
		return errors.New("no task takes any time on the demand, so there is no shortest cycle. Check the times in the tasks table")
	}
	// With this many ticks for one, a crew's load divides into whole cycles.
	shares := int64(1)
	for _, crew := range m.crews() {
		shares = min(mostTicks, shares/mix.GCD(shares, int64(crew))*int64(min(crew, 1<<12)))
	}
	if m.digits.Noise() == 0 && total*float64(shares) < mostTicks {
		divisor := int64(0)
		for _, sum := range sums {
			divisor = mix.GCD(divisor, int64(sum))
		}
		divisor = max(1, divisor)
		for i, sum := range sums {
			m.blocks[i].ticks = int64(sum) / divisor * shares
		}
		m.tickSeconds, m.tickParts = float64(divisor), units*factor*float64(shares)
	} else {
		m.tickSeconds, m.tickParts = max(total, 1e-9)/mostTicks, units*factor
		for i, sum := range sums {
			m.blocks[i].ticks = int64(sum / m.tickSeconds)
		}
	}
	if m.Stations == 0 { // a cycle beyond all the work changes nothing, and might overflow
		m.cycle = int64(min(float64(max(1, m.work())), p.Line.CycleTime*m.tickParts/m.tickSeconds*(1+cycleNoise)))
	}
	return nil
}

// addTimes sums those of a block's tasks. An empty slot has none.
func (m *model) addTimes(b *block) error {
	products := m.Problem.Products
	for _, i := range b.tasks {
		task := m.Tasks[i]
		own := block{time: task.Time, times: task.Times}
		if len(task.Times) == 0 {
			own.times, task.Times = nil, []float64{task.Time}
		}
		for _, t := range task.Times {
			if !(t >= 0 && t <= framework.MaxNumber) {
				return &Fault{[]int{i}, fmt.Sprintf("Task %q takes %g seconds.", task.Name, t), "Give it a time of 0 or more."}
			}
			m.digits.Fit(t)
		}
		switch {
		case own.times == nil && b.times == nil:
			b.time += own.time
		case len(b.tasks) == 1 && !m.hasEmpty: // nothing will change them
			b.times = own.times
		case b.times == nil:
			b.times, b.time = slices.Repeat([]float64{b.time}, len(products)), 0
			fallthrough
		default:
			own.addTo(b.times)
		}
	}
	if b.times == nil && m.hasEmpty {
		b.times, b.time = slices.Repeat([]float64{b.time}, len(products)), 0
	}
	for product := 0; m.hasEmpty && product < len(products); product++ {
		if products[product].Empty {
			b.times[product] = 0
		}
	}
	if b.times != nil && slices.Min(b.times) == slices.Max(b.times) {
		b.times, b.time = nil, b.times[0]
	}
	return nil
}

func (m *model) seconds(ticks int64) float64 { return float64(ticks) * m.tickSeconds / m.tickParts }

// cycleTime is that of the balanced line.
func (m *model) cycleTime() float64 {
	if m.Stations == 0 {
		return m.Problem.Line.CycleTime
	}
	return m.seconds(m.cycle)
}

// tidy takes the binary noise off a sum of the tasks' times.
func (m *model) tidy(seconds float64) float64 {
	if !m.digits.Whole() {
		return seconds
	}
	return math.Round(seconds*m.digits.Factor()) / m.digits.Factor()
}
