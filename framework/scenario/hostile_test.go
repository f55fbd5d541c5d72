package scenario_test

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"

	"github.com/mmsrun/mmsrun/framework/scenario"
)

func refused(t *testing.T, contents files, want string) {
	t.Helper()
	contents.enter(t)
	_, faults := tryLoad(t, scenario.Options{Sequencers: []string{"batch"}})
	if !slices.ContainsFunc(faults, func(d scenario.Diagnostic) bool { return d.Line > 0 && strings.Contains(d.Message, want) }) {
		t.Errorf("want a fault on a line, with %q, got: %.600v", want, faults)
	}
	if size := len(faults.Error()); size > 5000 {
		t.Errorf("the message has %d bytes", size)
	}
}

func TestDeepSyntaxIsRefused(t *testing.T) {
	many := func(text string) string { return strings.Repeat(text, 100_000) }
	for name, expression := range map[string]string{
		"parentheses":  many("(") + "1" + many(")"),
		"mismatched":   many("(]"),
		"lists":        many("["),
		"objects":      many("{a="),
		"templates":    many(`"${`),
		"directives":   `"` + many("%{if true}") + `"`,
		"negations":    many("!") + "true",
		"over lines":   "(" + many("-\n") + "1)",
		"conditionals": many("true ? 1 : ") + "1",
		"sums":         many("1+") + "1",
		"splats":       "[]" + many("[*]"),
	} {
		t.Run(name, func(t *testing.T) { refused(t, files{"a.hcl": "locals { x = " + expression + " }"}, "too deeply") })
	}
	for name, value := range map[string]string{
		"json":             many("["),
		"json template":    `"${` + many("(") + `}"`,
		"swallowed quotes": "[\"\u0600\", \"" + many("[") + `"]`,
	} {
		t.Run(name, func(t *testing.T) { refused(t, files{"a.hcl.json": `{"locals": {"x": ` + value + `}}`}, "too deeply") })
	}
	t.Run("json type", func(t *testing.T) {
		refused(t, files{"a.hcl.json": `{"variable": {"x": {"type": "` + many("list(") + `"}}}`}, "too deeply")
	})
	t.Run("blocks", func(t *testing.T) { refused(t, files{"a.hcl": many("line {\n")}, "too deeply") })
	t.Run("digits", func(t *testing.T) { refused(t, files{"a.hcl": "x = " + many("9")}, "too long") })
}

func TestFileThatIsNoScenarioGetsOneMessage(t *testing.T) {
	files{"noise.hcl": strings.Repeat("@", 4<<20), "orders.csv": "order,product\n1,A\n"}.enter(t)
	for path, want := range map[string]string{"noise.hcl": "Invalid character", "orders.csv": "mmsrun init"} {
		if _, faults := tryLoad(t, scenario.Options{}, path); len(faults) != 1 || !strings.Contains(faults[0].Message, want) {
			t.Errorf("%s: %.600v", path, faults)
		}
	}
}

func TestBracketsInTextAreNotNesting(t *testing.T) {
	brackets := strings.Repeat("([{-@", 30_000)
	p := files{"a.hcl": tiny + "/* " + brackets + " */\nlocals { x = \"" + brackets + "\" }\n"}.problem(t)
	equal(t, "demand", p.Demand, []int{2, 1})
}

func TestRunawayExpressionsAreRefused(t *testing.T) {
	chain := func(first, next string, count int) string {
		text := "x0 = " + first + "\n"
		for i := range count {
			text = fmt.Sprintf("x%d = %s\n", i+1, strings.ReplaceAll(next, "@", fmt.Sprintf("local.x%d", i))) + text
		}
		return text
	}
	const work = "too much work"
	for name, c := range map[string]struct{ locals, want string }{
		"huge number":      {`x = "x${1e10000000}"`, "too large"},
		"tiny number":      {`x = "x${1e-10000000}"`, "too small"},
		"huge index":       {`x = { a = 1 }[1e10000000]`, "too large"},
		"huge numeral":     {`x = "1e600000000" % 7`, "too large"},
		"huge argument":    {`x = floor("1e600000000")`, "too large"},
		"huge formatted":   {`x = format("%d", "1e10000000")`, "too large"},
		"huge decoded":     {`x = jsondecode("[1e10000000]")`, "too large"},
		"squaring":         {chain("10", "@ * @", 40), "too large"},
		"width":            {`x = format("%100000000s", "x")`, work},
		"list of widths":   {`x = formatlist("%1000000s", range(1000))`, work},
		"indent":           {`x = indent(1e12, "a\nb")`, work},
		"replace":          {`x = replace(format("%100000s", ""), " ", format("%100000s", ""))`, work},
		"regexreplace":     {`x = regexreplace(format("%100000s", ""), "", format("%100000s", ""))`, work},
		"range":            {`x = range(1e15)`, work},
		"setproduct":       {`x = setproduct(range(999), range(999), range(999))`, work},
		"nested for":       {`x = [for a in range(1000) : [for b in range(1000) : [for c in range(1000) : 1]]]`, work},
		"hidden by try":    {`x = try(range(1e15), 1)`, work},
		"doubling text":    {chain(`"abcdefgh"`, `"${@}${@}"`, 60), work},
		"doubling lists":   {chain(`[]`, `[@, @]`, 60), work},
		"deep decoding":    {`x = jsondecode(replace(format("%100000s", ""), " ", "["))`, "too deeply"},
		"chain of locals":  {chain(`1`, `@`, 1500), "too deeply"},
		"division by zero": {`x = 1 / 0`, "infinity"},
	} {
		t.Run(name, func(t *testing.T) { refused(t, files{"a.hcl": tiny + "locals {\n" + c.locals + "\n}"}, c.want) })
	}
}

