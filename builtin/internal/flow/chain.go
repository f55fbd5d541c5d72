package flow

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/mmsrun/mmsrun/builtin/internal/anneal"
	"github.com/mmsrun/mmsrun/builtin/internal/goal"
	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/shop"
	"github.com/mmsrun/mmsrun/internal/base/lists"
)

// chain is one sequence of moves on all stages. A move reorders one stage within what its buffers can do, or has two
// units change places in every stage, which no buffer notices. It numbers the demand's units as items.
type chain struct {
	*Line
	random *rand.Rand
	// units is by item.
	units  []int
	orders []*order
	// from and to are the positions that it may change.
	from, to int
	// heat is by level. Levels beyond its length are ignored.
	heat []float64
	// ahead is by level: how much better the chain is now than its record.
	ahead, change goal.Value
	record        Plan
	unsaved       bool
	tried         int64
	// movable lists the stages that have terms and free positions.
	movable []int
	relaner
	saved []int32
}

// order is one stage in a chain.
type order struct {
	*stage
	// items and classes are by position, and position and lane by item.
	items, classes, position, lane []int32
	// alike has the items of each kind.
	alike    [][]int32
	trackers [][]tracker
	spots    []int
	proposer *anneal.Proposer
	// move is what the chain is trying here, if moving.
	move   framework.Move
	moving bool
}

type tracker struct {
	framework.Tracker
	weight float64
	// slack is the weighted score above its floor.
	slack, delta float64
}

func (l *Line) newChain(stream uint64) *chain {
	seed := uint64(l.request.Seed)
	c := &chain{Line: l, random: rand.New(rand.NewPCG(seed, stream)), units: l.Best.Orders[0]}
	for i, s := range l.stages {
		o := &order{stage: s, alike: make([][]int32, len(s.kinds))}
		for item, unit := range c.units {
			o.alike[s.kinds[unit]] = append(o.alike[s.kinds[unit]], int32(item))
		}
		reach := 2
		for _, next := range l.stages[max(1, i):min(len(l.stages), i+2)] {
			reach = max(reach, next.buffer.Fill)
		}
		o.proposer = anneal.NewProposer(seed, stream<<8|uint64(i+1)<<32, slices.Compact([]int{min(reach, 4), min(reach, 12), reach}), s.kindings(l.goal.Problem))
		if c.orders = append(c.orders, o); len(s.Start) < l.goal.Size-1 {
			c.movable = append(c.movable, i)
		}
	}
	return c
}

// kindings lists, by the stage's own kinds, ways in which units are alike: for each level, and for each term that gathers.
func (s *stage) kindings(p *framework.Problem) (kindings [][]int32) {
	groups := slices.DeleteFunc(slices.Clone(s.levels), func(level goal.Level) bool { return len(level) == 0 })
	for _, t := range s.terms() {
		if gathers(t) {
			groups = append(groups, goal.Level{t})
		}
	}
	for _, terms := range groups {
		kinds := make([]int32, len(s.kinds))
		for unit, kind := range goal.UnitKinds(p, terms, false) {
			kinds[s.kinds[unit]] = kind
		}
		if len(kindings) < mostKindings && !slices.ContainsFunc(kindings, func(other []int32) bool { return slices.Equal(other, kinds) }) {
			kindings = append(kindings, kinds)
		}
	}
	return kindings
}

// start follows a plan afresh, which also clears any rounding that has built up.
func (c *chain) start(plan Plan, levels int) {
	c.record, c.unsaved, c.tried = plan, false, 0
	c.heat, c.ahead, c.change = make([]float64, levels), make(goal.Value, levels), make(goal.Value, levels)
	for i, o := range c.orders {
		o.items = lists.Map(shop.Exits(plan.Orders[i], c.units), func(item int) int32 { return int32(item) })
		o.classes = lists.Map(plan.Orders[i], func(unit int) int32 { return o.kinds[unit] })
		o.position, o.lane = make([]int32, len(o.items)), make([]int32, len(o.items))
		for k, item := range o.items {
			if o.position[item] = int32(k); plan.Lanes[i] != nil {
				o.lane[item] = int32(plan.Lanes[i][k])
			}
		}
		sequence := c.goal.Problem.SequenceOf(plan.Orders[i])
		o.trackers = lists.Map(o.levels[:levels], func(level goal.Level) []tracker {
			return lists.Map(level, func(t *goal.Term) tracker {
				return tracker{Tracker: t.Tracker(sequence), weight: t.Weight, slack: t.Weight * (t.Score(sequence) - t.Bound(false))}
			})
		})
	}
	c.aim()
}

