package lines

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/mmsrun/mmsrun/internal/base/lists"
)

// Write puts line.hcl and its tables into a folder. Stations has one by the name of a task, and may be nil.
func (l Line) Write(folder string, stations map[string]string) error {
	p := l.Problem
	var orders, tasks strings.Builder
	options := lists.Map(lists.Indexes(len(p.Products[0].Attributes)), optionName)
	fmt.Fprintln(&orders, strings.Join(append([]string{"order", "product"}, options...), ","))
	for _, unit := range p.Orders {
		product := p.Products[unit.Product]
		values := lists.Map(options, func(name string) string { return product.Attributes[name] })
		fmt.Fprintln(&orders, strings.Join(append([]string{unit.Order, product.Name}, values...), ","))
	}
	fmt.Fprintln(&tasks, "task,time,after,product,condition,station")
	for i, task := range l.Tasks {
		after := strings.Join(lists.Map(task.After, func(a int) string { return l.Tasks[a].Name }), ";")
		row := func(time float64, product, condition string) {
			fmt.Fprintln(&tasks, strings.Join([]string{task.Name, strconv.FormatFloat(time, 'f', -1, 64), after, product, condition, stations[task.Name]}, ","))
		}
		switch {
		case l.Option[i] >= 0:
			row(task.Time, "", optionName(l.Option[i])+" = 1")
		case task.Times != nil:
			for k, product := range p.Products {
				row(task.Times[k], product.Name, "")
			}
		default:
			row(task.Time, "", "")
		}
	}
	scenario := fmt.Sprintf(`# A synthetic line.
line {
  cycle_time = %v
  window     = %v
}

table "tasks" { file = "tasks.csv" }
table "orders" { file = "orders.csv" }

objective { minimize = { work_overload = 1 } }
`, p.Line.CycleTime, p.Line.Window)
	write := func(name, text string) error { return os.WriteFile(filepath.Join(folder, name), []byte(text), 0o600) }
	return errors.Join(os.MkdirAll(folder, 0o700), write("line.hcl", scenario), write("orders.csv", orders.String()), write("tasks.csv", tasks.String()))
}
