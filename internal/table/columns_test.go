package table

import (
	"strings"
	"testing"
	"time"

	"github.com/mmsrun/mmsrun/internal/table/condition"
	"github.com/mmsrun/mmsrun/internal/table/headed"
)

func when(t *testing.T, text string) *condition.Condition {
	parsed, err := condition.Parse(text)
	check(t, err)
	return parsed
}

func building(products ...string) headed.Source {
	src := headed.Source{Context: headed.Context{Products: map[string]bool{}}}
	for _, product := range products {
		src.Products[product] = true
	}
	return src
}

func TestColumnsOfABillAreAccountedFor(t *testing.T) {
	const revised = "Assembly,Rev,Component,Qty\nA,9,x,5\nA,10,y,4\nB,1,x,6\n"
	const states = "Parent,Component,Qty,Status\nA,x,1,Active\nA,y,1,Obsolete\n"
	runAll(t, map[string]reading{
		"ordinary": {kind: "bom", want: "A: x=4 y=1; B: x=6", text: "Product,Part,Description,Supplier,Unit cost,Amount,Qty,UoM,Lead time (days),Modified\n" +
			"A,x,Nut and bolt,Acme,2.50,10,4,EA,5,2026-01-02\nA,y,Deck,Wood Co,12,12,1,EA,10,2026-01-03\nB,x,Nut and bolt,Acme,2.50,15,6,EA,5,2026-01-04\n"},
		"facts of the bill": {kind: "bom", want: "A: x=4 y=1; B: x=6", text: "Product,Part,Qty,BOM Notes,BOM Updated,GL Account,Contract End,Sign-off Date\n" +
			"A,x,4,tight,2026-01-02,4000,2020-01-01,2020-01-01\nA,y,1,,2026-01-03,4010,2021-01-01,2021-01-01\nB,x,6,tight,2026-01-02,4000,2020-01-01,2020-01-01\n"},
		"another's start":       {kind: "bom", text: "Product,Part,Qty,Pilot Start\nA,x,1,2020-01-01\nA,y,2,2999-01-01\n", fault: words(`valid_from = "Pilot Start"`)},
		"prices are no outline": {kind: "bom", text: "Product,Part,Qty,Price\nA,x,1,1\nA,y,2,1.1\nA,z,3,1.2\n", want: "A: x=1 y=2 z=3"},
		"unknown numbers":       {kind: "bom", text: "Product,Part,Qty,Fkt\nA,x,1,0.5\nA,y,2,2\n", fault: words(`cell D1`, `ignore = ["Fkt"]`, `factor = "Fkt"`)},
		"ignored":               {kind: "bom", text: "Product,Part,Qty,Fkt\nA,x,1,0.5\nA,x,2,2\n", src: headed.Source{Ignore: words("Fkt")}, want: "A: x=3"},
		"scrap":                 {kind: "bom", text: "Product,Part,Qty,Scrap %\nA,x,1,5\n", want: "A: x=1.05"},
		"positions add up":      {kind: "bom", text: "Product,Item,Component,Qty\nA,10,x,1\nA,20,x,2\nA,30,y,1\n", want: "A: x=3 y=1"},
		"told apart":            {kind: "bom", text: "Product,Part,Qty,Ausf\nA,x,1,S\nA,x,2,W\n", fault: words(`where = { Ausf = "S" }`, `where = { Ausf = "W" }`, `ignore = ["Ausf"]`)},
		"by a supplier":         {kind: "bom", text: "Product,Part,Qty,Supplier\nA,x,1,Acme\nA,x,1,Bolt Co\n", fault: words(`repeats = "add"`, `repeats = "once"`)},
		"revisions":             {kind: "bom", text: revised, fault: words(`choose = { Rev = "highest" }`)},
		"the highest":           {kind: "bom", text: revised, src: headed.Source{Choose: map[string]string{"rev": "highest"}}, want: "A: y=4; B: x=6"},
		"a part's own revision": {kind: "bom", text: "Parent,Component,Rev,Qty\nA,x,B,5\nA,y,C,4\n", want: "A: x=5 y=4"},
		"obsolete":              {kind: "bom", text: states, fault: words(`when = "Status not in ('Obsolete')"`)},
		"obsolete, left out":    {kind: "bom", text: states, src: headed.Source{When: when(t, "Status not in ('Obsolete')")}, want: "A: x=1"},
		"conditions by value":   {kind: "bom", text: "Product,Part,Qty,F1\nA,x,1,roof = no\nA,y,2,\n", fault: words(`condition = "F1"`)},
		"levels by value":       {kind: "bom", text: "Product,X,Part,Qty\nA,1,s,1\nA,2,x,2\nA,2,y,2\nA,1,z,1\n", fault: words(`columns = { level = "X" }`, `ignore = ["X"]`)},
		"a lot size":            {kind: "bom", text: "Product,Lot size,Part,Qty\nA,10,x,20\n", fault: words(`base_quantity = "Lot size"`, `ignore = ["Lot size"]`)},
		"the parent last":       {kind: "bom", text: "Qty,Component,Material\n4,x,A\n6,x,B\n", want: "A: x=4; B: x=6"},
		"two units in cells":    {kind: "bom", text: "Product,Part,Qty\nA,x,250 g\nB,x,1 kg\n", want: "A: x=0.25; B: x=1"},
		"no header":             {kind: "bom", text: "11,7010,5001,4,EA\n12,7010,5002,1,EA\n", fault: words(`header_row = 0`)},
		"an element":            {kind: "bom", text: "Product,Element,Qty\nA,w,2\n", fault: words(`part = "Element"`)},
		"per hundred":           {kind: "bom", text: "Product,Part,Qty per 100\nA,x,20\n", want: "A: x=0.2"},
		"listed twice":          {kind: "bom", text: "Parent,Part,Qty\nA,s,1\nB,s,1\ns,x,2\ns,x,2\ns,y,1\ns,y,1\n", fault: words(`repeats = "once"`, `repeats = "add"`)},
		"Odoo": {kind: "bom", want: "A: x=4 y=1; B: x=6",
			text: "External ID,Product,Quantity,BoM Lines/Component,BoM Lines/Quantity\nb1,A,2.0,x,8.0\n,,,y,2.0\nb2,B,1.0,x,6.0\n"},
		"Odoo, two bills": {kind: "bom", fault: words(`where = { "External ID" = "b1" }`),
			text: "External ID,Product,BoM Lines/Component,BoM Lines/Quantity\nb1,A,x,8\n,,y,2\nb2,A,z,6\n"},
		"ERPNext": {kind: "bom", want: "A: x=8 y=2", text: "ID,Item,Quantity,Is Active,ID (Items),Item Code (Items),Qty (Items),Rate (Items)\nBOM-1,A,1,1,a1,x,8,10\n,,,,a2,y,2,5\n"},
	})
}

