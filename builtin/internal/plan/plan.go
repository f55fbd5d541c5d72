// Package plan handles sequences that come from outside a sequencer.
package plan

import (
	"errors"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/lineup"
)

// ErrMissing says that neither option is set.
var ErrMissing = errors.New(`set "sequence" to a list of names, or "file" to a file that holds them`)

// Options describes the two ways of naming a plan.
func Options(what string) []framework.Option {
	return []framework.Option{
		{Name: "sequence", Kind: framework.KindStrings, Help: what + ", as products or order numbers"},
		{Name: "file", Kind: framework.KindPlanFile, Help: "a file with " + what + ": a name a line, or a plan that mmsrun wrote"},
	}
}

// Names returns the plan, and the option that gave it or is to blame.
func Names(options framework.Options) (names []string, option string, err error) {
	switch {
	case options.Has("sequence") && options.Has("file"):
		return nil, "file", errors.New(`set either "sequence" or "file", not both`)
	case options.Has("file"):
		return options.Strings("file"), "file", nil
	case options.Has("sequence"):
		return options.Strings("sequence"), "sequence", nil
	}
	return nil, "sequence", ErrMissing
}

// AsListed returns the demand as it is listed, behind the frozen start.
func AsListed(p *framework.Problem) framework.Sequence { return lineup.FromUnits(p, p.Demanded()) }
