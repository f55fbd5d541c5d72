package report

import (
	"fmt"
	"slices"

	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/base/words"
)

// Published says where a plan went.
type Published struct {
	// Number is 0 without a folder of plans.
	Number int `json:"number,omitempty"`
	// Files begins with the numbered ones. Removed has the call-offs of suppliers who now have none.
	Files   []string         `json:"files"`
	Removed []string         `json:"removed,omitempty"`
	Tables  []PublishedTable `json:"tables,omitempty"`
	// NoSupplier has the parts that are called off, and are on no supplier's list. NoStation has those on no station's.
	NoSupplier []string `json:"no_supplier,omitempty"`
	NoStation  []string `json:"no_station,omitempty"`
}

// PublishedTable is a database's table that holds the plan.
type PublishedTable struct {
	Database string `json:"database"`
	Table    string `json:"table"`
	Rows     int    `json:"rows"`
}

func (t PublishedTable) String() string { return fmt.Sprintf("table %q of %s", t.Table, t.Database) }

// Places lists the files and then the tables.
func (p *Published) Places() []string {
	return slices.Concat(p.Files, lists.Map(p.Tables, PublishedTable.String))
}

// Lines says it all in sentences.
func (p *Published) Lines() (lines []string) {
	const most = 8
	say := func(lead string, items []string) {
		if len(items) > 0 {
			lines = append(lines, lead+": "+words.Listed(items, most)+".")
		}
	}
	say("Published", p.Files)
	say("Published", lists.Map(p.Tables, PublishedTable.String))
	say("Removed, as they have no call-offs now", p.Removed)
	say("Parts that are called off, but have no supplier and so no list", p.NoSupplier)
	say("Parts that have no station, and so are on no line-side list", p.NoStation)
	return lines
}