func TestAHugeCellIsJudgedByItsStart(t *testing.T) {
	huge := strings.Repeat("T1 or ", 100_000) + "T1"
	if got := len(headed.TermsOf(huge)); got > 1000 {
		t.Errorf("%d terms were made", got)
	}
	runAll(t, map[string]reading{"a condition": {kind: "bom", text: "Model,Part,Qty,Condition\nA,p,1," + huge + "\n", fault: words("cell D2", "limit of 10000 bytes")}})
}

func TestLevels(t *testing.T) {
	const doubtful, leaves = "Level,Item,Qty\n0,A,1\n1,s,2\n2,x,4\n", "Product,Level,Part,Qty,Type\nA,1,s,2,assy\nA,2,x,4,part\nA,1,y,1,part\n"
	runAll(t, map[string]reading{
		"two readings":         {kind: "bom", text: doubtful, fault: words("cell C4", `"per_parent" if that makes 8`, `"multiplied" if it makes 4`)},
		"multiplied":           {kind: "bom", text: doubtful, src: headed.Source{Quantities: "multiplied"}, want: "A: s=2; s: x=2"},
		"shown multiplied":     {kind: "bom", text: doubtful + "0,B,1\n1,s,3\n2,x,6\n", want: "A: s=2; s: x=2; B: s=3"},
		"listings differ":      {kind: "bom", text: "Level,Item,Qty\n0,A,1\n1,s,1\n2,x,4\n0,B,1\n1,s,1\n2,y,4\n", fault: words("t.csv:7", "not one subassembly")},
		"inside one":           {kind: "bom", text: "Item no.,Part number,Material,Qty\n1,s,,1\n1.1,x,Steel,4\n2,y,Oak,3\n", src: building("t"), want: "t: s=1 y=3; s: x=4"},
		"named in a title":     {kind: "bom", text: "Material: A\nLevel,Component,Qty\n.1,x,2\n", src: building("A"), want: "A: x=2"},
		"multiplied, by level": {kind: "bom", text: "Level,Parent,Component,Extended Qty\n1,A,s,2\n1,B,s,1\n2,s,x,4\n2,s,x,2\n", want: "A: s=2; B: s=1; s: x=2"},
		"sorted by level":      {kind: "bom", text: "Product,Level,Part,Qty\nA,1,s,1\nA,1,d,1\nA,2,x,4\n", fault: words(`sorted`, `level = "Level"`)},
		"set in":               {kind: "bom", text: "Product,Part,Qty\nA,s,1\nA,  x,4\n", fault: words(`indents = "levels"`, `indents = "ignore"`)},
		"set in by dots":       {kind: "bom", text: "Product,Part,Qty\nA,.s,1\nA,..x,4\nA,.d,2\n", src: headed.Source{Indents: "levels"}, want: "A: s=1 d=2; s: x=4"},
		"a base in the title":  {kind: "bom", text: "Material;A\nBase quantity;100\nItem;Component;Quantity\n0010;w;400\n", src: building("A"), want: "A: w=4"},
		"a gap":                {kind: "bom", text: "Product,Level,Part,Qty\nA,1,x,1\nA,3,y,2\n", fault: words(`cell B3`, `ignore = ["Level"]`)},
		"only the leaves":      {kind: "bom", text: leaves, src: headed.Source{Where: map[string]string{"Type": "part"}}, fault: words(`leaves out every subassembly`)},
	})
}

