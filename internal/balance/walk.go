package balance

import (
	"math/rand/v2"
	"slices"

	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/base/mix"
)

// walk is a balance that changes by moves. It always keeps the order of the tasks and the fixed ones, but its stations may be overfull.
type walk struct {
	*search
	random *rand.Rand
	at     []int
	posts  []post
	// keys is by block. Their sum stands for a station's work.
	keys []uint64
	// trail is the move on trial, and touched the stations that it changes. Only at, and each post's next, show it.
	trail   []step
	touched []int

	gauge   gauge
	memory  []remembered
	blockIn []int
	seconds []float64
}

// post is a station during a walk.
type post struct {
	blocks    []int
	capacity  int64
	now, next load
	touched   bool
	// price is what it costs to overfill the station by a cycle.
	price float64
}

type load struct {
	ticks    int64
	key      uint64
	overload float64
}

type step struct{ block, from int }

type remembered struct {
	key      uint64
	overload float64
}

func (p *post) excess(l load) int64 { return max(0, l.ticks-p.capacity) }

func (s *search) newWalk(at []int, g gauge, seed uint64) *walk {
	w := &walk{
		search: s, random: rand.New(rand.NewPCG(s.Seed, seed)), at: slices.Clone(at), posts: make([]post, s.stations),
		gauge: g, seconds: make([]float64, len(s.bare.Products)),
	}
	if g != nil {
		w.memory = make([]remembered, memorySize)
	}
	// Blocks of one time for all units are keyed by it, so that equal sums of them meet in the memory.
	w.keys = lists.Map(lists.Indexes(len(at)), func(i int) uint64 {
		if s.blocks[i].times == nil {
			return uint64(s.blocks[i].ticks) * 0x9e3779b97f4a7c15
		}
		return mix.Scramble(uint64(i + 1))
	})
	for l, blocks := range s.byStation(at) {
		p := &w.posts[l]
		p.blocks, p.capacity, p.next.key = blocks, s.capacity(l), mix.Scramble(^uint64(s.kinds.of[l]))
		for _, i := range blocks {
			p.next.ticks, p.next.key = p.next.ticks+s.blocks[i].ticks, p.next.key+w.keys[i]
		}
		w.weigh(l)
		p.now = p.next
	}
	return w
}

// weigh finds a station's overload after the move on trial.
func (w *walk) weigh(l int) {
	if w.gauge == nil {
		return
	}
	p := &w.posts[l]
	known := &w.memory[mix.Scramble(p.next.key)%memorySize]
	if known.key != p.next.key {
		w.blockIn = w.blockIn[:0]
		for _, i := range p.blocks {
			if w.at[i] == l {
				w.blockIn = append(w.blockIn, i)
			}
		}
		for _, step := range w.trail {
			if w.at[step.block] == l {
				w.blockIn = append(w.blockIn, step.block)
			}
		}
		w.sum(w.blockIn, w.seconds)
		*known = remembered{p.next.key, w.gauge(l, w.seconds)}
	}
	p.next.overload = known.overload
}

// span returns the stations that a block can go to by itself.
func (w *walk) span(i int) (first, last int) {
	b := &w.blocks[i]
	first, last = b.first, min(b.last, w.stations-1)
	for _, a := range b.after {
		first = max(first, w.at[a])
	}
	for _, later := range b.before {
		last = min(last, w.at[later])
	}
	return first, last
}

func (w *walk) onTrial(i int) bool {
	return slices.ContainsFunc(w.trail, func(s step) bool { return s.block == i })
}

// shift adds a block to the move, with those that it pushes along. It reports whether all can go.
func (w *walk) shift(i, to int) bool {
	b, from := &w.blocks[i], w.at[i]
	if to < b.first || to > min(b.last, w.stations-1) || to == from || len(w.trail) == longestMove || w.onTrial(i) {
		return false
	}
	w.trail, w.at[i] = append(w.trail, step{i, from}), to
	source, target := w.touch(from), w.touch(to)
	source.ticks, source.key = source.ticks-b.ticks, source.key-w.keys[i]
	target.ticks, target.key = target.ticks+b.ticks, target.key+w.keys[i]
	if to > from {
		return !slices.ContainsFunc(b.before, func(later int) bool { return w.at[later] < to && !w.shift(later, to) })
	}
	return !slices.ContainsFunc(b.after, func(a int) bool { return w.at[a] > to && !w.shift(a, to) })
}

func (w *walk) touch(l int) *load {
	p := &w.posts[l]
	if !p.touched {
		p.touched, w.touched = true, append(w.touched, l)
	}
	return &p.next
}

// elsewhere draws another station for a block: mostly one of its span, and now and then one just beyond.
func (w *walk) elsewhere(i int) int {
	first, last := w.span(i)
	if first == last || w.random.IntN(pushOdds) == 0 {
		first, last = max(0, first-1), min(w.stations-1, last+1)
	}
	from := w.at[i]
	if first == last {
		return from
	}
	to := first + w.random.IntN(last-first)
	if to >= from {
		to++
	}
	return to
}

// propose puts a move on trial. Stations are nearly full, so where a block comes in others have to leave, in a chain.
func (w *walk) propose(i, to int) bool {
	from := w.at[i]
	if !w.shift(i, to) {
		return false
	}
	for link := range w.random.IntN(longestChain + 1) {
		if source, target := &w.posts[from], &w.posts[to]; source.next.ticks > source.capacity && link > 0 {
			from, to = to, from
		} else if target.next.ticks <= target.capacity && link > 0 {
			break
		}
		j, back := w.partner(to, from)
		if j < 0 {
			break
		}
		if back {
			w.shift(j, from)
		} else if to = w.elsewhere(j); !w.shift(j, to) {
			return false
		}
	}
	return true
}

// partner draws a block to leave a station. It prefers one that can go back to another, and among those one that leaves room at both.
func (w *walk) partner(l, other int) (block int, back bool) {
	p, q := &w.posts[l], &w.posts[other]
	if block = -1; len(p.blocks) == 0 {
		return block, false
	}
	k, onward := w.random.IntN(len(p.blocks)), w.random.IntN(onwardOdds) == 0
	for range min(len(p.blocks), mostPartners) {
		if k++; k == len(p.blocks) {
			k = 0
		}
		j := p.blocks[k]
		ticks := w.blocks[j].ticks
		fits := p.next.ticks-ticks <= p.capacity && q.next.ticks+ticks <= q.capacity
		if w.at[j] != l || back && !fits {
			continue
		} else if onward {
			return j, false
		}
		if first, last := w.span(j); first <= other && other <= last {
			if block, back = j, true; fits {
				break
			}
		} else if block < 0 {
			block = j
		}
	}
	return block, back
}

// end keeps the move on trial, or takes it back.
func (w *walk) end(keep bool) {
	for _, step := range w.trail {
		if !keep {
			w.at[step.block] = step.from
			continue
		}
		source, target := &w.posts[step.from], &w.posts[w.at[step.block]]
		k, last := slices.Index(source.blocks, step.block), len(source.blocks)-1
		source.blocks[k] = source.blocks[last]
		source.blocks, target.blocks = source.blocks[:last], append(target.blocks, step.block)
	}
	for _, l := range w.touched {
		p := &w.posts[l]
		if p.touched = false; keep {
			p.now = p.next
		}
		p.next = p.now
	}
	w.trail, w.touched = w.trail[:0], w.touched[:0]
}
