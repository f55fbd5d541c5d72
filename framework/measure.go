package framework

// Measure is a way of scoring sequences: a description and one function.
// Scores are never negative, and lower is better.
type Measure struct {
	// Name is the type that scenarios ask for: letters, digits, "_" and "-".
	Name    string
	Help    string
	Options []Option
	Needs   Needs
	// Prepare binds the measure to a problem. The criterion's options are decoded.
	// It also runs when a scenario is only validated, so it should put off heavy
	// work, and blame a bad option with an [*OptionError].
	Prepare func(p *Problem, criterion Criterion, cache *Cache) (*Scorer, error)
	// Shape declares the meaning in place of Prepare, which a [Registry] then fills in. The
	// criterion's options are decoded. Whoever changes the Prepare of a copy must clear its Shape.
	Shape func(criterion Criterion) (Shape, error)
	// Fit is optional. It adapts options that are written for any day of a horizon to one
	// of its days, which may be short or on another date.
	Fit func(day *Problem, options Options) Options
}

// Rule is a measure that counts violations. A scenario can aim it at some units
// with Criterion.Where, and make it hard.
type Rule Measure

// Shape is what a rule means, apart from any one day. Package shape has those that the
// choice of days can follow quickly, and that a search can reason from.
type Shape interface {
	// Scorer binds the shape to a problem. The registry gives the shapes of the problem's other rules, and may be nil.
	Scorer(p *Problem, criterion Criterion, registry *Registry) (*Scorer, error)
	Traits() Traits
}

// Traits are what a host has to know of a rule, whatever its shape.
type Traits struct {
	// LooksBack says that Problem.Previous can change the score.
	LooksBack bool
	// Local says that the score is about which units are neighbours, which a buffer between two shops can change.
	Local bool
	// PassesOverEmpty says that the units on both sides of an empty slot count as neighbours.
	PassesOverEmpty bool
	// Prices says that every plan has some of what is counted, so that its places are no faults unless the rule is hard.
	Prices bool
	// Levels says that the score is for how uneven a day is. No order is deferred to lower it.
	Levels bool
	// ByPart says that the score is a sum over the supplied parts, so that each counts in the shop that fits it.
	ByPart bool
}

// Scorer is a measure or a rule bound to one problem. Only Score is required.
// Each other field lets searches go faster or prove more. A "unit" is an index
// into [Problem.Units]. All functions must be safe for concurrent use.
type Scorer struct {
	// Score evaluates in full a sequence that meets the demand.
	Score func(Sequence) float64
	// Shape is the one that the scorer follows from, or nil. A [Registry] sets it.
	Shape Shape
	// Rounding returns the most by which floating point may have put a score of this size
	// off. Without it, that is 1 part in 10¹³, which is too little for a small difference of
	// large sums. Score itself should give 0 for anything up to Rounding(0).
	Rounding func(score float64) float64
	// Explain lists where the sequence is at fault. The amounts add up to the score.
	Explain func(Sequence) []Violation
	// Floor returns a score that no sequence can beat, and the argument for it.
	Floor func() (score float64, argument string)
	// BuildableFloor returns a score that no sequence which keeps the problem's hard rules can beat.
	BuildableFloor func() float64
	// Slots returns the first and last position, from 0, at which a unit costs
	// nothing. With it, the host can prove that hard rules contradict each other.
	Slots func(unit int) (first, last int)
	// Class gives the same number to units of one product that the scorer cannot
	// tell apart. Without it, every order counts as different.
	Class func(unit int) int
	// Hint returns units that meet the demand, in an order that scores well: a
	// place for a search to start. It need not keep the frozen start.
	Hint func() []int

	// Track starts following a sequence through moves. It must not keep the slices.
	Track func(Sequence) Tracker
	// Automaton is for a rule that needs to remember little of a sequence. With it, a search can
	// count the ways to keep the rule from any point on, and so builds days under very tight rules.
	Automaton func() Automaton
	// Smooth is for a rule whose score hides how nearly it is kept. It is a scorer that is 0 for
	// the same sequences, and shows that. Moves follow it while they look for a buildable sequence.
	Smooth *Scorer
	// Begin returns the empty prefix, for building a sequence from the front.
	Begin func() Prefix
	// Reach, if above 0, says that a prefix's cost for a unit depends on nothing but the position, and the
	// Class of that unit and of so many before it, whatever their products and however many the day has.
	Reach int
	// Peak says that the score is the greatest of the positions' costs, not their sum.
	Peak bool
	// Sizes says that the score is how much of something the line must have, such as length. Of
	// several days the greatest then counts, as with a Peak. Other scores are added up.
	Sizes bool

	// Stage marks a level measure, whose cost at a position depends only on how many
	// of each product are built by then. It returns a function from those counts
	// to that cost, for the use of one goroutine.
	Stage func() func(built []int) float64
	// StageFloor returns, for each position, a cost that Stage cannot go below there.
	StageFloor func() []float64
	// Gram is for a measure of how far a running sum of vectors, one for each
	// product, strays from zero. It returns the inner products of one product's
	// vector with every product's. The caller must not change them.
	Gram func(product int) []float64
	// Quadratic says that the score is exactly the sum of the running sum's squared
	// lengths. Otherwise Gram only guides a search.
	Quadratic bool
}