func TestAFilteredColumnKeepsItsRole(t *testing.T) {
	keeping := func(text string) headed.Source { return headed.Source{When: when(t, text)} }
	runAll(t, map[string]reading{
		"quantity": {kind: "orders", text: "Order,Qty\n1,5\n2,1\n", src: keeping("Qty > 1"), want: "1/unit x5"},
		"unit":     {kind: "times", text: "Model,Station,Time,Unit\nA,S,2,MIN\nA,T,1,H\n", src: headed.Source{Where: map[string]string{"Unit": "MIN"}}, want: "A: S=120"},
		"level":    {kind: "bom", text: "Product,Level,Part,Qty per\nA,1,s,2\nA,2,x,3\nA,3,y,1\n", src: keeping("Level <= 2"), want: "A: s=2; s: x=3"},
		"product":  {kind: "bom", text: "Product,Part,Qty\nA,x,2\nB,y,3\n", src: keeping("product = B and qty > 0"), want: "B: y=3"},
		"date":     {kind: "demand", text: "Date,Model,Qty\n2026-03-02,A,1\n2026-03-03,A,2\n2026-03-04,A,3\n", src: keeping("Date >= 2026-03-03"), want: "2026-03-03: A=2; 2026-03-04: A=3"},
	})
}

func TestWhatOnlyLooksLikeSomething(t *testing.T) {
	withColours := building("A")
	withColours.Attributes = map[string]map[string]bool{"colour": {"red": true, "blue": true}}
	runAll(t, map[string]reading{
		"a revision named like the product": {kind: "bom", text: "Part number,Qty,Rev\nw,4,t\nd,1,B\n", src: building("t"), want: "t: w=4 d=1"},
		"stations like an outline":          {kind: "bom", text: "Product,Station,Part,Qty\nA,1,w,4\nA,1.1,d,1\n", want: "A: w=4 d=1"},
		"a remark like a condition":         {kind: "bom", text: "Product,Part,Qty,Spec\nA,w,4,torque = 40\n", want: "A: w=4"},
		"an attribute like a description":   {kind: "bom", text: "Model,Part,Qty,Colour\nA,r,1,red\nA,b,1,blue\n", src: withColours, fault: words(`columns = { Colour = "Colour" }`)},
		"a hall like an hour":               {kind: "times", text: "Times for hall H,,\nProduct,S,T\nA,90,60\n", want: "A: S=90 T=60"},
		"a method like an hour":             {kind: "times", text: "Product,Station,Time,Method\nA,S,90,STD\n", want: "A: S=90"},
		"minutes like seconds":              {kind: "times", text: "Product,Station,Duration\nA,S,1.5\n", fault: words(`time_unit`)},
		"data like a header":                {kind: "bom", text: "Name,Type,Member Item,Member Quantity\nA,Assembly,w,4\n", src: building("A"), want: "A: w=4"},
	})
}

