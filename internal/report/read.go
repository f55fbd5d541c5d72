package report

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/mmsrun/mmsrun/framework"
)

// Read decodes saved results. It ignores fields that it does not know, and refuses
// a newer format and whatever would lead a writer astray.
func Read(data []byte) (*Document, error) {
	d := new(Document)
	err := json.Unmarshal(data, d)
	if _, malformed := errors.AsType[*json.SyntaxError](err); malformed {
		return nil, describeJSONError(data, err)
	}
	// A field of another type does not stop Unmarshal, and a newer format may well have one.
	switch {
	case d.FormatVersion > FormatVersion:
		return nil, fmt.Errorf("its format_version is %d, and this mmsrun reads up to %d: use a newer mmsrun", d.FormatVersion, FormatVersion)
	case d.FormatVersion < 1:
		return nil, errors.New("it holds no mmsrun results (it has no format_version): give a file that --out or --format json wrote")
	case err != nil:
		return nil, describeJSONError(data, err)
	case d.Results == nil && d.Demands == nil:
		return nil, errors.New("it does not hold the results of a run. For the page of a balance or a comparison, run that command again with --out FILE.html")
	}
	d.markCosts()
	if err := d.link(); err != nil {
		return nil, fmt.Errorf("the results contradict themselves: %w. Save them again", err)
	}
	d.Study = d.Contests()
	return d, nil
}

// markCosts completes results that were stored before they said which rules are costs.
func (d *Document) markCosts() {
	for _, demand := range d.Demands {
		for i, rule := range demand.Rules {
			demand.Rules[i].IsCost = rule.IsCost || !rule.Hard && rule.Type == "changeover"
		}
	}
}

func describeJSONError(data []byte, err error) error {
	line := func(offset int64) int { return 1 + bytes.Count(data[:min(offset, int64(len(data)))], []byte("\n")) }
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		return fmt.Errorf("line %d: it is not JSON, or is cut short (%w): give a file that --out or --format json wrote", line(syntax.Offset), err)
	}
	if mismatch, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		return fmt.Errorf("line %d: %s cannot hold this %s. Save the results again", line(mismatch.Offset), mismatch.Field, mismatch.Value)
	}
	return err
}

// link gives each demand its results, and checks them.
func (d *Document) link() error {
	if d.Results == nil || d.Demands == nil {
		return errors.New(`"results" or "demands" is missing`)
	}
	rest := d.Results
	for i := range d.Demands {
		demand, count := &d.Demands[i], 0
		for count < len(rest) && rest[count].Scenario == demand.Scenario && rest[count].Demand == demand.Demand {
			count++
		}
		demand.inHorizon = d.Horizon != nil
		demand.Results, rest = rest[:count:count], rest[count:]
		if err := demand.check(); err != nil {
			return fmt.Errorf("demand %q of %q: %w", demand.Demand, demand.Scenario, err)
		}
	}
	if err := d.Horizon.check(); err != nil {
		return err
	}
	if len(rest) > 0 {
		return fmt.Errorf(`a result for demand %q of %q is out of order, or that demand is not in "demands"`, rest[0].Demand, rest[0].Scenario)
	}
	return nil
}

func (d *Demand) check() error {
	wanted, units := make(map[string]int, len(d.Products)), 0
	for _, product := range d.Products {
		if product.Units < 0 || product.Units > framework.MaxUnits {
			return fmt.Errorf("product %q has %d units", product.Name, product.Units)
		}
		wanted[product.Name] += product.Units
		units += product.Units
	}
	if units != d.Units || units == 0 {
		return fmt.Errorf("it has %d units, and its products have %d", d.Units, units)
	}
	if _, err := d.Line.decode(); err != nil {
		return err
	}
	for _, term := range slices.Concat(d.Objective...) {
		if !slices.Contains(d.ScoreNames(), term.Name) {
			return fmt.Errorf("the objective names %q, which is no measure or rule", term.Name)
		}
	}
	if err := cmp.Or(d.checkMerits(), d.checkShops()); err != nil {
		return err
	}
	sequences, recommended := 0, 0
	for i := range d.Results {
		r := &d.Results[i]
		if err := d.checkResult(r, wanted); err != nil {
			return fmt.Errorf("the result of %q: %w", r.Sequencer, err)
		}
		if r.Sequence != nil {
			sequences++
		}
		if r.Best || r.Fallback {
			recommended++
		}
	}
	if recommended != min(1, sequences) {
		return fmt.Errorf("%d of its results are marked best or fallback", recommended)
	}
	if recommended == 0 {
		return nil
	}
	for name, column := range d.OrderAttributes {
		if len(column.picks) != d.Units {
			return fmt.Errorf("attribute %q has %d values for %d units", name, len(column.picks), d.Units)
		}
	}
	if err := d.Analysis.check(d.Units); err != nil {
		return err
	}
	return d.checkShopAnalysis()
}