func TestOversizedFileIsRefused(t *testing.T) {
	files{"a.hcl": ""}.enter(t)
	if err := os.Truncate("a.hcl", 17<<20); err != nil {
		t.Fatal(err)
	}
	if _, faults := tryLoad(t, scenario.Options{}); !strings.Contains(faults.Error(), "16 MiB") {
		t.Errorf("got %v", faults)
	}
}

func TestEveryWayOfSavingWorks(t *testing.T) {
	for name, text := range map[string]string{
		"a.hcl":      "product \"Coupé\" {}\ndemand \"d\" {\n  units = { \"Coupé\" = 2 }\n}\n",
		"a.hcl.json": "{\n\"product\": {\"Coupé\": {}},\n\"demand\": {\"d\": {\"units\": {\"Coupé\": 2}}}\n}\n",
	} {
		for style, saved := range map[string]encoding.Encoding{
			"mark": unicode.UTF8BOM,
			"16le": unicode.UTF16(unicode.LittleEndian, unicode.UseBOM),
			"16be": unicode.UTF16(unicode.BigEndian, unicode.UseBOM),
		} {
			t.Run(name+" "+style, func(t *testing.T) {
				encoded, err := saved.NewEncoder().String(strings.ReplaceAll(text, "\n", "\r\n"))
				if err != nil {
					t.Fatal(err)
				}
				equal(t, "products", productNames(files{name: encoded}.problem(t)), []string{"Coupé"})
			})
		}
	}
}

func TestComposedAndDecomposedNamesAreOne(t *testing.T) {
	p := files{
		"bom.csv": "product,part,quantity\nCoupe\u0301,vis,1\n",
		"a.hcl":   `table "bom" { file = "bom.csv" }` + "\n" + `product "Coupe\u0301" {}` + "\n" + `demand "d" { units = { "Coupé" = 2 } }`,
	}.problem(t)
	equal(t, "products", productNames(p), []string{"Coupé"})
}

func FuzzLoad(f *testing.F) {
	f.Add(tiny+`rule "spacing" { min_gap = sum([for i in range(3) : i]) }`, false)
	f.Add(tiny+"check \"c\" {\n condition = scores[lower(\"VARIANCE\")] < 1\n message = \"%{for k, v in scores}${k}%{endfor}\"\n}", false)
	f.Add(`part "a" { parts = { b = 2 } }`+"\n"+`part "b" {}`+"\n"+`line { part_levels = [1] }`+tiny, false)
	f.Add(`{"variable": {"v": {"type": "list(number)", "default": [1]}}, "product": {"A": {}}, "demand": {"d": {"units": {"A": "${var.v[*][0]}"}}}}`, true)
	f.Fuzz(func(t *testing.T, text string, isJSON bool) {
		if strings.Contains(text, "file") || strings.Contains(text, "include") {
			t.Skip("it could name any file of this machine")
		}
		path := t.TempDir() + map[bool]string{false: "/a.hcl", true: "/a.hcl.json"}[isJSON]
		if err := os.WriteFile(path, []byte(text), 0o644); err != nil {
			t.Fatal(err)
		}
		campaign, faults := tryLoad(t, scenario.Options{Sequencers: []string{"batch"}, Plugins: scenario.RefusePlugins}, path)
		if strings.Contains(faults.Error(), "runtime error") {
			t.Error(faults)
		}
		if campaign != nil && campaign.Cases[0].Problem.Size() < 1000 {
			run(t, campaign.Cases) // what loads must run
		}
	})
}
