package rule

import "github.com/mmsrun/mmsrun/framework"

// longRatioPrefix keeps a running count and a bit for each position, since a beam cannot afford to walk a long window.
type longRatioPrefix struct {
	*ratio
	// ring holds at least a window of the latest marks, by their index into the line.
	ring []uint64
	// length is the line's, and marks counts those that share a window with the next position.
	length, marks int
}

func (r *ratio) beginLong() framework.Prefix {
	p := &longRatioPrefix{ratio: r, ring: make([]uint64, 1+min(r.window, len(r.before)+r.size)/64)}
	for _, mark := range r.before {
		p.push(mark)
	}
	return p
}

func (p *longRatioPrefix) at(i int) int { return int(p.ring[i/64%len(p.ring)] >> (i % 64) & 1) }

func (p *longRatioPrefix) push(mark int32) {
	word, shift := &p.ring[p.length/64%len(p.ring)], p.length%64
	*word = *word&^(1<<shift) | uint64(mark)<<shift
	if p.length, p.marks = p.length+1, p.marks+int(mark); p.length >= p.window {
		p.marks -= p.at(p.length - p.window)
	}
}

// price is [ratio.cost] for the next position.
func (p *longRatioPrefix) price(mark int) (total int) {
	first, last := p.starts()
	start, marks := max(0, p.length-p.window+1), p.marks+mark
	if p.length < len(p.before)+p.size-1 {
		if p.length+1 < p.window {
			return 0
		}
		last = min(last, start)
	}
	for ; start <= last; start++ {
		if start >= first {
			total += p.penalty(marks)
		}
		marks -= p.at(start)
	}
	return total
}

func (p *longRatioPrefix) Costs(units []int, costs []float64) {
	prices := [2]int{p.price(0), p.price(1)}
	for i, unit := range units {
		costs[i] = float64(prices[p.of[unit]])
	}
}

func (p *longRatioPrefix) Extend(unit int, spare framework.Prefix) framework.Prefix {
	next, ok := spare.(*longRatioPrefix)
	if !ok {
		next = new(longRatioPrefix)
	}
	*next = longRatioPrefix{p.ratio, append(next.ring[:0], p.ring...), p.length, p.marks}
	next.push(p.of[unit])
	return next
}