func (d *Demand) checkResult(r *Result, wanted map[string]int) error {
	ok := r.Status == framework.StatusOK
	others := []framework.Status{framework.StatusInfeasible, framework.StatusDeclined, framework.StatusTimeout, framework.StatusError}
	switch {
	case !ok && !slices.Contains(others, r.Status):
		return fmt.Errorf("there is no status %q", r.Status)
	case !ok && (r.Best || r.Optimal), ok && r.Fallback:
		return fmt.Errorf("best, optimal and fallback do not fit its status %q", r.Status)
	case r.Sequence == nil && (ok || r.Fallback || len(r.Scores)+len(r.Objective)+len(r.Violations) > 0):
		return errors.New("it has no sequence")
	case r.Sequence == nil:
		return nil
	case len(r.Sequence) != d.Units, r.Orders != nil && len(r.Orders) != d.Units:
		return fmt.Errorf("its sequence or its orders do not number %d", d.Units)
	case len(r.Objective) != len(d.Objective):
		return fmt.Errorf("its objective has %d values for %d priorities", len(r.Objective), len(d.Objective))
	}
	built := make(map[string]int, len(wanted))
	for k, product := range r.Sequence {
		if built[product]++; built[product] > wanted[product] {
			return fmt.Errorf("position %d: %q is beyond the demand", k+1, product)
		}
	}
	var missing []string
	for _, name := range d.ScoreNames() {
		if score, ok := r.Scores[name]; !ok || score < 0 {
			missing = append(missing, name)
		}
	}
	if len(missing) > 0 {
		return fmt.Errorf("the score of %s is missing or negative", strings.Join(missing, ", "))
	}
	for _, v := range r.Violations {
		if len(v.Products) != len(v.Positions) || v.Orders != nil && len(v.Orders) != len(v.Positions) {
			return fmt.Errorf("a violation of %q names more or fewer units than positions", v.Rule)
		}
	}
	return d.checkShopOrders(r)
}

func (a *Analysis) check(units int) error {
	if a == nil {
		return errors.New(`"analysis" is missing`)
	}
	last := 0
	for _, end := range a.Stretches {
		if end <= last {
			return errors.New("the stretches do not rise")
		}
		last = end
	}
	if last != units {
		return fmt.Errorf("the stretches end at %d, not at %d", last, units)
	}
	misfit := func(series ...[]float64) bool {
		return slices.ContainsFunc(series, func(values []float64) bool { return len(values) != len(a.Stretches) })
	}
	for _, part := range a.Parts {
		if s := part.Series; s != nil && misfit(s.Used, s.Low, s.High) {
			return fmt.Errorf("the series of part %q do not match the stretches", part.Name)
		}
		if slices.ContainsFunc(part.CallOffs, func(position int) bool { return position < 1 || position > units }) {
			return fmt.Errorf("a call-off of part %q is outside the sequence", part.Name)
		}
	}
	for _, station := range a.Stations {
		if s := station.Series; s != nil && (misfit(s.Load, s.Overload) || s.Peak != nil && misfit(s.Peak)) {
			return fmt.Errorf("the series of station %q do not match the stretches", station.Name)
		}
		if slices.ContainsFunc(station.Calls, func(call Call) bool { return call.Position < 1 || call.Position > units }) {
			return fmt.Errorf("a call for a helper at station %q is outside the sequence", station.Name)
		}
	}
	return nil
}
