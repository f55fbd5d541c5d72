package shape

import (
	"math/bits"

	"github.com/mmsrun/mmsrun/framework"
)

// windowPrefix keeps a running count and a bit for each position, since a beam cannot afford to walk a long window.
type windowPrefix struct {
	*window
	// ring holds at least a window of the latest marks, by their index into the line. Its length is a power of two.
	ring []uint64
	// length is the line's, and marks counts those that share a window with the next position.
	length, marks int
}

func (r *window) begin() framework.Prefix {
	p := &windowPrefix{window: r, ring: make([]uint64, 1<<bits.Len(uint(min(r.width, len(r.before)+r.size)/64)))}
	for _, mark := range r.before {
		p.push(mark)
	}
	return p
}

func (p *windowPrefix) at(i int) int { return int(p.ring[i>>6&(len(p.ring)-1)] >> (i & 63) & 1) }

func (p *windowPrefix) push(mark int32) {
	word, shift := &p.ring[p.length>>6&(len(p.ring)-1)], p.length&63
	*word = *word&^(1<<shift) | uint64(mark)<<shift
	if p.length, p.marks = p.length+1, p.marks+int(mark); p.length >= p.width {
		p.marks -= p.at(p.length - p.width)
	}
}

// price charges a full window to its last position, and the shortened ones to the day's last.
func (p *windowPrefix) price(mark int) (total int) {
	first, last := p.starts()
	start, marks := max(0, p.length-p.width+1), p.marks+mark
	if p.length < len(p.before)+p.size-1 {
		if p.length+1 < p.width {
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

func (p *windowPrefix) Costs(units []int, costs []float64) {
	prices := [2]int{p.price(0), p.price(1)}
	for i, unit := range units {
		costs[i] = float64(prices[p.of[unit]])
	}
}

func (p *windowPrefix) Extend(unit int, spare framework.Prefix) framework.Prefix {
	next, ok := spare.(*windowPrefix)
	if !ok {
		next = new(windowPrefix)
	}
	*next = windowPrefix{p.window, append(next.ring[:0], p.ring...), p.length, p.marks}
	next.push(p.of[unit])
	return next
}
