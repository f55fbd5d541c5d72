package terminal

import (
	"io"
	"reflect"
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
		p.say(plain, "Units that kept their position, but are out of sequence because others passed them: %d.", passed)
	}
	if len(d.Shifts) > 0 {
		p.shifts(d.Shifts)
	}
	for i, units := range [][]difference.Unit{d.Moved, d.Added, d.Missing} {
		p.differing([]string{"moved", "added", "missing"}[i], units, severalDemands)
	}
	for _, shop := range d.Shops {
		p.blank()
		p.say(heading, "Shop %s: %d in sequence (%s), %d moved, %d in another lane", word(shop.Name), shop.InSequence, report.Percent(shop.Adherence), len(shop.Moved), len(shop.Lanes))
		if !reflect.DeepEqual(shop.Moved, d.Moved) {
			p.differing("moved", shop.Moved, severalDemands)
		} else if len(d.Moved) > 0 {
			p.say(plain, "The same units moved as in the first list above.")
		}
		if shown := shop.Lanes[:min(len(shop.Lanes), mostDifferences)]; len(shown) > 0 {
			p.table([]column{textColumn("other lane", shown, func(c difference.LaneChange) string { return c.Name })}, []column{
				textColumn("at", shown, func(c difference.LaneChange) string { return placeText(&c.At, severalDemands) }),
				numberColumn("from lane", shown, func(c difference.LaneChange) string { return strconv.Itoa(c.From) }),
				numberColumn("to lane", shown, func(c difference.LaneChange) string { return strconv.Itoa(c.To) }),
			}, nil)
			p.unlisted(len(shop.Lanes) - len(shown))
		}
	}
	return p.Flush()
}

func (p *page) differing(title string, units []difference.Unit, severalDemands bool) {
	if len(units) == 0 {
		return
	}
	from := func(u difference.Unit) string { return placeText(u.From, severalDemands) }
	to := func(u difference.Unit) string { return placeText(u.To, severalDemands) }
	shown := units[:min(len(units), mostDifferences)]
	names := textColumn(title, shown, func(u difference.Unit) string { return u.Name })
	p.table([]column{names}, []column{textColumn("from", shown, from), textColumn("to", shown, to)}, nil)
	p.unlisted(len(units) - len(shown))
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
