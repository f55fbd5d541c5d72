package matrix

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/base/suggest"
	"github.com/mmsrun/mmsrun/internal/table/fault"
	"github.com/mmsrun/mmsrun/internal/table/grid"
	"github.com/mmsrun/mmsrun/internal/table/headed"
)

// link is a cell that names the tasks that one comes after.
type link struct {
	task int
	grid.Cell
	at fault.Position
}

// piece is a stretch of a cell between separators.
type piece struct{ from, to int }

func piecesOf(text string) (pieces []piece) {
	for i, r := range text {
		if unicode.IsSpace(r) || strings.ContainsRune(",;|/+&[]{}，；、", r) {
			continue
		}
		_, size := utf8.DecodeRuneInString(text[i:])
		if last := len(pieces) - 1; last >= 0 && pieces[last].to == i {
			pieces[last].to += size
		} else {
			pieces = append(pieces, piece{i, i + size})
		}
	}
	return pieces
}

func isNone(c grid.Cell) bool {
	return headed.IsNull(c.Text) || strings.Trim(c.Text, "-–—_") == "" || headed.Among("none na nan nil keine keiner aucun aucune ninguna ninguno nessuno nessuna geen brak")(c)
}

// roster finds tasks by their names, as people type them and as spreadsheets change them.
type roster struct {
	// exact is by [trimmed] name, and loose by [looseKey]. longest is the most pieces in a name.
	exact, loose map[string][]int
	longest      int
}

// trimmed is a name from its first piece to its last.
func trimmed(name string, pieces []piece) string {
	if len(pieces) == 0 {
		return name
	}
	return name[pieces[0].from:pieces[len(pieces)-1].to]
}

var decimalNumber = regexp.MustCompile(`^(\d+)([.,])(\d+)$`)

// looseKey is the same for 010 and 10, for 1.10 and 1.1, and for Door and door.
func looseKey(name string) string {
	if decimalNumber.MatchString(name) {
		name = strings.TrimSuffix(strings.TrimRight(strings.Replace(name, ",", ".", 1), "0"), ".")
	}
	if strings.Trim(name, "0123456789.") == "" {
		return cmp.Or(strings.TrimLeft(name, "0"), "0")
	}
	return strings.ToLower(strings.Join(strings.Fields(name), " "))
}

func newRoster(tasks []headed.Name) *roster {
	r := &roster{exact: map[string][]int{}, loose: map[string][]int{}}
	for task, name := range tasks {
		pieces := piecesOf(name.Text)
		text := trimmed(name.Text, pieces)
		r.exact[text], r.loose[looseKey(text)], r.longest = append(r.exact[text], task), append(r.loose[looseKey(text)], task), max(r.longest, len(pieces))
	}
	return r
}

func (r *roster) exactly(name string) []int { return r.exact[name] }

func (r *roster) loosely(name string) []int {
	if found := r.exact[name]; found != nil {
		return found
	}
	return r.loose[looseKey(name)]
}

// split returns up to two ways in which a text is a list of names, parted only at the gaps that may part it.
// Without any, it returns the piece at which the list cannot go on.
func (r *roster) split(text string, find func(string) []int, parts func(gap string) bool) (readings [][]int, stuck int) {
	type step struct {
		task   int
		before *step
	}
	pieces := piecesOf(text)
	ways := make([][]*step, len(pieces)+1) // that end before each piece
	ways[0] = []*step{nil}
	for i := range pieces {
		if ways[i] == nil {
			continue
		}
		stuck = i
		if word := text[pieces[i].from:pieces[i].to]; i > 0 && i+1 < len(pieces) && find(word) == nil && slices.Contains([]string{"and", "und", "et"}, word) {
			ways[i+1] = append(ways[i+1], ways[i]...)
		}
		for end := i + 1; end <= min(len(pieces), i+r.longest); end++ {
			if end < len(pieces) && !parts(text[pieces[end-1].to:pieces[end].from]) {
				continue
			}
			for _, task := range find(trimmed(text, pieces[i:end])) {
				for _, before := range ways[i] {
					if len(ways[end]) < 2 {
						ways[end] = append(ways[end], &step{task, before})
					}
				}
			}
		}
	}
	for _, last := range ways[len(pieces)] {
		var tasks []int
		for ; last != nil; last = last.before {
			tasks = append(tasks, last.task)
		}
		slices.Reverse(tasks)
		readings = append(readings, tasks)
	}
	return readings, stuck
}

