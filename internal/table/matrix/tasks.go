package matrix

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/table/fault"
	"github.com/mmsrun/mmsrun/internal/table/grid"
	"github.com/mmsrun/mmsrun/internal/table/headed"
	"github.com/mmsrun/mmsrun/internal/table/sense"
)

// The roles that only a table of tasks has.
const (
	afterRole   = "after"
	stationRole = "station"
	fixedRole   = "fixed"
	groupRole   = "group"
)

// EveryProduct stands among a task table's products for the rows that name none.
const EveryProduct = ""

// Tasks is what a table of tasks says beside their times.
type Tasks struct {
	// List stands beside [Matrix.Items].
	List []Task
	// Stations are in the order in which the rows name them.
	Stations []headed.Name
	// Sheet is nil unless the source asks for the cells.
	Sheet *TaskSheet
}

// Task is one task's place among the others.
type Task struct {
	// After indexes the tasks that must be done first.
	After []int
	// Station indexes [Tasks.Stations], or is -1.
	Station int
	Fixed   bool
	Group   string
	// Description may be empty.
	Description string
}

// taskList is a routing whose items are tasks, on its way to the result.
type taskList struct {
	*bill
	Tasks
	// after has the columns of predecessors, and links each cell of them that is not blank.
	after []int
	links []link
	// linkAt indexes the links, by a task and its predecessor.
	linkAt map[[2]int]int
	// stated has, by role and task, the first cell that gives its station, its group or whether it is fixed.
	stated map[string]map[int]headed.Name
	// taskOf and follows stand beside the lines. taskOf is -1 for one that was never read. follows is the text of a line's predecessors.
	taskOf  []int
	follows []string
	// empties has, by their rows, the stations that are listed without a task.
	empties map[int]headed.Name
	// wide has the columns of times, if there is one for each product.
	wide []productColumn
	// namesUnit says that the name of the file or the sheet may give the times their unit.
	namesUnit bool
}

func (m *reader) isTasks() bool { return m.item == "task" }

func (m *reader) readTasks() {
	t := &taskList{bill: m.newBill(), linkAt: map[[2]int]int{}, empties: map[int]headed.Name{}, stated: map[string]map[int]headed.Name{stationRole: {}, fixedRole: {}, groupRole: {}}}
	for _, step := range []func(){
		t.identify, m.findExtras, m.refuseDoubtfulColumns, t.read, t.keepValid, t.choose, t.applyTitleBase, t.list, t.describe, t.checkBlankProducts,
		t.checkRepeatedTimes, t.foldRows, t.settleRepeats, t.checkOverlaps, t.link, t.checkCycles, t.place, t.emit, m.judgeSpareColumns, t.copyCells,
	} {
		if !m.Failed() {
			step()
		}
	}
	m.result.Tasks = new(t.Tasks)
}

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

func (t *taskList) read() {
	amounts := t.newTimeReader()
	t.beginValidity()
	for next := range t.Rows() {
		if t.isEmptyStation(next) {
			t.empties[next.Number] = headed.Name{Text: t.Name(next, t.column(stationRole), stationRole), At: t.At(next.Number, t.column(stationRole))}
			continue
		}
		l := line{row: int32(next.Number), top: none, above: none}
		if l.item = int32(t.LookUp(&t.names, next, t.column(t.item), t.item)); l.item == none {
			continue
		}
		if name := next.TextAt(t.column(t.item)); headed.IsNull(name) {
			t.Fail(t.At(next.Number, t.column(t.item)), "%s is not a name for a task. Name the task, or delete the row.", fault.Quote(name))
		}
		if l.owner = t.readOwner(next); l.owner == none {
			continue
		}
		l.condition, l.factor = t.readCondition(next), t.factorOf(next)
		t.readValidity(next, &l)
		amounts(next, l)
	}
	if t.isDated() && t.Src.Date == "" {
		t.Ask(t.At(t.HeaderRow, max(t.column(fromRole), t.column(toRole))), "The tasks have validity dates, so mmsrun needs the day for which to read them.",
			headed.Set("date", t.date.Format(time.DateOnly), "for the tasks of that day"))
	}
}

