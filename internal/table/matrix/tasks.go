package matrix

import (
	"maps"
	"slices"
	"strings"
	"time"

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