// typed returns the readings of a text as it stands. Semicolons settle a doubt.
func (r *roster) typed(text string, find func(string) []int) ([][]int, int) {
	readings, stuck := r.split(text, find, func(string) bool { return true })
	if isSemicolon := func(gap string) bool { return strings.ContainsAny(gap, ";\n") }; len(readings) > 1 && isSemicolon(text) {
		if strict, _ := r.split(text, find, isSemicolon); len(strict) == 1 {
			return strict, 0
		}
	}
	return readings, stuck
}

// unconverted returns what a spreadsheet may have made a number of: 3.1 may have been 3,1 or 3,10, and 12105 may have been 12,105.
func (r *roster) unconverted(text string) (readings [][]int) {
	for _, task := range r.loose[looseKey(text)] {
		readings = append(readings, []int{task})
	}
	var typed []string
	if parts := decimalNumber.FindStringSubmatch(text); parts != nil {
		for zeros := range 5 {
			typed = append(typed, parts[1]+" "+parts[3]+strings.Repeat("0", zeros))
		}
	} else if _, isWhole := headed.ParseDigits(text); isWhole && len(text) > 3 && readings == nil {
		for end := len(text) - 3; end > 0; end -= 3 {
			text = text[:end] + " " + text[end:]
		}
		typed = []string{text}
	}
	for _, list := range typed {
		found, _ := r.typed(list, r.loosely)
		readings = append(readings, found...)
	}
	return readings
}

// link gives each task its predecessors.
func (t *taskList) link() {
	r := newRoster(t.items.Names)
	keepsZeros := slices.ContainsFunc(t.links, func(l link) bool {
		return l.Kind == grid.Text && decimalNumber.MatchString(l.Text) && strings.HasSuffix(l.Text, "0")
	})
	// Where the comma is the decimal mark, a list may have been a number before it was saved as text.
	mayHaveLostZeros := t.Grid.Separator != 0 && t.Grid.Separator != ',' && !keepsZeros
	seen := map[link]bool{}
	for i, l := range t.links {
		same := link{task: l.task, Cell: l.Cell}
		if seen[same] { // each product's row may repeat it, and a fault in it is told once
			continue
		}
		seen[same] = true
		for _, before := range t.predecessors(r, l, mayHaveLostZeros) {
			if before == l.task {
				t.Fail(l.at, "The task %s comes after itself. Take it out of this cell.", t.taskName(before))
			}
			t.List[l.task].After = append(t.List[l.task].After, before)
			t.linkAt[[2]int{l.task, before}] = i
		}
		if t.IsFull() {
			return
		}
	}
	for i := range t.List {
		t.List[i].After = lists.Distinct(t.List[i].After)
	}
}