// isEmptyStation is true of a row with a station, the time 0, and neither a task nor a predecessor.
func (t *taskList) isEmptyStation(next *grid.Row) bool {
	isFilled := func(column int) bool { return next.TextAt(column) != "" }
	return t.has(stationRole) && !isNone(next.At(t.column(stationRole))) && next.TextAt(t.column(t.amount)) == "0" && !isFilled(t.column(t.item)) && !slices.ContainsFunc(t.after, isFilled) &&
		!slices.ContainsFunc(t.wide, func(c productColumn) bool { return isFilled(c.column) && next.TextAt(c.column) != "0" })
}

func (t *taskList) readOwner(next *grid.Row) int32 {
	name := headed.Name{Text: t.Src.Product, At: t.At(next.Number, -1)}
	if column := t.column("product"); column >= 0 {
		c := next.At(column)
		if t.listsProducts(c.Text) {
			t.Fail(t.At(next.Number, column), "%s seems to list several products. Give the task a row for each. If it is one product, declare it: product %[1]s {}", fault.Quote(c.Text))
			return none
		}
		if t.Src.Products[c.Text] || !headed.IsNull(c.Text) && c.Text != "*" && !headed.Among("all any alle tous todos tutti")(c) {
			return int32(t.LookUp(&t.names, next, column, "product"))
		}
	}
	return t.ownerNamed(name)
}

func (t *taskList) ownerNamed(name headed.Name) int32 {
	number, known := t.names.Find(name.Text)
	if !known {
		number = t.names.Add(name)
	}
	return int32(number)
}

// listsProducts is true of "A, B", which would otherwise pass for a product that is not built.
func (t *taskList) listsProducts(text string) bool {
	isProduct := func(name string) bool { return t.Src.Products[strings.TrimSpace(name)] }
	return !isProduct(text) && (slices.ContainsFunc(strings.FieldsFunc(text, func(r rune) bool { return strings.ContainsRune(",;/+&|", r) }), isProduct) ||
		strings.Contains(text, " ") && !slices.ContainsFunc(strings.Fields(text), func(word string) bool { return !isProduct(word) }))
}

func (t *taskList) isForAll(l line) bool { return t.names.Names[l.owner].Text == EveryProduct }

// eachLine visits the lines that count, with their rows.
func (t *taskList) eachLine(visit func(i int, next *grid.Row)) {
	i := 0
	for next := range t.Grid.Rows {
		for i < len(t.lines) && next.Number == int(t.lines[i].row) {
			if t.lines[i].state == counted {
				visit(i, next)
			}
			i++
		}
	}
}

// list numbers the tasks, and gathers what their rows say of them.
func (t *taskList) list() {
	t.taskOf, t.follows = slices.Repeat([]int{none}, len(t.lines)), make([]string, len(t.lines))
	t.eachLine(func(i int, next *grid.Row) {
		task := t.LookUp(&t.items, next, t.column(t.item), t.item)
		t.taskOf[i] = task
		for _, column := range t.after {
			if c, at := next.At(column), t.At(next.Number, column); t.CheckValue(at, c) && c.Text != "" {
				t.links, t.follows[i] = append(t.links, link{task, c, at}), t.follows[i]+c.Text+"\n"
			}
		}
		for _, role := range []string{stationRole, fixedRole, groupRole} {
			if t.has(role) && !headed.IsNull(next.TextAt(t.column(role))) {
				t.state(task, role, next)
			}
		}
	})
	t.List = make([]Task, len(t.items.Names))
}

