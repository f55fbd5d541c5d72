package assemble

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/balance"
	"github.com/mmsrun/mmsrun/internal/base/decimal"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/base/mix"
	"github.com/mmsrun/mmsrun/internal/base/suggest"
	"github.com/mmsrun/mmsrun/internal/scenario/decl"
	"github.com/mmsrun/mmsrun/internal/scenario/diag"
	"github.com/mmsrun/mmsrun/internal/table"
	"github.com/mmsrun/mmsrun/internal/table/headed"
	"github.com/mmsrun/mmsrun/internal/table/matrix"
)

// Tasks is a scenario's table of tasks.
type Tasks struct {
	*matrix.Tasks
	// Names stands beside the tasks, and At is where the table is named.
	Names []headed.Name
	At    diag.Place
	// Unplaced is nil unless the stations' times are unknown. It then has the tasks without a station.
	Unplaced []headed.Name

	assembler *assembler
	// isBesideTimes says that the stations have times of their own, and no task has a station.
	isBesideTimes bool
	// stationOf is by task, and common has by station the work that every unit takes.
	stationOf []int
	common    []float64
	// blocks names the stations that have one.
	blocks []string
	// strangers are the products that only this table names.
	strangers []string
}

// takeTasks finds the one table of tasks.
func (a *assembler) takeTasks() {
	var times diag.Place
	isAlone := true
	a.each(func(item any) {
		switch c, _ := item.(*content); {
		case c != nil && c.Kind == decl.Tasks && a.Tasks != nil:
			a.faults.Errorf(c.At, "a scenario may have only one table of tasks, and there is another at %s. Put all the tasks into one table", diag.Cite(a.Tasks.At))
			a.Complete = false
			delete(a.tables, c.Table)
		case c != nil && c.Kind == decl.Tasks:
			a.Tasks = &Tasks{Tasks: c.Matrix.Tasks, Names: c.Matrix.Items, At: c.At, assembler: a}
			hasProducts := slices.ContainsFunc(c.Matrix.Products, func(name headed.Name) bool { return name.Text != matrix.EveryProduct })
			isAlone = isAlone && !hasProducts && c.Matrix.Conditions == nil
		case c != nil && c.Kind == decl.Times:
			times, isAlone = c.At, false
		case c != nil:
			isAlone = false
		}
		switch block := item.(type) {
		case *decl.Product:
			if isAlone = false; len(block.Times) > 0 {
				times = block.At
			}
		case *decl.Demand:
			isAlone = false
		}
	})
	t := a.Tasks
	if t == nil {
		return
	}
	if t.isBesideTimes = times != nil; t.isBesideTimes && len(t.Stations) > 0 {
		a.faults.Errorf(times, `the stations have times here, and the tasks at %s give them times too. Remove the times here, or name the tasks' station column in the setting ignore`, diag.Cite(t.At))
	}
	for i, task := range t.List {
		if task.Station < 0 && !t.isBesideTimes {
			t.Unplaced = append(t.Unplaced, t.Names[i])
		}
	}
	if isAlone && a.Complete && a.Bank == nil { // every unit is the same, so one stands for all
		a.addOneUnit()
	}
}

func (a *assembler) addOneUnit() {
	for _, item := range a.scenario.Data {
		if block, ok := item.(*decl.Table); ok {
			product := decl.Name{Text: table.DefaultProduct, At: block.At}
			a.scenario.Data = append(a.scenario.Data, &decl.Product{Name: product},
				&decl.Demand{Name: decl.Name{Text: "one unit", At: block.At}, Units: []decl.Amount{{Name: product, Value: 1}}})
		}
	}
}

// workOwners has the products, and then the one that stands for them all.
func (a *assembler) workOwners() *catalogue {
	owners := &catalogue{slices.Clone(a.products.names), slices.Clone(a.products.places), maps.Clone(a.products.index)}
	owners.names, owners.places = append(owners.names, matrix.EveryProduct), append(owners.places, nil)
	if owners.index == nil {
		owners.index = map[string]int{}
	}
	owners.index[matrix.EveryProduct] = a.everyProduct()
	return owners
}

func (a *assembler) everyProduct() int { return len(a.products.names) }

// checkGroups stops at "Doors" beside "doors".
func (a *assembler) checkGroups() {
	var groups catalogue
	for i := 0; a.Tasks != nil && i < len(a.Tasks.List); i++ {
		if group := a.Tasks.List[i].Group; group != "" {
			groups.add(group, a.Tasks.Names[i].At)
		}
	}
	a.checkCatalogue("group", &groups)
}

// finishTasks comes once the stations and the products are numbered.
func (a *assembler) finishTasks() {
	t := a.Tasks
	if t == nil {
		return
	}
	t.stationOf = lists.Map(t.List, func(task matrix.Task) int {
		if task.Station < 0 {
			return balance.Nowhere
		}
		return a.stations.index[t.Stations[task.Station].Text]
	})
	if t.givesTimes() {
		t.common = make([]float64, len(a.stations.names))
		for _, use := range a.work.rows[a.everyProduct()] {
			t.common[t.stationOf[use.Part]] += use.Quantity
		}
	}
	mentions := map[string]int{}
	a.eachProductName(func(name string, _ diag.Place, _ bool) { mentions[name]++ })
	for _, item := range a.scenario.Data {
		if block, ok := item.(*decl.Demand); ok {
			for _, amount := range block.Units {
				mentions[amount.Text]++
			}
		}
	}
	for product, name := range a.products.names {
		if a.work.given[product] != nil && mentions[name] == 1 {
			t.strangers = append(t.strangers, name)
		}
	}
}

