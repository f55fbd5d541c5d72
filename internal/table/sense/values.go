package sense

import (
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/mmsrun/mmsrun/internal/base/dates"
	"github.com/mmsrun/mmsrun/internal/table/condition"
	"github.com/mmsrun/mmsrun/internal/table/grid"
	"github.com/mmsrun/mmsrun/internal/table/headed"
	"github.com/mmsrun/mmsrun/internal/table/measure"
)

// IsYes is true of the ways in which exports set a flag.
func IsYes(c grid.Cell) bool {
	return headed.Among("1 x y yes true t ja j wahr oui si sim ano tak on 是")(c) || c.Text != "" && strings.Trim(c.Text, "✓✔☑✅√\ufe0f") == ""
}

// IsFlag is true of a flag, set or not.
func IsFlag(c grid.Cell) bool {
	return IsYes(c) || headed.Among("0 n no false f nein falsch non nao ne nie off 否")(c)
}

// IsDead is true of a status that takes a line of a bill out of use.
func IsDead(c grid.Cell) bool {
	return headed.Among("obsolete deleted inactive cancelled canceled expired superseded discontinued blocked void dnp dnf notfitted donotpopulate substitute alternate alternative alternativ ersatz byproduct coproduct reference "+
		"geloscht storniert gesperrt inaktiv output")(c) || headed.TermsOf(c.Text).Any("~alternatefor ~alternativefor ~alternativeto ~substitutefor ~donotfit ~donotuse")
}

// IsText is true of a column that holds mostly words or dates.
func IsText(p *headed.Profile) bool {
	return len(p.Values) > 0 && !p.Most(IsAmount) || p.All(IsPackedDate)
}

// IsPackedDate is true of 20260302, which is too large to be units.
func IsPackedDate(c grid.Cell) bool { return len(c.Text) == len("20260302") && dates.Is(c.Text) }

// IsWhole is true of a whole number.
func IsWhole(c grid.Cell) bool {
	value := headed.LooseNumber(c)
	return headed.LooksNumeric(c) && value == math.Trunc(value) && !strings.Contains(c.Text, ":")
}

// IsAmount is true of a number or a time, with or without a unit behind it.
func IsAmount(c grid.Cell) bool {
	amount := strings.TrimRightFunc(c.Text, unicode.IsLetter)
	_, unit := measure.Cut(c.Text)
	return headed.LooksNumeric(c) || unit != "" || strings.HasSuffix(c.Text, "%") && headed.LooksNumeric(grid.Cell{Text: strings.TrimRight(c.Text, "% ")}) ||
		headed.SecondsPer(c.Text[len(amount):]) > 0 && headed.LooksNumeric(grid.Cell{Text: strings.TrimSpace(amount)})
}

// IsSentence is true of text with a space in it.
func IsSentence(c grid.Cell) bool { return strings.Contains(c.Text, " ") }

// Counts reports whether a column counts as line numbers do: 1, 2, 3 or 10, 20, 30, perhaps with gaps.
func Counts(p *headed.Profile) bool {
	if !p.All(IsWhole) {
		return false
	}
	numbers := make([]float64, len(p.Values))
	for i, c := range p.Values {
		numbers[i] = headed.LooseNumber(c)
	}
	step := max(slices.Min(numbers), 1)
	return slices.Contains([]float64{1, 5, 10, 100, 1000, 10000}, step) && slices.Max(numbers) <= 3*step*float64(len(numbers))
}

var (
	outlineNumber = regexp.MustCompile(`^\d+([.,-]\d+)*\.?$`)
	indentedLevel = regexp.MustCompile(`^([.*>_+|-]+ ?)+(\d\d?)?\.*$`)
	namedLevel    = regexp.MustCompile(`(?i)^(?:l|lv|lvl|level|stufe|0[.,])? ?(\d\d?)(?:[.,]0+|\.+)?$`)
)

// IsOutline reports whether a column has numbers such as 1, 1.1 and 1.1.2. Unlike prices, each
// follows the one that it extends, and the first below another ends in 1 or 10.
func IsOutline(p *headed.Profile) bool { return isOutline(p, false) }

// MayBeOutline lets numbers be missing, under a header that speaks of positions.
func MayBeOutline(p *headed.Profile) bool {
	return isOutline(p, len(p.Terms) > 0 && (IsNumbering(p.Terms) || IsPlace(p.Terms)))
}

func isOutline(p *headed.Profile, gaps bool) bool {
	seen, nested := map[string]bool{}, false
	for _, c := range p.Values {
		if !outlineNumber.MatchString(c.Text) {
			return false
		}
		steps := outlineSteps(c.Text)
		if last := len(steps) - 1; last > 0 {
			above := strings.Join(steps[:last], ".")
			if !seen[above] || !gaps && !seen[above+"."] && strings.Trim(steps[last], "0") != "1" {
				return false
			}
			seen[above+"."], nested = true, true
		}
		seen[strings.Join(steps, ".")] = true
	}
	return nested
}