// state notes a task's station, group or flag, which its other rows may leave blank.
func (t *taskList) state(task int, role string, next *grid.Row) {
	c, at := next.At(t.column(role)), t.At(next.Number, t.column(role))
	var text string
	switch {
	case role != fixedRole && isNone(c):
	case role == groupRole && (c.Text == "0" || c.Kind == grid.Bool || headed.Among("yes no true false ja nein")(c)):
		t.Fail(at, "The group %s may be a name, or may say whether the task has a group. Leave the cell blank for none, and give each group another name.", fault.Quote(c.Text))
	case role != fixedRole:
		text = t.Name(next, t.column(role), role)
	case sense.IsYes(c) || headed.Among("fixed fix fest locked")(c):
		text = "yes"
	case sense.IsFlag(c) || isNone(c):
		text = "no"
	default:
		t.Fail(at, "%s does not say whether the task is fixed. Write yes, or leave the cell blank. A fixed task stays at the station in the column station.", fault.Quote(c.Text))
	}
	if first, seen := t.stated[role][task]; text != "" && !seen {
		t.stated[role][task] = headed.Name{Text: text, At: at}
	} else if text != "" && first.Text != text {
		t.Fail(at, "The task %s has %s under %s here, but %s in %s. Make its rows agree, or give the two tasks different names.",
			t.taskName(task), fault.Quote(text), fault.Quote(t.Heading(t.column(role))), fault.Quote(first.Text), first.At.Place())
	}
}

func (t *taskList) taskName(task int) string { return fault.Quote(t.items.Names[task].Text) }

// checkBlankProducts stops where each product is named once, above rows that name none, as in a printed routing.
func (t *taskList) checkBlankProducts() {
	if !t.has("product") {
		return
	}
	texts, seen := t.textsOf(t.column("product")), map[string]bool{}
	for i, text := range texts {
		if text == "" && i == 0 || text != "" && (seen[text] || t.isForAll(t.lines[i]) || i+1 == len(texts) || texts[i+1] != "") {
			return
		}
		seen[text] = true
	}
	t.Fail(t.At(int(t.lines[1].row), t.column("product")), "This blank cell may stand for the product above it, or for every product. Write the product in this cell, or write * for every product.")
}

// checkRepeatedTimes stops where a task repeats its time with other predecessors, under another condition or product.
// Such a row may be more work, or may be only a further predecessor whose other cells were not copied.
func (t *taskList) checkRepeatedTimes() {
	type timed struct {
		item   int32
		amount float64
	}
	type entry struct {
		timed
		owner, condition int32
	}
	entryOf := func(l line) entry { return entry{timed{l.item, l.amount * l.factor}, l.owner, l.condition} }
	earlier, follows := map[timed][]line{}, map[entry]map[string]bool{}
	var leaders []line
	for i, l := range t.lines {
		if l.state != counted || l.amount <= 0 || t.Src.Repeats == "add" {
			continue
		}
		own := entryOf(l)
		if follows[own] == nil {
			follows[own], leaders = map[string]bool{}, append(leaders, l)
		}
		if t.follows[i] != "" {
			follows[own][t.follows[i]] = true
		}
	}
	for _, l := range leaders {
		own := entryOf(l)
		// Rows for two products never add up on one unit.
		k := slices.IndexFunc(earlier[own.timed], func(above line) bool { return above.owner == l.owner || t.isForAll(above) || t.isForAll(l) })
		if k < 0 {
			earlier[own.timed] = append(earlier[own.timed], l)
		} else if above := earlier[own.timed][k]; len(follows[own]) > 0 && !maps.Equal(follows[own], follows[entryOf(above)]) {
			t.Ask(t.At(int(l.row), -1), fmt.Sprintf("The task %s has the same time here as in %s, but other predecessors and another condition or product. "+
				"So this row may be more work, or it may only add a predecessor. If it only adds one, give both rows the same condition and product. If it is more work, list the same predecessors in both.",
				t.nameOf(l.item), t.At(int(above.row), -1).Place()), headed.Set("repeats", "add", "if all such rows are more work"))
		}
	}
}

