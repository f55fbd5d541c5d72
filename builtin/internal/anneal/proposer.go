package anneal

import (
	"math/rand/v2"

	"github.com/mmsrun/mmsrun/framework"
)

// Proposer lends the annealer's moves to a search that judges them by itself, and learns which of them pay.
type Proposer struct {
	mover
	arm   *arm
	tries int
}

// NewProposer makes moves over some distances. Each of the kindings says, by class, which are alike.
func NewProposer(seed, stream uint64, reaches []int, kindings [][]int32) *Proposer {
	var arms []arm
	for i := range 1 + len(kindings) {
		first, end, kinds := swap, swapLike, []int32(nil)
		if i > 0 {
			first, end, kinds = swapLike, shapes, kindings[i-1]
		}
		for s := first; s < end; s++ {
			for _, reach := range reaches {
				arms = append(arms, arm{shape: s, kinds: kinds, reach: reach, favour: 1}, arm{shape: s, kinds: kinds, reach: reach, favour: 1, aimed: true})
			}
		}
	}
	p := &Proposer{mover: mover{random: *rand.NewPCG(seed, stream)}}
	p.use(arms)
	return p
}

// Over sets the classes by position, which the caller keeps up to date, the range to move within, and spots in it to aim at.
func (p *Proposer) Over(classes []int32, from, to int, spots []int) {
	p.classes, p.from, p.to, p.spots = classes, from, to, spots
}

// Next returns a move, unless the one drawn would change nothing.
func (p *Proposer) Next() (framework.Move, bool) {
	if p.tries%longestBatch == 0 {
		p.learn()
	}
	if p.tries%streak == 0 {
		p.arm = p.draw()
	}
	p.tries++
	return p.propose(p.arm)
}

// Charge books work on the last move, in Deltas of a simple rule.
func (p *Proposer) Charge(work int) { p.arm.work += int64(work) }

// Reward books that it was accepted, and whether it changed the score.
func (p *Proposer) Reward(m framework.Move, changed bool) { p.arm.reward(m, changed, 1) }