func (t *Tasks) givesTimes() bool { return t != nil && t.Unplaced == nil && !t.isBesideTimes }

// checkTasked keeps a product that was left out, or that the tasks spell otherwise, from passing for one that needs less work.
func (a *assembler) checkTasked(lot lot) {
	t, name := a.Tasks, a.products.names[lot.product]
	if t != nil && a.work.given[lot.product] != nil {
		a.checkSlips(name)
	}
	if t == nil || a.work.given[lot.product] != nil || a.routings.given[lot.product] != nil && !t.isBesideTimes || t.isBesideTimes && !a.balancing {
		return
	}
	if a.work.given[a.everyProduct()] == nil {
		a.faults.Errorf(lot.at, "product %q is demanded, but no task is for it.%s If it needs no work, say so: product %[1]q { times = {} }", name, nearestListed(name, &a.work))
	} else if len(t.strangers) > 0 {
		stranger := cmp.Or(suggest.Nearest(name, t.strangers), t.strangers[0])
		a.faults.Errorf(a.work.given[a.products.index[stranger]], "only the tasks name the product %q, and no task names the demanded product %q. "+
			"Give each row one product, spelled as in the demand. If %[1]q is another product that is not built today, declare it: product %[1]q {}", stranger, name)
	}
}

// checkSlips stops at a product of a single row that is nearly one which is built, as Sedna is beside Sedan but not P2 beside P1.
func (a *assembler) checkSlips(built string) {
	const shortest = 4
	for _, name := range a.Tasks.strangers {
		product := a.products.index[name]
		if len(a.work.rows[product])+len(a.work.optional[product]) == 1 && len(name) >= shortest && digitsOf(name) == digitsOf(built) && suggest.Nearest(name, []string{built}) != "" {
			a.faults.Errorf(a.work.given[product], "only this task names the product %q. Did you mean %q? If it is another product, declare it: product %[1]q {}", name, built)
		}
	}
}

// addTasks gives a kind of unit the work of its tasks at their stations.
func (e *explosion) addTasks(product int, chosen []chosenLine) {
	t := e.Tasks
	e.taskPrint = 0
	for i := 0; e.balancing && i < len(chosen); i++ {
		e.taskPrint += mix.Scramble(mix.Scramble(math.Float64bits(chosen[i].quantity)) + uint64(chosen[i].part)<<32)
	}
	if !t.givesTimes() || e.work.given[product] == nil && (e.work.given[e.everyProduct()] == nil || e.products.names[product] == framework.EmptyName) {
		return
	}
	e.times = append(e.times[:0], t.common...)
	for _, use := range e.work.rows[product] {
		e.times[t.stationOf[use.Part]] += use.Quantity
	}
	for _, line := range chosen {
		e.times[t.stationOf[line.part]] += line.quantity
	}
	for station, seconds := range e.times {
		e.times[station] = decimal.Round(seconds)
	}
}

// Line returns the tasks with their times for a demand's products. It returns nil after a fault.
func (t *Tasks) Line(d Demand) []balance.Task {
	a, products := t.assembler, d.Problem.Products
	tasks, varies := make([]balance.Task, len(t.List)), make([]bool, len(t.List))
	for i, task := range t.List {
		tasks[i] = balance.Task{Name: t.Names[i].Text, Description: task.Description, After: task.After, Station: t.stationOf[i], Fixed: task.Fixed, Group: task.Group}
	}
	for _, use := range a.work.rows[a.everyProduct()] {
		tasks[use.Part].Time = use.Quantity
	}
	for owner := range a.work.rows {
		for _, line := range a.work.optional[owner] {
			varies[line.Part] = true
		}
		for _, use := range a.work.rows[owner] {
			varies[use.Part] = varies[use.Part] || owner != a.everyProduct()
		}
	}
	size, hasEmpty := 0, slices.ContainsFunc(products, func(product framework.Product) bool { return product.Empty })
	for i := range tasks {
		if !varies[i] && !hasEmpty {
			continue
		}
		if size += len(products); size > maxTimes {
			a.faults.Errorf(t.At, "%d tasks for %d different units are over the limit of %d times. Balance for a smaller sample of the orders", len(tasks), len(products), maxTimes)
			return nil
		}
		tasks[i].Times, tasks[i].Time = slices.Repeat([]float64{tasks[i].Time}, len(products)), 0
	}
	for entry, product := range products {
		if product.Empty {
			for _, task := range tasks {
				task.Times[entry] = 0
			}
			continue
		}
		kind := entry
		if d.kinds != nil {
			kind = d.kinds[entry]
		}
		t.eachOwnTime(kind, func(use framework.Use) {
			if seconds := &tasks[use.Part].Times[entry]; *seconds == 0 {
				*seconds = use.Quantity
			} else {
				*seconds = decimal.Round(*seconds + use.Quantity)
			}
		})
	}
	return tasks
}

// eachOwnTime visits the times that a kind of unit takes beyond those of every unit.
func (t *Tasks) eachOwnTime(kind int, visit func(framework.Use)) {
	a := t.assembler
	product := a.kinds[kind].Product
	for _, use := range a.work.rows[product] {
		visit(use)
	}
	for _, owner := range []int{product, a.everyProduct()} {
		for _, line := range a.work.optional[owner] {
			if a.verdicts[kind/64][line.condition]>>(kind%64)&1 != 0 {
				visit(line.Use)
			}
		}
	}
}
