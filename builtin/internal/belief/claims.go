package belief

import "math"

// claims sums up how much the positions want one lot. A position that more likely has one of its units than not
// holds it, and the others bid. Each claim is a number: the odds of a bid, or less than 0 for the odds of letting go.
type claims struct {
	// units counts all, and free those that nobody holds. It is below 0 if too many positions do.
	units, free   float64
	bids, giveUps float64
	// usual is a recent want, with all claims booked.
	usual float64
}

// book adds a claim with a sign of 1, and takes it back with -1. Rounding must not leave a sum below 0.
func (c *claims) book(claim, sign float64) {
	if claim < 0 {
		c.free, c.giveUps = c.free-sign, max(c.giveUps-sign*claim, -sure*claim)
	} else if c.bids += sign * claim; c.bids < sure*claim {
		c.bids = sure * claim
	}
}

// want is how much likelier the other positions are to leave a unit over than to take all. Their bids and give-ups
// are taken as two Poisson counts, whose difference gives a ratio of Bessel functions. This is Amos's bound on that.
func (c *claims) want() float64 {
	bids, giveUps := c.bids+faint, c.giveUps+faint
	switch {
	case c.free == c.units:
		return c.free / bids
	case c.free >= 1:
		return (c.free - 0.5 + math.Sqrt(float64((c.free+0.5)*(c.free+0.5))+float64(4*bids*giveUps))) / (2 * bids)
	}
	return 2 * giveUps / (0.5 - c.free + math.Sqrt(float64((1.5-c.free)*(1.5-c.free))+float64(4*bids*giveUps)))
}

// claim turns a position's belief in the lot into its claim, by taking out the lot's own want.
func (c *claims) claim(belief, want float64) float64 {
	if belief > 0.5 {
		miss := max(1-belief, sure)
		return -miss * want * c.units / (c.units - miss)
	}
	return (belief + sure*sure) * c.units / (want * (c.units - belief))
}
