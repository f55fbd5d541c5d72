package importer

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/zclconf/go-cty/cty"

	"github.com/mmsrun/mmsrun/internal/start/scaffold"
)

// instance is a problem in the format of CSPLib's problem 001.
type instance struct {
	cars    int
	options []ratio
	classes []class
}

// class is the cars that have the same options.
type class struct {
	name  string
	cars  int
	flags []int
}

// CSPLib converts an instance of CSPLib's problem 001. Its ratio rules get the
// given count option: "excess" or "windows".
func CSPLib(path, count string) (*Import, error) {
	records, err := readRecords(path, func(line string) []string {
		if comment := strings.IndexAny(line, "#%"); comment >= 0 {
			line = line[:comment]
		}
		return strings.Fields(line)
	})
	if err != nil {
		return nil, err
	}
	parsed, err := parseInstance(records)
	if err != nil {
		// The format does not insist on its line breaks, but only they can place a fault.
		var again error
		if parsed, again = parseInstance(regroup(records)); again != nil {
			return nil, err
		}
	}
	file := scaffold.File{Name: scaffold.ScenarioFile, Content: parsed.scenario(filepath.Base(path), count)}
	return carsImport([]scaffold.File{file}, parsed.cars, len(parsed.options)), nil
}

// regroup cuts the numbers into the lines that they should have been on.
func regroup(records []record) []record {
	fields := slices.Concat(records...)
	if len(fields) < 3 {
		return records
	}
	options, err := fields[1].whole("", 1)
	if err != nil || len(fields) < 3+2*options {
		return records
	}
	grouped := []record{fields[:3], fields[3 : 3+options], fields[3+options : 3+2*options]}
	return slices.AppendSeq(grouped, slices.Chunk(fields[3+2*options:], 2+options))
}

func parseInstance(records []record) (*instance, error) {
	sizes := records[0]
	if err := sizes.expect(3, "the numbers of cars, options and classes"); err != nil {
		return nil, err
	}
	cars, badCars := sizes[0].whole("the number of cars", 1)
	options, badOptions := sizes[1].whole("the number of options", 1)
	classes, badClasses := sizes[2].whole("the number of classes", 1)
	if err := cmp.Or(badCars, badOptions, badClasses); err != nil {
		return nil, err
	}
	parsed := &instance{cars: cars}
	if err := parsed.readOptions(records, options); err != nil {
		return nil, err
	}
	if err := parsed.readClasses(records[3:]); err != nil {
		return nil, err
	}
	total := 0
	for _, c := range parsed.classes {
		total += c.cars
	}
	switch listed := len(parsed.classes); {
	case listed > classes:
		return nil, records[3+classes][0].errorf("line %d announces %d classes, but this is one more", sizes[0].line, classes)
	case listed < classes:
		return nil, records[len(records)-1][0].errorf("the file ends after %d classes, but line %d announces %d", listed, sizes[0].line, classes)
	case total != cars:
		return nil, sizes[0].errorf("this line announces %d cars, but the classes add up to %d", cars, total)
	}
	return parsed, nil
}

func (in *instance) readOptions(records []record, options int) error {
	if len(records) > 1 && len(records[1]) == options+2 {
		return records[1][0].errorf("this is a class, but the two lines of ratios must come first: each option's limit, then each option's window. " +
			"CSPLib's data.txt leaves them out of some instances")
	}
	if len(records) < 3 {
		return records[len(records)-1][0].errorf("the file ends before the options' limits and windows")
	}
	limits, windows := records[1], records[2]
	if err := cmp.Or(limits.expect(options, "a limit for each option"), windows.expect(options, "a window for each option")); err != nil {
		return err
	}
	for i := range options {
		option, err := parseRatio(fmt.Sprintf("option_%d", i+1), limits[i], windows[i])
		if err != nil {
			return err
		}
		in.options = append(in.options, option)
	}
	return nil
}

func (in *instance) readClasses(records []record) error {
	firstLines := map[int]int{}
	for _, r := range records {
		if err := r.expect(2+len(in.options), "a class, its cars and a flag for each option"); err != nil {
			return err
		}
		id, badID := r[0].whole("the class", 0)
		cars, badCars := r[1].whole("the number of cars", 0)
		if err := cmp.Or(badID, badCars); err != nil {
			return err
		}
		if first, twice := firstLines[id]; twice {
			return r[0].errorf("class %d is already in line %d", id, first)
		}
		firstLines[id] = r[0].line
		c := class{name: strconv.Itoa(id), cars: cars}
		for i, option := range in.options {
			flag, err := r[2+i].flag("the flag for " + option.name)
			if err != nil {
				return err
			}
			c.flags = append(c.flags, flag)
		}
		in.classes = append(in.classes, c)
	}
	return nil
}

func (in *instance) scenario(source, count string) []byte {
	s := scaffold.New(fmt.Sprintf("Car sequencing (CSPLib problem 001), imported from %s.", source), "Each product is a class of cars, and 1 marks an option that it has.")
	var units []scaffold.Pair
	for _, c := range in.classes {
		attributes := make([]scaffold.Pair, len(in.options))
		for i, option := range in.options {
			attributes[i] = scaffold.Pair{Key: option.name, Value: number(c.flags[i])}
		}
		s.Paragraph()
		scaffold.SetObject(s.Block("product", c.name), "attributes", attributes...)
		units = append(units, scaffold.Pair{Key: c.name, Value: number(c.cars)})
	}
	s.Paragraph()
	scaffold.SetObject(s.Block("demand", cmp.Or(strings.TrimSuffix(source, filepath.Ext(source)), source)), "units", units...)
	var rules []string
	for _, option := range in.options {
		s.Paragraph()
		addRatio(s, option).SetAttributeValue("count", cty.StringVal(count))
		rules = append(rules, option.name)
	}
	s.Paragraph("A score of 0 solves the instance.")
	addObjective(s, rules)
	return s.Bytes()
}
