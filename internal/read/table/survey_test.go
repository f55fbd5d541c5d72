package table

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
		{"x", "product,a,b\nA,1,2\n", Numbers},
		{"x", "Ask Production about this\nbefore Friday\n", ""},
		{"x", "Author,Status\nPlanning,draft\n", ""},
	} {
		path := filepath.Join(t.TempDir(), c.name+".csv")
		check(t, os.WriteFile(path, []byte(c.text), 0o600))
		if found, err := Survey(path); err != nil || found[0].Kind != c.want {
			t.Errorf("%s.csv with %q: got %+v, %v; want %q", c.name, c.text, found, err, c.want)
		}
	}
}

func TestSurveyOfAWorkbook(t *testing.T) {
	numbers := [][]any{{"product", "a"}, {"A", 1}}
	found, err := Survey(workbookFile(t, testSheet{"Read me", [][]any{{"Notes"}}}, testSheet{"Routing", numbers}, testSheet{"Empty", nil}))
	if err != nil || len(found) != 2 || found[0] != (Found{Sheet: "Read me"}) || found[1].Sheet != "Routing" || found[1].Kind != "times" {
		t.Errorf("got %+v, %v", found, err)
	}
}
