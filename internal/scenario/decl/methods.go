package decl

import (
	"math"
	"path/filepath"
	"strings"
	"time"

	"github.com/hashicorp/hcl/v2"

	"github.com/mmsrun/mmsrun/internal/base/textfile"
	"github.com/mmsrun/mmsrun/internal/scenario/expr"
)

const (
	maxSeeds     = 100_000
	maxTimeLimit = 365 * 24 * time.Hour
)

func (d *decoder) sequencer(block *hcl.Block) {
	schema := schemaOf("type", "time_limit", "iterations", "seeds", "repeat_cycle", "options")
	args := d.openWith(block, schema, " The type's own settings go inside options = { ... }.")
	sequencer := &Sequencer{Name: label(block), Type: args.typeOr(label(block))}
	sequencer.Options.Given = args.get("options").Entries()
	sequencer.Options.Faulty = args.faulty()
	sequencer.Iterations = args.get("iterations").Whole(1, math.MaxInt64)
	sequencer.RepeatCycle = args.get("repeat_cycle").Bool()
	sequencer.Seeds = d.seeds(args.get("seeds"))
	if seconds, at := args.positive("time_limit", expr.Value.Seconds); seconds > maxTimeLimit.Seconds() {
		d.faults.Errorf(at, "time_limit must be at most a year")
	} else if seconds > 0 {
		sequencer.TimeLimit = max(1, time.Duration(math.Round(seconds*float64(time.Second))))
	}
	if d.declare("sequencer", sequencer.Name) {
		d.Sequencers = append(d.Sequencers, sequencer)
	}
}

// typeOr returns the block's type, which has no text if it is faulty.
func (a arguments) typeOr(name Name) Name {
	if !a.has("type") {
		return name
	}
	value := a.get("type")
	if value.IsText() && value.Text() == "" {
		value.Errorf("must not be empty")
	}
	return Name{value.Text(), value.At}
}

func (d *decoder) seeds(list expr.Value) (seeds []int64) {
	items := list.Items()
	if list.IsList() && (len(items) == 0 || len(items) > maxSeeds) {
		list.Errorf("must list between 1 and %d seeds", maxSeeds)
		return nil
	}
	seen := map[int64]bool{}
	for _, item := range items {
		before := d.faults.Errors()
		seed := item.Whole(math.MinInt64, math.MaxInt64)
		if seen[seed] && d.faults.Errors() == before {
			d.faults.Errorf(item.At, "duplicate seed %d: it would only repeat a job", seed)
		}
		seeds, seen[seed] = append(seeds, seed), true
	}
	return seeds
}

func (d *decoder) criterion(block *hcl.Block) {
	args := arguments{BodyContent: new(hcl.BodyContent), decoder: d, before: d.troubles()}
	var found hcl.Diagnostics
	args.Attributes, found = block.Body.JustAttributes()
	d.faults.Extend(found)
	criterion := &Criterion{Name: label(block), IsRule: block.Type == "rule", Type: args.typeOr(label(block))}
	for _, argument := range inWrittenOrder(args.Attributes) {
		switch name := argument.Name; {
		case name == "type":
		case name == "where" && criterion.IsRule:
			criterion.Where = args.get(name)
		case name == "hard" && criterion.IsRule:
			criterion.Hard = args.get(name).Bool()
		default:
			criterion.Options.Given = append(criterion.Options.Given, expr.Entry{Key: name, KeyAt: argument.NameRange, Value: args.get(name)})
		}
	}
	criterion.Options.Faulty = args.faulty()
	if d.declare("measure or rule", criterion.Name) {
		d.Criteria = append(d.Criteria, criterion)
	}
}

func (d *decoder) objective(block *hcl.Block) {
	args := d.open(block, "minimize!")
	terms := args.amounts("minimize", expr.Value.Amount)
	if len(terms) == 0 && !args.faulty() {
		d.faults.Errorf(args.Attributes["minimize"].Range, "minimize is empty: name a measure or a rule, as in { variance = 1 }")
	}
	d.Objective = append(d.Objective, terms)
}

func (d *decoder) check(block *hcl.Block) {
	args := d.open(block, "condition!", "message")
	check, later := &Check{Name: label(block)}, []string{Scores}
	besideHorizon := d.Horizon != nil && d.Horizon.At.Filename == block.DefRange.Filename
	if d.Horizon != nil {
		later = append(later, HorizonScores()...)
	}
	if message := args.Attributes["message"]; message != nil {
		check.Message, check.MessageAt = d.evaluator.Compile(message.Expr, later...), message.Expr.Range()
	}
	if condition := args.Attributes["condition"]; condition != nil {
		check.Condition, check.ConditionAt = d.evaluator.Compile(condition.Expr, later...), condition.Expr.Range()
		written := check.ConditionAt.SliceBytes(d.files.texts[check.ConditionAt.Filename])
		check.Written = strings.Join(strings.Fields(string(written)), " ")
	}
	switch {
	case !d.declare("check", check.Name) || check.Condition == nil:
	case besideHorizon && (isAboutHorizon(check.Condition) || check.Message != nil && refersToHorizon(check.Message)):
		d.Horizon.Checks = append(d.Horizon.Checks, check)
	case refersToHorizon(check.Condition) || check.Message != nil && refersToHorizon(check.Message):
		d.Horizon.Misplaced(check, d.faults)
	default:
		d.Checks = append(d.Checks, check)
	}
}

func (d *decoder) plugin(block *hcl.Block) {
	args := d.open(block, "path!", "args", "code", "sha256", "env")
	plugin := &Plugin{Name: label(block), Arguments: map[string]hcl.Range{}}
	for name, argument := range args.Attributes {
		plugin.Arguments[name] = argument.Expr.Range()
	}
	plugin.Folder = filepath.Dir(plugin.At.Filename)
	plugin.Path = textfile.Locate(plugin.Folder, args.get("path").WrittenPath())
	plugin.Env, plugin.Sums = args.get("env").TextMap(), sums(args.get("sha256"))
	for _, arg := range args.names("args") {
		// A script of several lines ends in a line break, as a mangled path does not.
		if strings.ContainsAny(arg.Text, "\t\n\r") && !strings.HasSuffix(arg.Text, "\n") {
			d.faults.Warnf(arg.At, "this argument holds a tab or a line break. If it is a path, write it with forward slashes")
		}
		plugin.Args = append(plugin.Args, textfile.Locate(plugin.Folder, arg.Text))
	}
	if code := args.get("code"); code.Set {
		before := d.faults.Errors()
		for _, file := range code.Items() {
			plugin.Code = append(plugin.Code, file.WrittenPath())
		}
		if len(plugin.Code) == 0 && d.faults.Errors() == before {
			code.Errorf("is empty: name the files that hold the plugin's code, or leave it out")
		}
	}
	if strings.Contains(plugin.Text, ".") {
		d.faults.Errorf(plugin.At, `a plugin's name cannot hold a dot, which divides it from the sequencer in a type`)
	}
	plugin.Faulty = args.faulty()
	if d.declare("plugin", plugin.Name) {
		d.Plugins = append(d.Plugins, plugin)
	}
}

// sums takes one sum, or a sum for each platform. An empty pin must not pass for none.
func sums(value expr.Value) map[string]string {
	if !value.Set {
		return nil
	}
	if !value.IsObject() {
		return map[string]string{"": value.Text()}
	}
	sums := value.TextMap()
	if len(sums) == 0 {
		value.Errorf("is empty: give a sum for each platform, or leave it out")
	}
	return sums
}
