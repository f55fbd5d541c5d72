// Package importer turns public benchmarks of car sequencing and line balancing into ordinary scenarios.
package importer

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/base/textfile"
	"github.com/mmsrun/mmsrun/internal/base/words"
	"github.com/mmsrun/mmsrun/internal/start/scaffold"
)

// maxFileSize is a hundred times the largest published instance.
const maxFileSize = 16 << 20

// Import is a converted instance.
type Import struct {
	// Files ends with the scenario, which names the others.
	Files []scaffold.File
	// Summary says what it holds, and Command is what to run the scenario with.
	Summary, Command string
}

func carsImport(files []scaffold.File, cars, rules int) *Import {
	return &Import{files, words.Count(cars, "car") + ", " + words.Count(rules, "rule"), "mmsrun"}
}

// field is a value in a file, with its place for messages.
type field struct {
	path string
	line int
	text string
}

func (f field) errorf(format string, args ...any) error {
	return fmt.Errorf("%s:%d: %s", f.path, f.line, fmt.Sprintf(format, args...))
}

// whole reads a number of at least least. What says which number it is.
func (f field) whole(what string, least int) (int, error) {
	number, err := strconv.Atoi(f.text)
	if err != nil || number < least || number > framework.MaxUnits {
		return 0, f.errorf("%s must be a whole number from %d to %d, not %.40q", what, least, framework.MaxUnits, f.text)
	}
	return number, nil
}

func (f field) flag(what string) (int, error) {
	if f.text != "0" && f.text != "1" {
		return 0, f.errorf("%s must be 0 or 1, not %.40q", what, f.text)
	}
	return int(f.text[0] - '0'), nil
}

// record is the fields of a line. It has at least one.
type record []field

func (r record) expect(count int, what string) error {
	if len(r) != count {
		return r[0].errorf("expected %d values (%s), but the line has %d", count, what, len(r))
	}
	return nil
}

// readRecords splits each line of a file, and leaves out those with no fields.
func readRecords(path string, split func(line string) []string) ([]record, error) {
	data, err := textfile.ReadBytes(path, maxFileSize)
	if err != nil {
		return nil, fmt.Errorf("cannot read %s: %w", path, err)
	}
	text, err := textfile.Decode(data, "")
	if bad, ok := errors.AsType[*textfile.Error](err); ok {
		return nil, field{path: path, line: bad.Line}.errorf("%s", bad.Message)
	} else if err != nil {
		return nil, err
	}
	var records []record
	content := strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n").Replace(text)
	for i, line := range strings.Split(content, "\n") {
		var r record
		for _, value := range split(line) {
			r = append(r, field{path, i + 1, value})
		}
		if len(r) > 0 {
			records = append(records, r)
		}
	}
	if len(records) == 0 {
		return nil, field{path: path, line: 1}.errorf("the file holds no data")
	}
	return records, nil
}

// ratio is "at most so many of so many in a row".
type ratio struct {
	// name is that of the rule, and of the attribute that is 1 for the cars it counts.
	name       string
	atMost, of int
}

func parseRatio(name string, atMost, of field) (r ratio, err error) {
	r.name = name
	if r.atMost, err = atMost.whole("the limit of "+name, 0); err != nil {
		return r, err
	}
	if r.of, err = of.whole("the window of "+name, 1); err != nil {
		return r, err
	}
	if r.atMost > r.of {
		return r, of.errorf("the limit of %s, %d, is more than its window of %d", name, r.atMost, r.of)
	}
	return r, nil
}