// Violation is one place where a sequence breaks a rule.
type Violation struct {
	// First and Last are the positions concerned, from 0. Negative ones reach into
	// Problem.Previous, whose last unit is at -1.
	First, Last int
	// Culprits are the positions of the units at fault, between First and Last.
	// Violations may share them, so they must not be changed.
	Culprits []int
	// Amount is what this place adds to the score.
	Amount float64
	// Message says what is wrong, without naming the rule or the positions.
	Message string
	// Shop names the shop in whose order the positions are. The evaluator sets it, on a line that has shops.
	Shop string
}

// Prefix is the start of a sequence, as one scorer sees it. Several goroutines may
// call Extend on one prefix at once, and Costs too if the scorer is a Peak.
type Prefix interface {
	// Costs sets costs[i] to the cost of the next position if units[i] fills it.
	Costs(units []int, costs []float64)
	// Extend returns this prefix with one more unit, and leaves it as it is. It may
	// reuse the memory of spare, which is nil or another prefix of the same scorer.
	Extend(unit int, spare Prefix) Prefix
}

// Automaton reads a sequence from the front, and remembers what a rule needs of it in one number.
// It only steers a search, so it may overlook a rare case.
type Automaton struct {
	// Start is the state that the previous units leave.
	Start uint64
	// Step returns the state after one more unit, and whether that keeps the rule. It goes by the unit's Class alone.
	Step func(state uint64, unit int) (next uint64, kept bool)
}

// Tracker follows one sequence through moves, for the use of one goroutine.
type Tracker interface {
	// Delta returns how much the move would change the score.
	Delta(Move) float64
	// Apply makes the move.
	Apply(Move)
}

// Quitter is a [Tracker] whose moves are dear to price, and mostly show early that they are bad.
type Quitter interface {
	// DeltaUpTo is Delta, but may return +Inf once that looks like being more than limit. A wrong guess only loses a move.
	DeltaUpTo(m Move, limit float64) float64
}

// Spotter is a [Tracker] that can show a search where to look.
type Spotter interface {
	// Spots appends positions whose units add to the score and might be moved.
	Spots(positions []int) []int
}

// Sieve is a [Tracker] that can rule out many moves at once. Each method looks at
// the moves between an anchor and 64 partners, from a position on, and sets bit i
// if the move with partner from+i would probably make a new violation. A search
// passes over most of those, and prices the rest with Delta. Anchor and from lie
// within the day. Bits for partners beyond it are ignored.
type Sieve interface {
	// BadSwaps is about swapping the units at the anchor and the partner.
	BadSwaps(anchor, from int) uint64
	// BadInsertions is about putting the anchor's unit just before the partner's.
	BadInsertions(anchor, from int) uint64
	// BadReversals is about reversing from the earlier of the two up to, but not including, the later.
	BadReversals(anchor, from int) uint64
}
