package decl

import (
	"cmp"
	"errors"
	"maps"
	"slices"
	"time"

	"github.com/hashicorp/hcl/v2"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/base/dates"
	"github.com/mmsrun/mmsrun/internal/scenario/diag"
	"github.com/mmsrun/mmsrun/internal/scenario/expr"
	"github.com/mmsrun/mmsrun/internal/scenario/source"
)

// MaxHorizon is the most dates in a horizon.
const MaxHorizon = 366

// Horizon is a horizon block.
type Horizon struct {
	At hcl.Range
	// From is zero if the actuals are to give it. To is zero if there are so many working Days instead.
	From, To time.Time
	Days     int
	// IsFromGiven says that the command line has set From. Now is zero unless it has asked for today, and is then the time.
	IsFromGiven bool
	Now         time.Time
	// Release, Due, Weight and Rank name attributes, and Published a file or a folder. Each has no text if it is absent.
	Release, Due, Weight, Rank, Published Name
	// Split is any, same_line or never.
	Split      string
	EmptySlots int
	// Frozen is the last date that is frozen, unless that is given as so many working days.
	Frozen     time.Time
	FrozenDays int
	// Lines is empty if the file's own line is the only one.
	Lines []*HorizonLine
	// Checks are about the whole horizon.
	Checks []*Check
	Faulty bool
}

// HorizonLine is a line block within a horizon block.
type HorizonLine struct {
	Name
	// Scenario is a path.
	Scenario Name
	Where    expr.Value
}

// HorizonScores names what a check of a horizon sees, by itself or in scores.
func HorizonScores() []string { return []string{"backlog", "empty_slots", "late_orders"} }

// Misplaced reports a check that names the horizon's scores from another file.
func (h *Horizon) Misplaced(check *Check, faults *diag.List) {
	faults.Errorf(check.At, "check %q is about the whole horizon, so move it to the file with the horizon block, %s", check.Text, h.At.Filename)
}

func (d *decoder) horizon(block *hcl.Block) {
	if d.Horizon != nil {
		d.faults.Errorf(block.DefRange, "duplicate horizon: it is first declared at %s", diag.Cite(d.Horizon.At))
		return
	}
	args := d.openWith(block, withNamedBlocks(schemaOf("from", "to", "days", "release", "due", "weight", "rank", "split", "empty_slots", "published", "frozen"), "line"), "")
	to, published, frozen := args.get("to"), args.get("published"), args.get("frozen")
	h := &Horizon{
		At: block.DefRange, From: date(args.get("from")), To: date(to), Days: int(args.get("days").Whole(1, MaxHorizon)),
		Release: args.attribute("release"), Due: args.attribute("due"), Weight: args.attribute("weight"), Rank: args.attribute("rank"),
		EmptySlots: int(args.get("empty_slots").Whole(0, framework.MaxUnits)), Published: Name{published.Path(), published.At},
	}
	if frozen.IsNumber() || frozen.IsText() && len(frozen.Text()) <= len("366") {
		h.FrozenDays = int(frozen.Whole(0, MaxHorizon))
	} else {
		h.Frozen = date(frozen)
	}
	split := args.get("split")
	h.Split = cmp.Or(split.Text(), "any")
	switch {
	case args.faulty():
	case !slices.Contains([]string{"any", "same_line", "never"}, h.Split):
		split.Errorf(`must be "any", "same_line" or "never"`)
	case h.Rank.Text != "" && h.Weight.Text != "":
		args.get("rank").Errorf("takes the place of weight, so delete one of them. By rank the lowest number is the most urgent, and by weight the highest")
	case to.Set == args.has("days"):
		d.faults.Errorf(block.DefRange, `a horizon needs either its last date, as in to = "2026-03-06", or its working days, as in days = 5`)
	case to.Set && h.To.Before(h.From):
		to.Errorf("must not be before from, which is %s", dates.Text(h.From))
	case !h.From.IsZero() && h.To.After(h.From.AddDate(0, 0, MaxHorizon-1)):
		to.Errorf("must be less than %d days after from", MaxHorizon)
	case frozen.Set && !published.Set:
		frozen.Errorf(`needs a published plan to freeze: name it with published = "plan.csv"`)
	}
	for _, block := range args.Blocks {
		line := d.open(block, "scenario!", "where")
		if path := line.get("scenario"); d.declare("line of the horizon", label(block)) {
			h.Lines = append(h.Lines, &HorizonLine{label(block), Name{path.Path(), path.At}, line.get("where")})
		}
	}
	h.Faulty, d.Horizon = args.faulty(), h
}

func (a arguments) attribute(argument string) Name {
	value := a.get(argument)
	if value.IsText() && value.Text() == "" {
		value.Errorf("must name an attribute of the orders, or be left out")
	}
	return Name{value.Text(), value.At}
}

func date(value expr.Value) time.Time {
	if value.IsText() {
		day, err := dates.Parse(value.Text(), dates.Unknown)
		if errors.Is(err, dates.ErrAmbiguous) {
			value.Errorf("is %q, and %v: write it as in 2026-03-02", value.Text(), err)
			return time.Time{}
		} else if err == nil && !day.HasTime {
			return day.Time
		}
	}
	if value.Set {
		value.Errorf(`must be a date in quotes, such as "2026-03-02"`)
	}
	return time.Time{}
}

// isAboutHorizon reports whether an expression names one of a horizon's scores.
func isAboutHorizon(program *expr.Program) bool {
	members := program.Members(Scores)
	return refersToHorizon(program) || slices.ContainsFunc(HorizonScores(), func(name string) bool { return members[name] != hcl.Range{} })
}

// refersToHorizon reports whether it names one by itself, which no day's check can.
func refersToHorizon(program *expr.Program) bool {
	return slices.ContainsFunc(HorizonScores(), program.Refers)
}

// ForLine returns a line's scenario, followed by the blocks of the horizon's files, which all lines share.
func (f *Files) ForLine(line *HorizonLine) *Files {
	own := &Files{Path: line.Scenario.Text, Sound: true, texts: maps.Clone(f.texts), faults: f.faults, constants: f.constants}
	own.read(own.Path, line.Scenario.At, nil)
	if slices.ContainsFunc(own.blocks, func(block *hcl.Block) bool { return block.Type == "horizon" }) {
		f.faults.Errorf(line.Scenario.At, "%s has a horizon itself. A line's scenario has only its cycle time, shifts, rules, objective and sequencers", own.Path)
		own.Sound = false
	}
	f.refusePublishing(own)
	own.Included = append(own.Included, source.Identity(own.Path))
	shared := map[string]bool{}
	for _, block := range f.blocks {
		file := block.DefRange.Filename
		if _, known := shared[file]; !known {
			shared[file] = !slices.Contains(own.Included, source.Identity(file))
		}
		if shared[file] {
			own.blocks = append(own.blocks, block)
		}
	}
	return own
}
