package table

import (
	"fmt"
	"slices"
	"strings"

	"github.com/mmsrun/mmsrun/internal/base/suggest"
	"github.com/mmsrun/mmsrun/internal/table/fault"
	"github.com/mmsrun/mmsrun/internal/table/grid"
	"github.com/mmsrun/mmsrun/internal/table/headed"
	"github.com/mmsrun/mmsrun/internal/table/heading"
	"github.com/mmsrun/mmsrun/internal/table/sense"
)

// statuses leaves out the rows that are finished, cancelled, blocked or on hold, and stops at those of which it cannot tell.
type statuses struct {
	*tally
	// known caches each status's standing.
	known map[string]sense.Standing
	// listed has the statuses that the settings keep.
	listed []string
}

func (t *tally) siftByStatus(spare []*headed.Profile) {
	s := &statuses{t, map[string]sense.Standing{}, slices.Concat(t.Src.Open, t.Src.AlsoOpen)}
	columns := headed.Only(spare, s.holdsStatuses)
	if t.IsNamed(statusRole) {
		columns = append(t.Study(t.Column(statusRole)), columns...)
	}
	if len(t.Src.Open) > 0 && len(columns) == 0 {
		t.FailMissing(statusRole, headed.ColumnsOf(headed.Only(spare, func(p *headed.Profile) bool { return p.Some(s.isListed) })), false)
	}
	main := max(0, slices.IndexFunc(columns, func(p *headed.Profile) bool { return t.IsNamed(statusRole) || p.Some(s.isListed) }))
	for i, p := range columns {
		t.Pass(p.Column, statusRole)
		t.statuses = append(t.statuses, p.Column)
		t.Sieve(func(next *grid.Row) string { return s.reasonAgainst(next.At(p.Column), p.Column, i == main) })
	}
	for _, p := range spare {
		if !t.Taken[p.Column] && !t.IsFilter(p.Column) && len(p.Values) > 0 {
			s.siftByMarks(p)
		}
	}
	for _, p := range columns {
		s.askAboutUnknown(p)
	}
}

// holdsStatuses passes over the State of an address.
func (s *statuses) holdsStatuses(p *headed.Profile) bool {
	if s.Taken[p.Column] || !sense.IsStatus(p.Terms) || p.Most(headed.IsDate) {
		return false
	}
	isAddress := p.Terms.Any("state estado stato") && headed.Mentions(s.Header, "city country zip postcode postal ciudad")
	return p.Terms.Any("~status") || (!p.Terms.Only("state") || !p.All(sense.IsRegion)) && (!isAddress && !s.isUsed(p) || p.Some(s.isKnown))
}

// isUsed reports whether a rule or the like names a column, which makes it an attribute.
func (t *tally) isUsed(p *headed.Profile) bool {
	return t.Kind.Name == "orders" && t.Src.Used[heading.Fold(t.Heading(p.Column))]
}

func (s *statuses) standing(status string) sense.Standing {
	standing, known := s.known[status]
	if !known {
		if standing = sense.StandingOf(status, s.Kind.Name == "supply"); headed.IsNull(status) || standing == sense.Partly && s.isNet() {
			standing = sense.Open
		} else if s.Kind.Name == "supply" && strings.EqualFold(status, "received") && !s.listsPurchases() {
			standing = sense.Unknown // in a stock list, it says that the pieces are here
		}
		s.known[status] = standing
	}
	return standing
}

// isListed reports whether the settings keep a status. Of several codes in one cell it must have one,
// and each that would leave the row out.
func (s *statuses) isListed(c grid.Cell) bool {
	lists := func(status string) bool {
		return slices.ContainsFunc(s.listed, func(kept string) bool { return heading.Fold(kept) == heading.Fold(status) })
	}
	codes := strings.Fields(c.Text)
	return lists(c.Text) || c.Text == strings.ToUpper(c.Text) && slices.ContainsFunc(codes, lists) &&
		!slices.ContainsFunc(codes, func(code string) bool {
			return !lists(code) && (len(code) > len("TECO") || s.standing(code) > sense.Open)
		})
}

func (s *statuses) reasonAgainst(c grid.Cell, column int, isMain bool) string {
	switch standing := s.standing(c.Text); {
	case s.isListed(c) || s.AsksFor(column, c.Text):
		return ""
	case standing >= sense.Finished:
		return standing.String()
	case isMain && len(s.Src.Open) > 0:
		return "of a status that open does not list"
	}
	return ""
}

// askAboutUnknown asks once for each status that is left and has no sure meaning.
func (s *statuses) askAboutUnknown(p *headed.Profile) {
	const mostAsked = 15
	var unknown []headed.Name
	seen := map[string]bool{}
	for next := range s.KeptRows() {
		if c := next.At(p.Column); !seen[c.Text] {
			if seen[c.Text] = true; s.standing(c.Text) != sense.Open && !s.isListed(c) && !s.AsksFor(p.Column, c.Text) {
				unknown = append(unknown, headed.Name{Text: c.Text, At: s.At(next.Number, p.Column)})
			}
		}
	}
	noStatus := s.harmless(p, "if the column is not a status, or every row counts")
	if len(unknown) > mostAsked {
		s.AskAbout(p, fmt.Sprintf("has %d statuses that are not known. List those that count in the setting open.", len(unknown)), noStatus)
		return
	}
	s.checkOpen(p)
	for i, status := range unknown {
		doubt := fmt.Sprintf("The status %s may or may not mean that the row counts.", fault.Quote(status.Text))
		if s.standing(status.Text) == sense.Partly {
			doubt = fmt.Sprintf("The status %s says that some are %s, but no column is known to say how many. Export that column too, or name it with columns = { %[2]s = \"HEADER\" }.", fault.Quote(status.Text), s.doneRole())
		}
		choices := []fault.Choice{headed.Set("also_open", status.Text, "if it counts as open"), s.Filtering(p.Column, "not in", []string{status.Text}, "to leave it out")}
		if i == 0 && !p.Some(s.isKnown) {
			choices = append(choices, noStatus)
		}
		s.Ask(status.At, doubt, choices...)
	}
}

func (s *statuses) isKnown(c grid.Cell) bool { return s.standing(c.Text) != sense.Unknown }

// checkOpen stops at a listed status that no row has, where it looks like a slip for one that is left out.
func (s *statuses) checkOpen(p *headed.Profile) {
	unlisted := p.Texts(func(c grid.Cell) bool {
		return !s.isListed(c) && s.standing(c.Text) < sense.Finished && len(c.Text) > len("TECO")
	})
	for _, listed := range s.Src.Open {
		near := suggest.Nearest(listed, unlisted)
		if near != "" && sense.StandingOf(listed, true) == sense.Unknown && !p.Some(func(c grid.Cell) bool { return strings.EqualFold(c.Text, listed) }) && !s.AsksFor(p.Column, near) {
			s.Ask(s.At(s.HeaderRow, p.Column), fmt.Sprintf("The setting open lists %s, which no row has, and does not list %s.", fault.Quote(listed), fault.Quote(near)),
				headed.Set("open", near, "if that is meant"), s.Filtering(p.Column, "not in", []string{near}, "to leave it out"))
		}
	}
}

// IsProgress reports whether a header is that of an order's status, or of a count of its units.
func IsProgress(header string) bool {
	terms := headed.TermsOf(header)
	return sense.IsStatus(terms) || sense.TallyOf(terms) != sense.NoTally
}
