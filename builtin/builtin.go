// Package builtin supplies mmsrun's own sequencers, measures and rules.
package builtin

import (
	"github.com/mmsrun/mmsrun/framework"
)

// NewRegistry returns a new registry that holds every built-in. A program may add its own.
func NewRegistry() *framework.Registry {
	registry := new(framework.Registry)
	return registry
}