// foldRows takes out the rows that only add a predecessor, and repeat their task's time or leave it blank.
func (t *taskList) foldRows() {
	type entry struct{ item, owner, condition int32 }
	type timed struct {
		entry
		amount float64
	}
	isTimed, hasTime := map[entry]bool{}, map[int32]bool{}
	earliest := map[entry]int32{}
	for _, l := range t.lines {
		if from, has := earliest[entry{l.item, l.owner, l.condition}]; l.state == counted && l.amount >= 0 && (!has || l.from < from) {
			earliest[entry{l.item, l.owner, l.condition}] = l.from
		}
		if l.state == counted && l.amount >= 0 {
			isTimed[entry{l.item, l.owner, l.condition}], hasTime[l.item] = true, true
		}
	}
	first, listed := map[timed]int{}, map[timed]map[string]bool{}
	for i := range t.lines {
		l := &t.lines[i]
		key := timed{entry{l.item, l.owner, l.condition}, l.amount * l.factor}
		above, repeats := first[key]
		switch {
		case l.state != counted:
		case l.amount < 0 && (isTimed[key.entry] || hasTime[l.item] && t.isForAll(*l) && l.condition == none && t.follows[i] != ""):
			l.state = root
		case l.amount < 0:
			t.failBlank(l)
		case l.amount == 0 && l.from > earliest[key.entry]: // it may replace an older time
		case l.amount == 0:
			l.state = root
		case !repeats:
			first[key] = i
		case t.follows[i] != "" && t.follows[above] != "" && t.follows[i] != t.follows[above] && !listed[key][t.follows[i]]:
			if l.state = root; listed[key] == nil {
				listed[key] = map[string]bool{}
			}
			listed[key][t.follows[i]] = true
			t.Note("a time that is repeated for each predecessor counts once")
		}
	}
}

// checkOverlaps stops at a product's own time for a task beside one for every product, which it may replace or add to.
func (t *taskList) checkOverlaps() {
	common := map[[2]int32]int32{}
	for _, l := range t.lines {
		if l.state == counted && t.isForAll(l) {
			common[[2]int32{l.item, l.condition}] = l.row
		}
	}
	for _, l := range t.lines {
		if row, has := common[[2]int32{l.item, l.condition}]; has && !t.isForAll(l) && l.state != dropped && (l.amount == 0 || l.state == counted) && t.Src.Repeats != "add" {
			t.Ask(t.At(int(l.row), t.column(t.amount)), fmt.Sprintf("The task %s has a time for %s here, and one for every product in %s. If this time replaces the other, delete the row for every product, and give each product its own row.",
				t.nameOf(l.item), t.nameOf(l.owner), t.At(int(row), -1).Place()), headed.Set("repeats", "add", "if they add up"))
		}
	}
}

func (t *taskList) place() {
	var stations headed.NameList
	named := slices.Concat(slices.Collect(maps.Values(t.stated[stationRole])), slices.Collect(maps.Values(t.empties)))
	slices.SortFunc(named, func(a, b headed.Name) int { return a.At.Row - b.At.Row })
	for _, station := range named {
		if _, known := stations.Find(station.Text); !known {
			stations.Add(station)
		}
	}
	for task := range t.List {
		station, fixed, number := t.stated[stationRole][task], t.stated[fixedRole][task], none
		if station.Text != "" {
			number, _ = stations.Find(station.Text)
		} else if fixed.Text == "yes" {
			t.Fail(fixed.At, "The task %s is fixed, but it has no station. Give it one, or leave this cell blank.", t.taskName(task))
		}
		t.List[task].Station, t.List[task].Fixed, t.List[task].Group = number, fixed.Text == "yes", t.stated[groupRole][task].Text
	}
	t.Stations = stations.Names
}

// emit lists a product even if its only times are 0.
func (t *taskList) emit() {
	for i := range t.lines {
		if l := &t.lines[i]; l.state == root && l.amount == 0 {
			l.state = counted
		}
	}
	t.bill.emit()
	t.locateProducts()
}
