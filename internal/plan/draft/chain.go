package draft

import (
	"math"

	"github.com/mmsrun/mmsrun/framework/shape"
)

// chain judges each unit by the run of like units before it: a [shape.Run] or a [shape.Pair].
type chain struct {
	marks
	draft *Draft
	// step prices a unit behind a run, and last the run that ends a day. The second may be nil.
	step func(behind int32, length int, mark int32) float64
	last func(length int) int
	// longest is 0 if the lengths of runs do not matter. The mark 0 makes no run.
	longest int
	// carries says that a day goes on from the one before, and forgives that the least price of doing so does not count.
	carries, forgives bool
}

func (c *chain) book(s span, sign int) int { return sign * c.scan(s, nil) }

func (c *chain) spots(day *Day, visit func(int)) {
	c.scan(span{day: day, from: day.Start, to: day.End()}, func(i int) {
		visit(i - 1)
		visit(i)
	})
}

// seek returns the nearest index in a direction whose unit is not passed over. It may lie just outside the line.
func (c *chain) seek(units []int32, i, direction int) int {
	for i >= 0 && i < len(units) && c.marks[units[i]] == shape.PassedOver {
		i += direction
	}
	return i
}

// reach widens a span to all the units whose price may depend on it.
func (c *chain) reach(s span) (from, to int) {
	line := s.day.Line
	if c.forgives {
		s.from, s.to = s.day.Start, s.day.End()
	}
	to = c.seek(line.Units, s.to, 1)
	if c.longest > 0 && to < len(line.Units) && c.marks[line.Units[to]] != 0 {
		for mark := c.marks[line.Units[to]]; to < len(line.Units) && c.marks[line.Units[to]] == mark; {
			to = c.seek(line.Units, to+1, 1)
		}
	}
	return max(line.judged, c.seek(line.Units, s.from-1, -1)), min(to+1, len(line.Units))
}

// runTo returns the mark and the length of the run that ends at an index, as far as it lies after another.
func (c *chain) runTo(units []int32, i, first int) (mark int32, length int) {
	if i < first {
		return shape.PassedOver, 0
	}
	for mark = c.marks[units[i]]; c.longest > 0 && mark != 0 && i >= first && c.marks[units[i]] == mark; length++ {
		i = c.seek(units, i-1, -1)
	}
	return mark, length
}

func (c *chain) scan(s span, broken func(i int)) (faults int) {
	line, day := s.day.Line, s.day
	from, to := c.reach(s)
	for day.Start > from {
		day = line.Days[day.rank-1]
	}
	before := c.seek(line.Units, from-1, -1)
	behind, length := c.runTo(line.Units, before, day.opening()*bit(!c.carries))
	c.draft.Work += int64(3*(to-from) + length)
	for i := from; i < to; i++ {
		mark := c.marks[line.Units[i]]
		if mark == shape.PassedOver {
			continue
		}
		for i >= day.End() {
			day = line.Days[day.rank+1]
		}
		opens, found := before < day.Start, 0
		if before < day.opening() && !c.carries {
			behind = shape.PassedOver
		}
		if behind != shape.PassedOver {
			found = c.price(day, opens, behind, length, mark)
		}
		if length++; mark != behind {
			length = 1
		}
		if mark != 0 && c.longest > 0 {
			found += bit(length > c.longest)
			if c.last != nil && c.seek(line.Units, i+1, 1) >= day.End() {
				found += c.last(length)
			}
		}
		if faults += found; found > 0 && broken != nil {
			broken(i)
		}
		before, behind = i, mark
	}
	return faults * Fault
}

func (c *chain) price(day *Day, opens bool, behind int32, length int, mark int32) int {
	price := c.step(behind, length, mark)
	if price == 0 {
		return 0
	}
	if opens && c.forgives {
		least := price
		for _, u := range day.Units() {
			if c.marks[u] != shape.PassedOver {
				least = min(least, c.step(behind, length, c.marks[u]))
			}
		}
		price -= least
	}
	const steepest = 16
	return int(math.Ceil(min(price, steepest)))
}

// tail counts a day's last run, and the unit that it begins behind.
func (c *chain) tail(day *Day) int {
	if !c.carries {
		return 0
	}
	units := day.Line.Units
	i := c.seek(units, day.End()-1, -1)
	for _, length := c.runTo(units, i, day.Start); length > 0; length-- {
		i = c.seek(units, i-1, -1)
	}
	return day.End() - i
}
