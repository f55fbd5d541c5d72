package condition

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/mmsrun/mmsrun/internal/table/heading"
)

func van(attribute string) string {
	return map[string]string{
		"sunroof": "yes", "paint_colour": "dark red", "body": "crew", "width": "50", "load": "1,5", "mass": "1,200",
		"due": "02.03.2026 14:00", "built": "03/04/2026", "owner": "O'Neil", "options": "T01, T04;X9+7",
	}[heading.Fold(attribute)]
}

func TestMeanings(t *testing.T) {
	for want, texts := range map[bool][]string{
		true: {
			"sunroof = yes", "SUNROOF==yes", "[Paint Colour] = 'dark red'", `paint_colour = “dark red”`, "body <> bus", "body IN (bus; crew)",
			"body not in (bus)", "width >= 50", "width > 9", "load < 1.6", "mass > 1", "due <= 2026-03-02", "due > '2026-03-02 13:59'",
			"built > 2026-01-01", "owner = 'O''Neil'", "T01 and not (T02 or T03)", "X9 AND 7", "T02 and T03 or T04", "not not T01", "towbar = ''",
			"not towbar > 0",
		},
		false: {
			"sunroof = Yes", "sunroof != yes", "width = 50.0", "width < 50", "due > 2026-03-02", "T0", "t01", "not T01 and T02",
			"T02 and (T03 or T04)", "towbar > 0", "towbar <= 0",
		},
	} {
		for _, text := range texts {
			c, err := Parse(text)
			if err != nil {
				t.Fatalf("%s: %v", text, err)
			}
			if got, err := c.Holds(van); got != want || err != nil {
				t.Errorf("%s is %v, %v", text, got, err)
			}
		}
	}
}

func TestFaults(t *testing.T) {
	for text, want := range map[string]string{
		"": "missing before the end", "a =": "a value is missing", "a = b c": "in quotes", "T01 T02": `"T02" cannot follow "T01"`,
		"(T01": ") must follow", "a = 'b": "not closed", "[a = b": "not closed", "T01 & T02": "AND, OR and NOT", "T01+T02": "not one option code",
		"-T01": "not one option code", "a in b": "( must follow", "a in (b,)": "a value is missing", "[a b]": "[a b] = yes", "a > red": "neither a number nor a date",
		"a > 03/04/2026": "two ways", "mass > 2": "two ways", "built < 2026-03-15": "two ways", "body > 2": `"crew": it is not a number`,
		"T02 and body > 2026-03-02": "not a date", "T01 or": "missing",
		strings.Repeat("(", MaxDepth+1) + "a" + strings.Repeat(")", MaxDepth+1): "limit of 50 levels",
		strings.Repeat("not ", MaxDepth+1) + "a":                                "limit of 50 levels",
		strings.Repeat("a", MaxLength+1):                                        "limit of 10000 bytes",
	} {
		c, err := Parse(text)
		if err == nil {
			_, err = c.Holds(van)
		}
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.40s: got %v, want %q", text, err, want)
		}
	}
}

// draw returns a condition, and its meaning for a unit that is a number: size is the number,
// and the code Tn is bit n.
func draw(random *rand.Rand, depth int) (string, func(int) bool) {
	n := random.IntN(7)
	switch random.IntN(3 + 3*min(depth, 1)) {
	case 0:
		return fmt.Sprint("T", n), func(unit int) bool { return unit>>n&1 != 0 }
	case 1:
		return fmt.Sprint("Size >= ", 20*n), func(unit int) bool { return unit >= 20*n }
	case 2:
		return fmt.Sprintf("size not in (%d, 64)", n), func(unit int) bool { return unit != n && unit != 64 }
	}
	left, first := draw(random, depth-1)
	right, second := draw(random, depth-1)
	if n%2 == 0 {
		return fmt.Sprintf("not (%s or %s)", left, right), func(unit int) bool { return !first(unit) && !second(unit) }
	}
	return fmt.Sprintf("%s and %s", left, right), func(unit int) bool { return first(unit) && second(unit) }
}

func numbered(unit int, attribute string) string {
	if heading.Fold(attribute) == "size" {
		return fmt.Sprint(unit)
	}
	codes := ""
	for n := range 7 {
		if unit>>n&1 != 0 {
			codes += fmt.Sprint(" T", n)
		}
	}
	return codes
}

func TestOneAndManyAgreeWithTheMeaning(t *testing.T) {
	const units = 130
	random, crowd := rand.New(rand.NewPCG(1, 2)), NewCrowd(units, numbered)
	for range 200 {
		text, want := draw(random, 3)
		c, err := Parse(text)
		if err != nil {
			t.Fatalf("%s: %v", text, err)
		}
		set, _ := crowd.Meeting(c)
		for unit := range units {
			if one, _ := c.Holds(func(name string) string { return numbered(unit, name) }); one != want(unit) || set.Has(unit) != one {
				t.Fatalf("%s for unit %d: alone %v, in the crowd %v, want %v", text, unit, one, set.Has(unit), want(unit))
			}
		}
	}
}

func FuzzParse(f *testing.F) {
	for _, text := range []string{"T01 and not (T02 or T03)", "[paint colour] <> 'dark red'", "body in (crew, bus) or width >= 50", "due < 2026-03-02"} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		c, err := Parse(text)
		if err != nil {
			return
		}
		one, alone := c.Holds(van)
		set, together := NewCrowd(1, func(_ int, name string) string { return van(name) }).Meeting(c)
		if (alone == nil) != (together == nil) || alone == nil && set.Has(0) != one {
			t.Fatalf("%q: alone %v, %v; in a crowd %v, %v", text, one, alone, set, together)
		}
		if negated, err := Parse("not (" + c.Text + ")"); err == nil && alone == nil {
			if other, _ := negated.Holds(van); other == one {
				t.Fatalf("%q and its negation are both %v", text, one)
			}
		}
	})
}