// aim finds the spots of each stage's foremost level that has any.
func (c *chain) aim() {
	for _, o := range c.orders {
		from := max(c.from, len(o.Start))
		o.spots = o.spots[:0]
		for level := 0; level < len(o.trackers) && len(o.spots) == 0; level++ {
			for _, t := range o.trackers[level] {
				if spotter, ok := t.Tracker.(framework.Spotter); ok && t.slack > 0 {
					o.spots = spotter.Spots(o.spots)
				}
			}
			o.spots = slices.DeleteFunc(o.spots, func(k int) bool { return k < from || k >= c.to })
		}
		o.proposer.Over(o.classes, from, c.to, o.spots)
	}
}

// plan returns the present state, not yet judged.
func (c *chain) plan() (plan Plan) {
	for _, o := range c.orders {
		var lanes []int
		if o.buffer.Lanes > 0 {
			lanes = lists.Map(o.items, func(item int32) int { return int(o.lane[item]) })
		}
		plan.Orders, plan.Lanes = append(plan.Orders, lists.Map(o.items, func(item int32) int { return c.units[item] })), append(plan.Lanes, lanes)
	}
	return plan
}

// price fills in the change of a level, and gives up once it cannot stay within a limit.
func (c *chain) price(level int, limit float64) bool {
	change, rest := 0.0, 0.0
	for _, o := range c.orders {
		for i := 0; o.moving && i < len(o.trackers[level]); i++ {
			rest += o.trackers[level][i].slack
		}
	}
	for _, o := range c.orders {
		for i := 0; o.moving && i < len(o.trackers[level]); i++ {
			t := &o.trackers[level][i]
			t.delta = t.weight * t.Delta(o.move)
			if change, rest = change+t.delta, rest-t.slack; change-max(0, rest) > limit {
				return false
			}
		}
	}
	c.change[level] = change
	return change <= limit
}

// noise is the change of a level that rounding may account for.
func (c *chain) noise(level int) float64 { return 1e-10 * (1e-3 + c.Best.Value[level]) }

// accepts goes by the first level that a move changes.
func (c *chain) accepts() (accepted, changed bool) {
	for level, heat := range c.heat {
		limit := math.Inf(1)
		if !changed {
			limit = c.noise(level) + heat*c.random.ExpFloat64()
		}
		if !c.price(level, limit) {
			return false, false
		}
		changed = changed || math.Abs(c.change[level]) > c.noise(level)
	}
	return true, changed
}

// try makes a move if the objective and the buffers accept it.
func (c *chain) try() {
	stage, ok := c.propose()
	if !ok {
		return
	}
	accepted, changed := c.accepts()
	if stage >= 0 {
		c.orders[stage].proposer.Charge(len(c.heat))
	}
	if !accepted {
		return
	}
	for level := range c.change {
		c.ahead[level] -= c.change[level]
	}
	isRecord := true
	for level := 0; level < len(c.ahead) && isRecord && c.ahead[level] <= c.noise(level); level++ {
		isRecord = c.ahead[level] >= -c.noise(level)
	}
	if !isRecord && c.unsaved && c.keepsRecords() {
		c.record, c.unsaved = c.plan(), false
	}
	if stage < 0 && !c.exchange() || stage >= 0 && !c.reorder(stage) {
		for level := range c.change {
			c.ahead[level] += c.change[level]
		}
		return
	}
	if isRecord {
		clear(c.ahead)
	}
	c.unsaved = isRecord
	for _, o := range c.orders {
		if o.moving {
			o.apply()
		}
	}
	if stage >= 0 {
		c.orders[stage].proposer.Reward(c.orders[stage].move, changed)
	}
}

// keepsRecords is false on a long day, where copying would cost more than the little that the end of a cooling is off.
func (c *chain) keepsRecords() bool { return c.goal.Size <= longestRecorded }

func (o *order) apply() {
	framework.Rearrange(o.move, o.classes)
	for _, level := range o.trackers {
		for i := range level {
			level[i].Apply(o.move)
			level[i].slack += level[i].delta
		}
	}
}