var dayAndMonth = regexp.MustCompile(`^(\d\d?[.-] ?\pL{3}|\pL{3}[ -]\d\d?)$`)

// IsSpoiledOutline is true of positions of which a spreadsheet has taken some for dates.
func IsSpoiledOutline(p *headed.Profile) bool {
	isDate := func(c grid.Cell) bool {
		return headed.IsDate(c) || dayAndMonth.MatchString(c.Text) && headed.TermsOf(c.Text).Any("jan feb mar mrz apr may mai jun jul aug sep oct okt nov dec dez")
	}
	return len(p.Terms) > 0 && (IsNumbering(p.Terms) || IsPlace(p.Terms) || IsLevel(p.Terms)) && p.Some(IsWhole) && p.Some(isDate)
}

// outlineSteps leaves off the zeros of 2.0, so that 0 alone has no step.
func outlineSteps(text string) []string {
	steps := strings.FieldsFunc(text, func(r rune) bool { return !unicode.IsDigit(r) })
	for len(steps) > 0 && strings.Trim(steps[len(steps)-1], "0") == "" {
		steps = steps[:len(steps)-1]
	}
	return steps
}

// IsIndented is true of a level such as ..2 or ***.
func IsIndented(c grid.Cell) bool { return indentedLevel.MatchString(c.Text) }

// HasIndents reports whether a column has levels that no price or count could be taken for.
func HasIndents(p *headed.Profile) bool {
	return p.Some(func(c grid.Cell) bool { return IsIndented(c) && !headed.LooksNumeric(c) && len(c.Text) > 1 }) && p.All(IsLevelValue) && len(p.Values) > 1
}

// IsLevelValue is true of what [Level] reads outside an outline.
func IsLevelValue(c grid.Cell) bool {
	_, ok := Level(c.Text, false)
	return ok
}

// Level reads a depth. A spreadsheet makes 0.1 of the level .1.
func Level(text string, outline bool) (int, bool) {
	if outline {
		return len(outlineSteps(text)), outlineNumber.MatchString(text)
	}
	found := namedLevel.FindStringSubmatch(text)
	if found == nil {
		if found = indentedLevel.FindStringSubmatch(text); found == nil {
			return 0, false
		}
	}
	if level, err := strconv.Atoi(found[len(found)-1]); err == nil {
		return level, true
	}
	return len(strings.ReplaceAll(text, " ", "")), true
}

// Nests reports whether plain numbers go up and down as the levels of a bill do: by one step at
// most on the way down, and with some level twice in a row, which line numbers never are.
func Nests(rows []*grid.Row, column int) bool {
	var levels []int
	for _, row := range rows {
		if level, ok := Level(row.TextAt(column), false); ok {
			levels = append(levels, level)
		}
	}
	if len(levels) < len(rows) || len(levels) == 0 || levels[0] > 1 || slices.Min(levels) < levels[0] {
		return false
	}
	stays, returns := false, false
	for i, level := range levels[1:] {
		if level > levels[i]+1 {
			return false
		}
		stays, returns = stays || level == levels[i] && level > levels[0], returns || level < levels[i]
	}
	return stays && returns
}

// Compares is true of a condition such as sunroof = yes, which no description would be.
func Compares(c grid.Cell) bool {
	parsed, err := condition.Parse(c.Text)
	if err != nil {
		return false
	}
	for test := range parsed.Tests() {
		if test.Operator != condition.Lists {
			return true
		}
	}
	return false
}

// JoinsCodes is true of a condition such as T01 and not T02, but not of "nut and bolt".
func JoinsCodes(c grid.Cell) bool {
	parsed, err := condition.Parse(c.Text)
	if err != nil || parsed.IsCode() {
		return false
	}
	for test := range parsed.Tests() {
		if test.Operator == condition.Lists && !strings.ContainsFunc(test.Values[0], unicode.IsDigit) {
			return false
		}
	}
	return true
}

// HasConditions reports whether a column's values are conditions, whatever it is called.
func HasConditions(p *headed.Profile) bool {
	parses := func(c grid.Cell) bool {
		_, err := condition.Parse(c.Text)
		return err == nil
	}
	isPlain := func(c grid.Cell) bool { return Compares(c) || JoinsCodes(c) }
	if IsFact(p.Terms) { // a remark such as "torque = 40" proves little
		return p.Some(isPlain) && p.All(parses) && p.Most(func(c grid.Cell) bool { return isPlain(c) || strings.ContainsFunc(c.Text, unicode.IsDigit) })
	}
	return p.Some(isPlain) && p.Most(parses)
}

// IsSubstance is true of what parts are made of.
func IsSubstance(c grid.Cell) bool {
	return headed.TermsOf(c.Text).Any("steel stainless aluminium aluminum brass bronze copper iron titanium rubber plastic nylon abs pvc ptfe pom epdm nbr hdpe wood plywood glass aisi astm generic ~stahl messing gummi")
}
