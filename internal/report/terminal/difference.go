package terminal

import (
	"io"
	"strconv"

	"github.com/mmsrun/mmsrun/internal/base/words"
	"github.com/mmsrun/mmsrun/internal/report"
	"github.com/mmsrun/mmsrun/internal/report/difference"
)

// mostDifferences is how many units each list shows. JSON has them all.
const mostDifferences = 100

// WriteDifference shows how one plan differs from another.
func WriteDifference(w io.Writer, d *difference.Difference, severalDemands bool) error {
	p := newPage(w)
	p.say(heading, "In sequence: %d of %s (%s)", d.InSequence, words.Count(d.Planned, "planned unit"), report.Percent(d.Adherence))
	p.say(plain, "%d moved, %d added, %d missing, by %s.", len(d.Moved), len(d.Added), len(d.Missing), d.By)
	if passed := d.Planned - d.InSequence - len(d.Moved) - len(d.Missing); passed > 0 {
		p.say(plain, "Out of sequence in the same position, as others went past: %d.", passed)
	}
	if len(d.Shifts) > 0 {
		p.shifts(d.Shifts)
	}
	from := func(u difference.Unit) string { return placeText(u.From, severalDemands) }
	to := func(u difference.Unit) string { return placeText(u.To, severalDemands) }
	for i, units := range [][]difference.Unit{d.Moved, d.Added, d.Missing} {
		if len(units) == 0 {
			continue
		}
		shown := units[:min(len(units), mostDifferences)]
		names := textColumn([]string{"moved", "added", "missing"}[i], shown, func(u difference.Unit) string { return u.Name })
		p.table([]column{names}, []column{textColumn("from", shown, from), textColumn("to", shown, to)}, nil)
		if more := len(units) - len(shown); more > 0 {
			p.say(faint, "and %d more; --format json lists them.", more)
		}
	}
	return p.Flush()
}

func placeText(place *difference.Place, named bool) string {
	switch {
	case place == nil:
		return ""
	case named && place.Label() != "":
		return place.Label() + ": " + strconv.Itoa(place.Position)
	}
	return strconv.Itoa(place.Position)
}