func TestValidity(t *testing.T) {
	const header = "Parent,Part,Qty,Valid from,Valid to\n"
	on := func(date string) headed.Source { return headed.Source{Date: date} }
	today := headed.Source{Context: headed.Context{Today: time.Date(2026, 3, 2, 9, 0, 0, 0, time.UTC)}}
	runAll(t, map[string]reading{
		"all current":         {kind: "bom", text: header + "A,x,1,2020-01-01,\nA,y,1,,0000-00-00\n", src: today, want: "A: x=1 y=1"},
		"no day":              {kind: "bom", text: header + "A,x,1,2020-01-01,2021-01-01\nA,y,1,,\n", src: today, fault: words(`date = "2026-03-02"`)},
		"the last day":        {kind: "bom", text: header + "A,x,1,20200101,20260302\n", src: on("2026-03-02"), want: "A: x=1"},
		"the day of change":   {kind: "bom", text: header + "A,x,1,2020-01-01,2026-03-02\nA,y,1,2026-03-02,\n", src: on("2026-03-02"), want: "A: y=1"},
		"replaced":            {kind: "bom", text: header + "A,x,1,2020-01-01,\nA,x,2,2025-01-01,\n", src: on("2026-03-02"), fault: words(`repeats = "once"`)},
		"day or month":        {kind: "bom", text: header + "A,x,1,01/04/2026,\nA,y,1,,\n", src: on("2026-03-02"), fault: words("cell D2", "date_order")},
		"serial numbers":      {kind: "bom", text: header + "A,x,1,43831,45291\nA,y,1,45292,2958465\n", src: on("2026-03-02"), want: "A: y=1"},
		"proven":              {kind: "bom", text: header + "A,x,1,01/04/2026,\nA,y,1,,12/31/2026\n", src: on("2026-03-02"), want: "A: x=1 y=1"},
		"by their values":     {kind: "bom", text: "Parent,Part,Qty,F,G\nA,x,1,1.1.2020,1.1.2021\nA,y,1,1.1.2020,31.12.9999\n", src: on("2026-03-02"), fault: words(`valid_to = "G"`)},
		"a whole subassembly": {kind: "bom", text: header + "A,s,1,,\ns,x,1,,2021-01-01\n", src: on("2026-03-02"), fault: words(`No line of the subassembly "s"`)},
	})
}

