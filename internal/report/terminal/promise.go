package terminal

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/base/words"
	"github.com/mmsrun/mmsrun/internal/plan"
	"github.com/mmsrun/mmsrun/internal/report"
)

// WritePromise answers in sentences, with a short list of the orders that would move.
func WritePromise(w io.Writer, promise *report.Promise) error {
	p, asked := newPage(w), fmt.Sprintf("%s of %q", words.Counted(promise.Quantity, "unit"), promise.Product)
	if promise.Like != "" {
		asked = fmt.Sprintf("%s like order %q", words.Counted(promise.Quantity, "unit"), promise.Like)
	}
	switch {
	case promise.Reason == string(plan.ReasonUnbuildable):
		p.say(bad, "No date can be promised for %s, since %s.", asked, promise.Limit)
		return p.Flush()
	case promise.Date != nil:
		p.say(good, "%s can be built by %s.", asked, *promise.Date)
		p.say(plain, "The plan would build %s.", words.Joined(lists.Map(promise.Builds, func(b report.PromisedBuild) string {
			if !slices.ContainsFunc(promise.Builds, func(other report.PromisedBuild) bool { return other.Line != b.Line }) {
				return fmt.Sprintf("%s on %s", words.Number(float64(b.Units)), b.Date)
			}
			return fmt.Sprintf("%s on %s (line %s)", words.Number(float64(b.Units)), b.Date, b.Line)
		})))
	case promise.Proven:
		p.say(bad, "%s cannot be built by %s, the last day that is planned.", asked, promise.LastDate)
	default:
		p.say(bad, "No way was found to build %s by %s, the last day that is planned.", asked, promise.LastDate)
	}
	if len(promise.Moved) > 0 {
		p.say(plain, "This delays %s, but none beyond its due date.", countOrders(promise.Moved))
	}
	if left := slices.DeleteFunc(slices.Clone(promise.Moved), func(m report.Postponement) bool { return m.To != nil }); len(left) > 0 {
		p.say(plain, "Units of %s would leave the plan for the backlog, since they are not due by %s.", countOrders(left), promise.LastDate)
	}
	p.blank()
	limit := strings.ToUpper(promise.Limit[:1]) + promise.Limit[1:]
	switch {
	case promise.Date == nil:
		p.say(plain, "%s.", limit)
	case promise.Proven:
		p.say(plain, "No earlier date is possible. %s.", limit)
	default:
		p.say(plain, "No earlier date was found, though one may exist. %s.", limit)
	}
	if promise.Date == nil {
		p.say(plain, "To ask about later days, give the scenario a longer horizon.")
	}
	if len(promise.Waiting) > 0 {
		p.blank()
		p.say(plain, "The date could be %s if %s became late, or later than now:", *promise.Sooner, countOrders(promise.Waiting))
		p.postponements(promise.Waiting)
	}
	return p.Flush()
}

func countOrders(list []report.Postponement) string {
	return words.Counted(len(lists.Distinct(lists.Map(list, func(p report.Postponement) string { return p.Order }))), "order")
}

func (p *page) postponements(all []report.Postponement) {
	const most = 10
	type row = report.Postponement
	rows := all[:min(most, len(all))]
	p.table([]column{textColumn("Order", rows, func(r row) string { return r.Order })}, []column{
		numberColumn("Units", rows, func(r row) string { return strconv.Itoa(r.Units) }),
		textColumn("Due", rows, func(r row) string { return r.Due }),
		textColumn("Planned", rows, func(r row) string { return r.From }),
		textColumn("Would be", rows, func(r row) string { return *cmp.Or(r.To, new("backlog")) }),
	}, nil)
	p.unlisted(len(all) - most)
}
