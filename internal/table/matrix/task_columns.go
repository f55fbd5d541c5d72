package matrix

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/table/fault"
	"github.com/mmsrun/mmsrun/internal/table/grid"
	"github.com/mmsrun/mmsrun/internal/table/headed"
	"github.com/mmsrun/mmsrun/internal/table/sense"
)

func (t *taskList) identify() {
	t.takeNamed()
	for _, role := range []string{afterRole, stationRole, fixedRole, groupRole, "product"} {
		if !t.has(role) && t.Has(role) && (role != "product" || t.Src.Product == "") {
			t.at[role] = t.Column(role)
		}
	}
	if t.has("product") && t.Src.Product != "" {
		t.Fail(t.At(t.HeaderRow, t.column("product")), "Both product and columns say what the product is. Remove one.")
	}
	// Some tables have Predecessor 1, Predecessor 2 and so on.
	for column, header := range t.Header {
		if terms := headed.TermsOf(header); !t.Taken[column] && len(terms) > 1 && headed.IsDigit(terms[len(terms)-1][0]) && t.role(afterRole).Tier(strings.Join(terms[:len(terms)-1], "")) >= 0 {
			t.Pass(column, afterRole)
			t.after = append(t.after, column)
		}
	}
	if t.has(afterRole) {
		t.after = append(t.after, t.column(afterRole))
	}
	t.findProductColumns()
	t.findTask()
	if t.checkTaskColumn(); !t.Failed() {
		t.findTime()
	}
	if t.after == nil && !t.Failed() {
		t.FailMissing(afterRole, nil, false)
	}
	if !t.has("product") && t.Src.Product == "" && t.wide == nil {
		t.findProducts()
	}
}

func (t *taskList) role(name string) headed.Role {
	return t.Kind.Roles[slices.IndexFunc(t.Kind.Roles, func(known headed.Role) bool { return known.Name == name })]
}

// findTask takes, of a number and a name that could each be the task, the one by which the predecessors go.
func (t *taskList) findTask() {
	if t.has(t.item) {
		return
	}
	named := map[string]bool{}
	for next := range t.KeptRows() {
		for _, column := range t.after {
			named[next.TextAt(column)] = true
			for _, piece := range piecesOf(next.TextAt(column)) {
				named[next.TextAt(column)[piece.from:piece.to]] = true
			}
		}
	}
	delete(named, "")
	fitting := headed.Only(t.Glance(t.Spare()...), func(p *headed.Profile) bool {
		return t.role(t.item).Tier(headed.Key(t.Heading(p.Column))) >= 0 || t.Heading(p.Column) == "#"
	})
	inUse := headed.Only(fitting, func(p *headed.Profile) bool {
		return t.SomeRow(func(next *grid.Row) bool { return named[next.TextAt(p.Column)] })
	})
	if best := headed.Only(inUse, func(p *headed.Profile) bool { return t.isMatched(t.item, p) }); len(best) > 0 {
		inUse = best
	}
	if len(inUse) == 1 {
		t.assign(t.item, inUse[0].Column)
	} else if t.Has(t.item) {
		t.at[t.item] = t.Column(t.item)
	} else {
		t.FailMissing(t.item, headed.ColumnsOf(t.candidates().names), false)
	}
	for _, p := range fitting {
		if !t.Taken[p.Column] && !t.IsFilter(p.Column) && t.has(t.item) && t.followsTask(p.Column) {
			t.Pass(p.Column, headed.Descriptive)
		}
	}
}

// checkTaskColumn stops if the predecessors name none of the tasks, but the values of another column.
func (t *taskList) checkTaskColumn() {
	if t.Failed() {
		return
	}
	var cells []string
	for next := range t.KeptRows() {
		for _, column := range t.after {
			if c := next.At(column); !isNone(c) && c.Text != "0" {
				cells = append(cells, c.Text)
			}
		}
	}
	cells = lists.Distinct(cells)
	matches := func(column int) (count int) {
		values := map[string]bool{}
		for next := range t.KeptRows() {
			values[looseKey(next.TextAt(column))] = true
		}
		for _, text := range cells {
			if values[looseKey(text)] || !slices.ContainsFunc(piecesOf(text), func(p piece) bool { return !values[looseKey(text[p.from:p.to])] }) {
				count++
			}
		}
		return count
	}
	if len(cells) == 0 || matches(t.column(t.item)) > 0 {
		return
	}
	best, most := none, len(cells)/2
	for _, column := range t.Spare() {
		if count := matches(column); count > most {
			best, most = column, count
		}
	}
	if best != none {
		t.Ask(t.At(t.HeaderRow, best), fmt.Sprintf("The tasks are read from the column %s, but their predecessors name the values of the column %s.",
			fault.Quote(t.Heading(t.column(t.item))), fault.Quote(t.Heading(best))), t.Naming(best, t.item, "to read the tasks from there").LikelyIf(true))
	}
}

// freeRoles offers the constraints that a column of a table of tasks could hold, and that no other column does.
func (m *reader) freeRoles(p *headed.Profile) (choices []fault.Choice) {
	offer := func(role, meaning string, fits bool) {
		if m.isTasks() && !m.has(role) && fits {
			choices = append(choices, m.Naming(p.Column, role, meaning))
		}
	}
	isFlag := p.All(sense.IsFlag)
	hasNames := p.All(sense.IsWhole) || isText(p) && !isFlag
	offer(fixedRole, "if it marks the tasks that must stay at their station", isFlag)
	offer(stationRole, "if it says where each task is today", hasNames)
	offer(groupRole, "if tasks with the same value must share a station", hasNames)
	return choices
}

// describe gives the tasks the words that stand beside their numbers.
func (t *taskList) describe() {
	for _, p := range t.Glance(lists.Indexes(len(t.Header))...) {
		says := p.Terms.Any("description desc ~beschreibung ~bezeichnung") || p.Terms.Only("task name") || t.role(t.item).Tier(headed.Key(t.Heading(p.Column))) >= 0
		if says && p.Column != t.column(t.item) && p.Some(func(c grid.Cell) bool { return !sense.IsAmount(c) }) && t.followsTask(p.Column) {
			t.eachLine(func(i int, next *grid.Row) {
				task := &t.List[t.taskOf[i]]
				task.Description = cmp.Or(task.Description, next.TextAt(p.Column))
			})
			return
		}
	}
}

// followsTask reports whether no task has two values in a column.
func (t *taskList) followsTask(column int) bool {
	seen := map[string]string{}
	return !t.SomeRow(func(next *grid.Row) bool {
		task, own := next.TextAt(t.column(t.item)), next.TextAt(column)
		seen[task] = cmp.Or(seen[task], own)
		return own != "" && seen[task] != own
	})
}

// findProducts stops at a column of products under a header that we do not know.
func (t *taskList) findProducts() {
	for _, p := range t.Study(t.Spare()...) {
		if !t.IsFilter(p.Column) && !t.Failed() && t.holdsProducts(p) && (isText(p) || !describes(p)) {
			t.assume(p, "product", "the product")
		}
	}
}
