package scenario_test

import "testing"

func TestPreviousUnitsAsRulesSeeThem(t *testing.T) {
	const (
		orders   = `table "orders" { file = "o.csv" }` + "\n"
		ratio    = "rule \"r\" {\n type = \"ratio\"\n where = { colour = \"blue\" }\n at_most = 1\n of = 2\n}\n" + orders
		previous = `table "previous" { file = "p.csv" }`
		run      = orders + "rule \"r\" {\n type = \"run\"\n attribute = \"colour\"\n max = 1\n"
	)
	for name, c := range map[string]struct{ blocks, previous, want string }{
		"clean":             {ratio + previous, "product,Colour\nA,blue\n", "scores 1"},
		"a blank column":    {ratio + previous, "product,colour\nA,\n", "scores 0"},
		"another header":    {ratio + previous, "product,color\nA,blue\n", `stops: columns = { "colour" = "color" }`},
		"another case":      {ratio + previous, "product,colour\nA,Blue\n", `stops: p.csv:2 (cell B2): colour "Blue" differs`},
		"the same":          {ratio + tableBlock("previous", "p.csv", `spellings = "same"`), "product,colour\nA,Blue\n", "scores 1"},
		"only products":     {ratio + `demand "o" { previous = ["A"] }`, "", `stops: needs the attribute "colour" of the units already on the line`},
		"not looked at":     {run + "}\n" + previous, "product\nA\n", "scores 0"},
		"carried over":      {run + "carry_over = true\n}\n" + previous, "product\nA\n", "stops: of the units already on the line"},
		"built twice":       {ratio + previous, "order,product,colour\n0,A,red\n2,A,red\n", `stops: p.csv:3: order "2" is already on the line`},
		"further units":     {ratio + tableBlock("previous", "p.csv", `repeats = "add"`), "order,product,colour\n1,A,blue\n", "scores 1"},
		"without a routing": {orders + tableBlock("times", "t.csv", "") + previous, "product\nA\nOld\n", `stops: p.csv:3: product "Old" is on the line, but missing from the routing`},
		"without work":      {orders + tableBlock("times", "t.csv", "") + previous + "\nproduct \"Old\" { times = {} }", "product\nOld\n", "runs"},
	} {
		t.Run(name, func(t *testing.T) {
			files{"s.hcl": c.blocks, "o.csv": "order,product,colour\n1,A,blue\n2,A,red\n", "p.csv": c.previous, "t.csv": "product,station,time\nA,weld,60\n"}.comesTo(t, c.want)
		})
	}
}

func TestProductsWithoutAttributes(t *testing.T) {
	const (
		products = `table "products" { file = "products.csv" }` + "\nproduct \"B\" {}\n"
		paint    = `rule "changeover" { attribute = "colour" }` + "\n"
		optional = `table "bom" { file = "b.csv" }` + "\n" + `table "orders" { file = "o.csv" }` + "\n"
		both     = `demand "d" { units = { A = 1, B = 1 } }` + "\n"
		onlyA    = `demand "d" { units = { A = 1 } }` + "\n"
	)
	for name, c := range map[string]struct{ blocks, want string }{
		"left out, and not used": {products + both, "runs"},
		"left out":               {products + both + paint, `stops: product "B" is demanded, but missing from the products table`},
		"given by its orders":    {products + paint + `table "orders" { file = "o.csv" }`, "runs"},
		"left out, on the line":  {products + paint + "demand \"d\" {\n units = { A = 1 }\n previous = [\"B\", \"A\"]\n}", `stops: their product "B" is missing`},
		"a plain product":        {paint + "product \"A\" { attributes = { colour = \"red\" } }\nproduct \"B\" {}\ndemand \"d\" {\n units = { A = 1, B = 1 }\n previous = [\"B\"]\n}", "runs"},
		"no orders":              {optional + onlyA, `stops: depend on colour, but demand "d" has no orders`},
		"no orders, and blank":   {optional + onlyA + `product "A" { attributes = { colour = "" } }`, "runs"},
		"a frozen product":       {optional + `demand "o" { frozen = ["A"] }`, `stops: Name the order that is frozen here, such as "1"`},
		"a frozen order":         {optional + `demand "o" { frozen = ["2", "B"] }`, "runs"},
	} {
		t.Run(name, func(t *testing.T) {
			files{
				"s.hcl": c.blocks, "products.csv": "product,colour\nA,red\n", "o.csv": "order,product,colour\n1,A,blue\n2,A,red\n3,B,red\n",
				"b.csv": "product,part,quantity,condition\nA,seat,1,\nA,stripe,1,colour = red\nB,seat,1,\n",
			}.comesTo(t, c.want)
		})
	}
}
