package quota

import (
	"maps"

	"github.com/mmsrun/mmsrun/framework"
)

// Fit cuts a rule's range to a day of a horizon, which may be shorter than the rule was written for, or on
// another date. It reports whether anything of the range is left. Any other fault is left for [Periods] to find.
func Fit(p *framework.Problem, options framework.Options) (fitted framework.Options, applies bool) {
	fitted, size := maps.Clone(options), p.Size()
	if options.Int("from") > size || options.Int("to") < -size {
		return nil, false
	}
	if options.Int("from") < -size {
		delete(fitted, "from")
	}
	if options.Int("to") > size {
		delete(fitted, "to")
	}
	r := &reading{Options: fitted, day: *p, size: size, whole: Period{End: size}}
	_ = r.readRange() // an empty range shows in whole
	return fitted, r.whole.Start < r.whole.End
}
