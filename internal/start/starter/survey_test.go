package starter

import (
	"os"
	"path/filepath"
	"testing"
)

func TestSurvey(t *testing.T) {
	for _, c := range []struct{ name, text, want string }{
		{"x", "Material;Component;Qty\nA;a;1\n", "bom"},
		{"x", "Car,Part,Qty\nA,a,1\n", "bom"},
		{"2026 BOM export", "product,a,b\nA,1,2\n", "bom"},
		{"x", "Model,Work Center,Time (s)\nA,S1,58\n", "times"},
		{"x", "product,Weld,Paint\nA,0:58,1:02\n", "times"},
		{"x", "product,S1,S2\nA,58,62\n", "times"},
		{"x", "Material,Description,Qty\nA,Small car,5\n", "demand"},
		{"x", "Part Number,Description,Qty\nA,Small car,5\n", "demand"},
		{"x", "product,Mon,Tue\nA,5,6\n", "demand"},
		{"x", "product,2026-03-02\nA,5\n", "demand"},
		{"orders", "product,quantity\nA,5\n", "demand"},
		{"x", "product,colour,doors\nA,red,4\n", "products"},
		{"x", "Order No,Material,Qty,colour\n1,A,1,red\n", "orders"},
		{"yesterday", "order,colour\n1,red\n", "previous"},
		{"x", "scenario,demand,position,product\ns,d,1,A\n", "previous"},
		{"x", "Priority,Reference,Product,Quantity To Produce\nNormal,MO1,A,1\n", "orders"},
		{"x", "product,Weld,Trim\n,min,min\nA,1,2\n", "times"},
		{"x", "Item,Warehouse,On hand,Reserved\na,1,5,2\n", "supply"},
		{"x", "PO,Supplier,Part,Qty,ETA\n1,S,a,5,2026-03-02\n", "supply"},
		{"stock", "Part,Qty\na,5\n", "supply"},
		{"x", "Part,Designator,Qty,Supplier,Stock\na,R1,5,S,70\n", "bom"},
		{"x", "Product,Demand,Stock\nA,5,70\n", "demand"},
		{"x", "Order,Customer PO,Product,Qty\n1,P7,A,5\n", "orders"},
		{"x", "Shift,Start,End\nearly,06:00,14:00\n", shifts},
		{"mes", "Production Order,Line,Start Time\n1001,A,2026-03-02 06:00\n", actuals},
		{"x", "Task,Duration,Predecessors,Station\na,5,,S1\n", "tasks"},
		{"x", "Model,Operation,Work Center,Time,Predecessor\nA,20,S1,58,10\n", "times"},
		{"x", "product,a,b\nA,1,2\n", numbers},
		{"x", "Ask Production about this\nbefore Friday\n", ""},
		{"x", "Author,Status\nPlanning,draft\n", ""},
	} {
		path := filepath.Join(t.TempDir(), c.name+".csv")
		if err := os.WriteFile(path, []byte(c.text), 0o600); err != nil {
			t.Fatal(err)
		}
		if found, err := survey(path); err != nil || found[0].kind != c.want {
			t.Errorf("%s.csv with %q: got %+v, %v; want %q", c.name, c.text, found, err, c.want)
		}
	}
}
