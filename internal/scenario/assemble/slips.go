package assemble

import (
	"regexp"
	"slices"
	"strings"
	"unicode"
)

// checkTaskStations stops at a station that is probably mistyped, since a balance would keep it as one more.
func (a *assembler) checkTaskStations() {
	t := a.Tasks
	if t == nil || len(t.Stations) == 0 || a.says(distinct, t.Stations[0].At) {
		return
	}
	tasks, byDigits := map[string]int{}, map[string][]string{}
	for _, task := range t.List {
		if task.Station >= 0 {
			tasks[t.Stations[task.Station].Text]++
		}
	}
	for _, name := range a.stations.names {
		byDigits[digitsOf(name)] = append(byDigits[digitsOf(name)], name)
	}
	told := map[string]bool{}
	for _, station := range slices.Backward(t.Stations) {
		if tasks[station.Text] != 1 || slices.Contains(t.blocks, station.Text) {
			continue
		}
		others := byDigits[digitsOf(station.Text)]
		if i := slices.IndexFunc(others, func(other string) bool { return !told[other] && isSlip(station.Text, other) }); i >= 0 {
			told[station.Text] = true
			a.faults.Errorf(station.At, `the station %q has only one task, and its name is nearly that of another. Did you mean %q? `+
				`If it is a station of its own, give it a block at its place in the line, or set spellings = "distinct" in %s`, station.Text, others[i], tableOf(station.At))
		}
	}
}

func digitsOf(name string) string {
	return strings.Join(strings.FieldsFunc(name, func(r rune) bool { return !unicode.IsDigit(r) }), " ")
}

// word also parts the letter from DoorL, and a long word is neither such a side nor a Roman numeral.
var word, longWord = regexp.MustCompile(`\p{Lu}?\p{Ll}+|\p{Lu}+|\pL+|\d+`), regexp.MustCompile(`^\pL{4,}$`)

// isSlip reports whether two names with the same digits differ only in a space, or in one letter of a long word, or in two that are swapped.
func isSlip(name, other string) bool {
	if max(len(name)-len(other), len(other)-len(name)) > 4 || lookOf(name) == lookOf(other) {
		return false
	}
	x, y := word.FindAllString(name, -1), word.FindAllString(other, -1)
	if len(x) != len(y) {
		return strings.EqualFold(strings.Join(x, ""), strings.Join(y, ""))
	}
	x, y = unlike(x, y, strings.EqualFold)
	if len(x) != 1 || !longWord.MatchString(x[0]) && !longWord.MatchString(y[0]) || strings.Trim(x[0]+y[0], "IVX") == "" {
		return false
	}
	p, q := unlike([]rune(strings.ToLower(x[0])), []rune(strings.ToLower(y[0])), func(a, b rune) bool { return a == b })
	if letters := string(p) + string(q); letters == "lr" || letters == "rl" {
		return false
	}
	return len(p) <= 1 && len(q) <= 1 || len(p) == 2 && len(q) == 2 && p[0] == q[1] && p[1] == q[0]
}

// unlike cuts off what two lists share at their starts and at their ends.
func unlike[T any](x, y []T, equal func(T, T) bool) (restOfX, restOfY []T) {
	for len(x) > 0 && len(y) > 0 && equal(x[0], y[0]) {
		x, y = x[1:], y[1:]
	}
	for len(x) > 0 && len(y) > 0 && equal(x[len(x)-1], y[len(y)-1]) {
		x, y = x[:len(x)-1], y[:len(y)-1]
	}
	return x, y
}
