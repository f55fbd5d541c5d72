// Package outlet is where a scenario's plan is published, as plain data.
package outlet

import (
	"fmt"
	"os"
	"time"

	"github.com/mmsrun/mmsrun/internal/base/database/address"
)

// Kind is what a publish block writes.
type Kind string

// The kinds.
const (
	Plan     Kind = "plan"
	CallOffs Kind = "calloffs"
	LineSide Kind = "lineside"
)

// Block is a publish block. It has a file, a folder or a table.
type Block struct {
	Kind                Kind
	File, Folder, Table string
	Database
}

// Database is the arguments database and time_limit.
type Database struct {
	Address   address.Address
	TimeLimit time.Duration
	// Unset says that the address is to come from the environment, which lacks it.
	Unset error
}

// Outlets is all that publishing needs to know of a scenario.
type Outlets struct {
	// Folder is that of the published plans, or empty. Read is the number of the one that was read, or 0.
	Folder string
	Read   int
	Blocks []Block
	// Suppliers is by scenario, and then by part.
	Suppliers map[string]map[string]string
	// Inputs are the files that must not be overwritten.
	Inputs []string
}

// Spare refuses an output that is an input, by whatever name or link it is reached.
func Spare(inputs []string, path string) error {
	if output, err := os.Stat(path); err == nil {
		for _, name := range inputs {
			if input, err := os.Stat(name); err == nil && os.SameFile(input, output) {
				return fmt.Errorf("%s would overwrite the input %s: choose another name", path, name)
			}
		}
	}
	return nil
}