func TestColumnsOfARoutingAreAccountedFor(t *testing.T) {
	runAll(t, map[string]reading{
		"units by value": {kind: "times", text: "Part,Work Centre,Time,X\nA,S,0.025,H\nA,T,2,MIN\n", fault: words(`unit = "X"`)},
		"of two units": {kind: "times", want: "A: S=720",
			text: "Routing No.,Work Center No.,Setup Time,Setup Time Unit of Meas. Code,Run Time,Run Time Unit of Meas. Code\nA,S,1,HOURS,12,MINUTES\n"},
		"parts beside times": {kind: "times", text: "Product,Station,Part,Qty,Seconds\nA,S,x,4,90\n", fault: words(`ignore = ["Qty"]`)},
		"a rate":             {kind: "times", text: "Model,Station,Pcs/h\nA,S,40\n", want: "A: S=90"},
		"a setting wins":     {kind: "times", text: "Model,Station,Time,Unit\nA,S,2,H\n", src: headed.Source{TimeUnit: "minutes"}, fault: words(`another unit`)},
		"operations":         {kind: "times", text: "Model,Operation,Station,Seconds\nA,10,S,50\nA,20,S,8\n", want: "A: S=58"},
		"products across":    {kind: "times", text: "Line 2 (s),A,B\nS,1,2\n", src: building("A", "B"), want: "A: S=1; B: S=2"},
		"products down":      {kind: "times", text: "Times in s\nStation,S,T,U\nA,1,2,3\n", src: building("A"), want: "A: S=1 T=2 U=3"},
		"a name in H":        {kind: "times", text: "Product,Line H,Paint\nA,1,2\n", want: "A: Line H=1 Paint=2"},
	})
}

func TestColumnsOfDemandsAndOrdersAreAccountedFor(t *testing.T) {
	runAll(t, map[string]reading{
		"dates":                        {kind: "demand", text: "Date;Model;Qty\n03.03.2026;A;2\n02.03.2026;B;4\n04.03.2026;A;0\n", want: "2026-03-02: A=0 B=4; 2026-03-03: A=2 B=0"},
		"serial dates":                 {kind: "demand", text: "Date,Model,Qty\n46083,A,2\n46084,A,1\n", want: "2026-03-02: A=2; 2026-03-03: A=1"},
		"numbers down, not across":     {kind: "demand", text: "Date,Nr,Stk\n2026-03-02,71,2\n2026-03-02,72,1\n", want: "2026-03-02: 71=2 72=1"},
		"a quantity of something else": {kind: "orders", text: "Order,Seat qty\n1,5\n", want: "1/unit seat_qty=5"},
		"shifts":                       {kind: "demand", text: "Model,Shift,Mon,Tue\nA,early,1,2\nA,late,3,4\n", want: "early Mon: A=1; early Tue: A=2; late Mon: A=3; late Tue: A=4"},
		"two plants":                   {kind: "demand", text: "Site,Model,Qty\nnorth,A,1\nsouth,A,2\n", fault: words(`where = { Site = "north" }`)},
		"a price":                      {kind: "demand", text: "Model,Unit price,Mon\nA,12.5,3\n", want: "Mon: A=3"},
		"unknown numbers":              {kind: "demand", text: "Model,Qty,Zone\nA,3,1\n", fault: words(`ignore = ["Zone"]`)},
		"quantities":                   {kind: "orders", text: "Prod. Order No.,Quantity,Seat qty\n1,2,5\n2,0,2\n3,,2\n", fault: words(`cell B4`, `blank_quantity = "1"`)},
		"a volume":                     {kind: "orders", text: "Order,Volume\n1,1600\n", fault: words(`quantity = "Volume"`)},
		"two quantities":               {kind: "orders", text: "Order,Order qty,Open qty\n1,5,3\n", want: "1/unit x3 open_qty=3"},
		"a vague count":                {kind: "orders", text: "Order,Amount\n1,5\n", fault: words(`quantity = "Amount"`)},
		"too many":                     {kind: "orders", text: "Order,Qty\n1,9000000\n2,9000000\n", fault: words("t.csv:3", "limit")},
		"sales items":                  {kind: "orders", text: "Sales order,Item,Material\n1,10,A\n1,20,B\n", want: "1/10/A item=10; 1/20/B item=20"},
		"cancelled":                    {kind: "orders", text: "Order,Status\n1,Cancelled\n", fault: words(`No row is left: 1 cancelled`)},
		"footers":                      {kind: "orders", text: "Order,Colour\n1,red\nPage 1 of 2\n2,blue\n(2 rows affected)\n", want: "1/unit colour=red; 2/unit colour=blue"},
		"a remark":                     {kind: "orders", text: "Order,Colour\n1,red\nAsk Jo about these,\n", fault: words(`t.csv:3`, `totals`)},
	})
}
