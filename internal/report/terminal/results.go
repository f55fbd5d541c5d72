package terminal

import (
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/base/words"
	"github.com/mmsrun/mmsrun/internal/report"
)

// Detail says how much is told about where rules are broken.
type Detail int

// The levels of detail.
const (
	Brief Detail = iota // the first few places of each rule
	Full                // every place, within reason
)

// WriteResults ranks the sequencers of each demand and describes the recommended
// sequence. Over several demands it ends with a summary.
func WriteResults(w io.Writer, document *report.Document, detail Detail) error {
	return newPage(w).results(document, detail)
}

func (p *page) results(document *report.Document, detail Detail) error {
	if document.Horizon != nil {
		p.horizon(document, detail)
		p.published(document)
		return p.Flush()
	}
	noted := map[[2]string]bool{}
	for i := range document.Demands {
		d := &document.Demands[i]
		if i > 0 {
			p.blank()
		}
		p.demand(d, detail)
		for _, note := range d.Notes {
			if key := [2]string{d.Scenario, note}; !noted[key] {
				noted[key] = true
				p.say(faint, "Note: %s", note)
			}
		}
	}
	if len(document.Demands) > 1 {
		p.summary(document.Demands)
		p.findings(document)
	}
	p.causes("Backlog", document.Backlog)
	p.leftOut(document)
	p.published(document)
	return p.Flush()
}

func (p *page) published(document *report.Document) {
	if document.Published != nil {
		for _, line := range document.Published.Lines() {
			p.say(plain, "%s", line)
		}
	}
}

func (p *page) leftOut(document *report.Document) {
	for _, line := range document.LeftOutLines() {
		p.say(plain, "%s", line)
	}
	if len(document.LeftOut) > 0 {
		p.say(faint, "mmsrun inspect lists the rows that were left out.")
	}
}

func (p *page) demand(d *report.Demand, detail Detail) {
	p.say(heading, "%s / %s: %s of %s", d.Scenario, d.Demand, words.Count(d.Units, "unit"), words.Count(d.ProductsBuilt(), "product"))
	p.say(plain, "Objective: minimize %s", d.ObjectiveText())
	standings, recommended := rank(d), d.Recommended()
	if len(standings) > 1 {
		p.rankingTable(d, standings)
	} else if recommended != nil {
		p.scoreList(d, recommended)
	}
	p.seedTable(d, standings)
	p.blank()
	for _, s := range standings {
		p.setbacks(d, s)
	}
	for _, conflict := range d.Conflicts {
		p.say(bad, "Impossible: %s", conflict)
	}
	if recommended == nil {
		p.say(bad, "No sequence was found.")
	} else {
		p.recommendation(d, recommended)
		for _, s := range standings {
			if gain := d.StillGaining(s.top); gain != "" {
				p.say(plain, "%s was still improving: %s. A longer time limit may help.", d.Label(s.top), gain)
			}
		}
		p.sequence(d, recommended)
		p.shops(d)
		p.violations(d, recommended, detail)
	}
	p.checks(d.Checks)
}

// setbacks says why runs are not ok, once for each different cause.
func (p *page) setbacks(d *report.Demand, s standing) {
	var told []string
	for _, run := range s.runs {
		// What follows a first line, such as a plugin's stack, is on standard error.
		cause, _, _ := strings.Cut(run.Message, "\n")
		if run.Sequence != nil {
			cause = "it breaks " + brokenHardRules(d, run)
		}
		if run.Status != framework.StatusOK && !slices.Contains(told, cause) {
			told = append(told, cause)
			p.say(plain, "%s: %s: %s", d.Label(run), run.Status, cause)
		}
	}
}

func brokenHardRules(d *report.Demand, r *report.Result) string {
	return words.Joined(lists.Map(d.BrokenHardRules(r), func(rule report.Rule) string {
		return fmt.Sprintf("%q by %s", rule.Name, number(r.Scores[rule.Name]))
	}))
}

func (p *page) recommendation(d *report.Demand, r *report.Result) {
	if r.Fallback && d.Given {
		p.say(bad, "%s.", d.Warning())
		return
	}
	if r.Fallback {
		p.say(bad, "%s. It is the best that was found, by %s.", d.Warning(), d.Label(r))
		return
	}
	quality, gained := "", d.Gained()
	switch priority, bound, known := openPriority(d, r); {
	case d.Proven():
		quality = "proven optimal"
	case priority < 0:
		quality = "at the lower bound"
	case gained != "": // a gap to a weak bound says far less
	case known:
		quality = fmt.Sprintf("with a gap of %s to the lower bound of %s on %s",
			percent(report.Gap(r.Objective[priority], bound)), number(bound), d.Figures()[priority].Name)
	default:
		quality = "not proven optimal"
	}
	if gained != "" && quality != "" {
		gained += "; "
	}
	p.say(good, "Best: %s, %s (%s s)", d.Label(r), gained+quality, seconds(r.Seconds))
}

// sequence shows the orders if there are any, and otherwise the products.
func (p *page) sequence(d *report.Demand, r *report.Result) {
	head, tail := 50, 10
	if r.Orders != nil {
		head, tail = 20, 4
	}
	var words []string
	for k := 0; k < len(r.Sequence); k++ {
		if skipped := len(r.Sequence) - head - tail; k == head && skipped > 1 {
			words, k = append(words, fmt.Sprintf("... %d more ...", skipped)), k+skipped
		}
		words = append(words, unitName(d, r, k))
	}
	p.flow(plain, "Sequence: ", "  ", words)
	if len(words) < len(r.Sequence) {
		p.say(faint, "  --out plan.csv or --out plan.xlsx writes all of it.")
	}
}

func unitName(d *report.Demand, r *report.Result, k int) string {
	switch {
	case r.Order(k) == "":
		return word(r.Sequence[k])
	case len(d.Products) == 1 || r.Orders[k] == r.Sequence[k]:
		return word(r.Orders[k])
	}
	return fmt.Sprintf("%s (%s)", word(r.Orders[k]), r.Sequence[k])
}

// shops has a line for each, with the first units that it has still to build.
func (p *page) shops(d *report.Demand) {
	const shown = 5
	for i, shop := range d.Shops {
		own := d.In(i)
		var units []string
		for k := shop.Built; k < min(d.Units, shop.Built+shown); k++ {
			units = append(units, unitName(own, own.Recommended(), k))
		}
		if own.ToBuild() > shown {
			units = append(units, "...")
		}
		text := fmt.Sprintf("Shop %s: %s", word(shop.Name), shop)
		if launch := own.Launches()(shop.Built); !launch.IsZero() && units != nil {
			text += ", from " + launch.Format("Mon 15:04")
		}
		if units != nil {
			text += ": " + strings.Join(units, " ")
		}
		p.say(plain, "%s", text)
	}
}

// word quotes a name that would not read as one item of a list.
func word(name string) string {
	if name == "" || strings.ContainsAny(name, " ,") {
		return strconv.Quote(name)
	}
	return name
}

func (p *page) checks(checks []report.Check) {
	for _, check := range checks {
		if check.Holds {
			p.say(plain, "Check %q holds.", check.Name)
		} else {
			p.say(bad, "Check %q FAILED: %s", check.Name, check.Message)
		}
	}
}
