package starter

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/mmsrun/mmsrun/internal/base/dates"
	"github.com/mmsrun/mmsrun/internal/table/fault"
	"github.com/mmsrun/mmsrun/internal/table/grid"
	"github.com/mmsrun/mmsrun/internal/table/headed"
	"github.com/mmsrun/mmsrun/internal/table/sense"
)

// guessValidity finds the dates from and to which a line counts, under headers that a reader does not know.
func (b *block) guessValidity() {
	dated := headed.Only(b.found.profiles, func(p *headed.Profile) bool {
		return p.Some(spellsDate) && p.All(func(c grid.Cell) bool { return spellsDate(c) || headed.IsNoDate(c) })
	})
	if slices.ContainsFunc(dated, func(p *headed.Profile) bool { return sense.Validity(p.Terms) != "" }) {
		return
	}
	name := func(role string, p *headed.Profile) {
		if header := b.found.header[p.Column]; b.adopt(headed.SetItem("columns", role, header, "")) {
			b.notes = append(b.notes, fmt.Sprintf("the column %s is read as %s.", fault.Quote(header), role))
		}
	}
	never := func(c grid.Cell) bool {
		moment, err := dates.Parse(c.Text, dates.Unknown)
		return err == nil && moment.Year() >= 2099
	}
	for i, p := range dated {
		if role := shortValidity(p.Terms, b.found.header); role != "" {
			name(role, p)
		} else if i > 0 && p.Some(never) && !dated[i-1].Some(never) && dated[i-1].Column == p.Column-1 && !sense.IsFact(p.Terms) { // the second of two is open-ended
			name("valid_from", dated[i-1])
			name("valid_to", p)
		}
	}
}

var startOrEnd = regexp.MustCompile(`^(\pL+?)(start|str|on|end|off)(date?|dt)?$`)

// shortValidity reads a database's own names, such as ps_end or BOMENDDAT. What stands before the start or
// the end must be the bill itself, or begin most headers: a "Contract End" is the end of something else.
func shortValidity(t headed.Terms, header []string) (role string) {
	found := startOrEnd.FindStringSubmatch(strings.Join(t, ""))
	if found == nil {
		return ""
	}
	alike := slices.DeleteFunc(slices.Clone(header), func(text string) bool { return !strings.HasPrefix(headed.Key(text), found[1]) })
	switch {
	case found[1] != "bom" && found[1] != "structure" && 2*len(alike) <= len(header):
		return ""
	case found[2] == "end" || found[2] == "off":
		return "valid_to"
	}
	return "valid_from"
}