func (t *taskList) predecessors(r *roster, l link, mayHaveLostZeros bool) []int {
	if l.Kind == grid.Date || l.Kind == grid.Clock {
		t.Fail(l.at, "The cell holds the date or time %s: a spreadsheet turns lists such as 3,5 or 3/5 into dates. Format the column as text and type it again.", l.Text)
		return nil
	}
	if task, known := t.items.Find(l.Text); known && l.Kind == grid.Text && len(piecesOf(l.Text)) <= 1 {
		return []int{task}
	} else if !known && strings.EqualFold(l.Text, "n/a") { // even where the tasks are lettered
		return nil
	}
	readings, stuck := r.typed(l.Text, r.exactly)
	if readings == nil && (isNone(l.Cell) || looseKey(l.Text) == "0" && r.loose["0"] == nil) {
		return nil
	}
	isNumber := strings.Trim(l.Text, "0123456789") == "" || decimalNumber.MatchString(l.Text)
	switch {
	case isNumber && (readings == nil || l.Kind == grid.Number):
		readings = r.unconverted(l.Text)
	case readings == nil:
		readings, stuck = r.typed(l.Text, r.loosely)
	case mayHaveLostZeros && len(readings) == 1 && len(readings[0]) == 2 && isNumber:
		readings = append(readings, slices.DeleteFunc(r.unconverted(l.Text), func(other []int) bool {
			return len(other) != 2 || other[1] == readings[0][1] || other[1] >= l.task
		})...)
	}
	if others := slices.DeleteFunc(slices.Clone(readings), func(tasks []int) bool { return slices.Contains(tasks, l.task) }); len(others) > 0 {
		readings = others
	}
	switch len(readings) {
	case 0:
		t.failUnknown(l, stuck)
	case 1:
		return readings[0]
	default:
		names := func(tasks []int) string { return strings.Join(lists.Map(tasks, t.taskName), " and ") }
		mend := "Put a semicolon after each name"
		if isNumber {
			mend = "A spreadsheet takes such an entry for a number, and drops its zeros. Type it again with a semicolon after each name"
		}
		t.Fail(l.at, "%s may mean %s, or %s. %s, as in %s.", fault.Quote(l.Text), names(readings[0]), names(readings[1]), mend,
			strconv.Quote(strings.Join(lists.Map(readings[0], func(task int) string { return t.items.Names[task].Text + ";" }), " ")))
	}
	return nil
}

// failUnknown names what stands from a piece to the next comma or semicolon.
func (t *taskList) failUnknown(l link, stuck int) {
	names := lists.Map(t.items.Names, func(name headed.Name) string { return name.Text })
	wrong := l.Text[piecesOf(l.Text)[stuck].from:]
	separators := ",;\n"
	if !slices.ContainsFunc(names, func(name string) bool { return strings.Contains(name, " ") }) {
		separators += " "
	}
	if end := strings.IndexAny(wrong, separators); end > 0 {
		wrong = strings.TrimSpace(wrong[:end])
	}
	for next := range t.PlainRows() {
		if next.TextAt(t.column(t.item)) == wrong {
			t.Fail(l.at, "The task %s comes after %s, but %s is left out. Keep that row, or name the tasks before it here.", t.taskName(l.task), fault.Quote(wrong), t.At(next.Number, -1).Place())
			return
		}
	}
	t.Fail(l.at, "The task %s comes after %s, but there is no such task.%s", t.taskName(l.task), fault.Quote(wrong), suggest.Hint(wrong, slices.Delete(names, l.task, l.task+1)))
}

// checkCycles names the tasks of one cycle, at the cell that points furthest down the table.
func (t *taskList) checkCycles() {
	const open, done = 1, 2
	state, path := make([]int, len(t.List)), []int(nil)
	var visit func(task int) bool
	visit = func(task int) (found bool) {
		switch state[task] {
		case open:
			path = append(path[slices.Index(path, task):], task)
			return true
		case done:
			return false
		}
		state[task], path = open, append(path, task)
		if found = slices.ContainsFunc(t.List[task].After, visit); !found {
			state[task], path = done, path[:len(path)-1]
		}
		return found
	}
	if !slices.ContainsFunc(lists.Indexes(len(t.List)), visit) {
		return
	}
	first := 0
	for i := range len(path) - 1 {
		if path[i+1]-path[i] > path[first+1]-path[first] {
			first = i
		}
	}
	path = slices.Concat(path[first:len(path)-1], path[:first+1])
	t.Fail(t.links[t.linkAt[[2]int{path[0], path[1]}]].at, "The tasks form a cycle, so none of them can be done first: %s comes after %s. Take one of these predecessors out.",
		t.taskName(path[0]), strings.Join(lists.Map(path[1:], t.taskName), ", which comes after "))
}
