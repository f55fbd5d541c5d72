package cluster

import (
	"crypto/sha256"
	"fmt"
	"slices"
	"strings"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/base/buildinfo"
)

// Build names the code of a submitter or a worker. Both must have the same Identity,
// or their results could differ.
type Build struct {
	Identity string `json:"identity"`
	Version  string `json:"version"`
	// Types lists what is registered, such as `rule "ratio"`.
	Types []string `json:"types,omitempty"`
}

// ThisBuild describes the running program. One program may register other types from one start to the next.
func ThisBuild(registry *framework.Registry) (Build, error) {
	var types []string
	for _, rule := range registry.Rules() {
		types = append(types, fmt.Sprintf("rule %q", rule.Name))
	}
	for _, measure := range registry.Measures() {
		types = append(types, fmt.Sprintf("measure %q", measure.Name))
	}
	for _, sequencer := range registry.Sequencers() {
		types = append(types, fmt.Sprintf("sequencer %q", sequencer.Name))
	}
	slices.Sort(types)
	code, err := buildinfo.Identity()
	identity := fmt.Sprintf("%s with %x", code, sha256.Sum256(fmt.Append(nil, types)))
	return Build{Identity: identity, Version: buildinfo.Version(), Types: types}, err
}

func (b Build) String() string { return fmt.Sprintf("%.60s (%.24s)", b.Version, b.Identity) }

// lacks ends a message on a worker of this build with what only the submitter has.
func (b Build) lacks(submitter Build) string {
	missing := slices.DeleteFunc(slices.Clone(submitter.Types), func(name string) bool { return slices.Contains(b.Types, name) })
	if len(missing) == 0 || len(b.Types) == 0 {
		return ""
	}
	return fmt.Sprintf("; the worker lacks the %.400s", strings.Join(missing, ", the "))
}
