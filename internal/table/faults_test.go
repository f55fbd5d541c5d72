package table

import (
	"errors"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/mmsrun/mmsrun/internal/table/fault"
	"github.com/mmsrun/mmsrun/internal/table/headed"
)

// Each ambiguity names its cell and a setting, and that setting then settles it.
func TestAmbiguities(t *testing.T) {
	for name, c := range map[string]struct {
		reading
		settled headed.Source
	}{
		"1,200": {reading{kind: "demand", text: "product;d\nA;5\nB;1,200\n", fault: words("cell B3", `decimal = "."`), want: "d: A=5 B=1200"}, headed.Source{Decimal: "."}},
		"1,200 in quotes": {reading{kind: "bom", text: "product,x\nA,\"1,200\"\n", fault: words("cell B2", `decimal = ","`), want: "A: x=1.2"},
			headed.Source{Decimal: ","}},
		"1.200":        {reading{kind: "bom", text: "product\tx\nA\t1.200\n", fault: words("cell B2", "decimal"), want: "A: x=1200"}, headed.Source{Decimal: ","}},
		"1.200 units":  {reading{kind: "demand", text: "product,d\nA,1.200\n", fault: words("cell B2", "decimal"), want: "d: A=1200"}, headed.Source{Decimal: ","}},
		"text in XLSX": {reading{kind: "demand", rows: [][]any{{"product", "d"}, {"A", "1,200"}}, fault: words("cell B2", "decimal"), want: "d: A=1200"}, headed.Source{Decimal: "."}},
		"Total":        {reading{kind: "demand", text: "product,d\nA,5\nTotal,5\n", fault: words("cell A3", "totals"), want: "d: A=5"}, headed.Source{Totals: "skip"}},
		"a real Total": {reading{kind: "demand", text: "product,d\nA,5\nTotal,5\n", fault: words("cell A3", "totals"), want: "d: A=5 Total=5"}, headed.Source{Totals: "keep"}},
		"subtotals": {reading{kind: "bom", text: "product,part,qty\nA,x,1\nA Total,,1\n,Grand total,1\n", fault: words("cell A3", "totals"), want: "A: x=1"},
			headed.Source{Totals: "skip"}},
		"total column": {reading{kind: "times", text: "product,S1,Sum\nA,5,5\n", fault: words("cell C1", "totals"), want: "A: S1=5"}, headed.Source{Totals: "skip"}},
		"total orders": {reading{kind: "orders", text: "order,colour\n1,red\nTotal: 1\n", fault: words("cell A3", "totals"), want: "1/unit colour=red"}, headed.Source{Totals: "skip"}},
		"0:58": {reading{kind: "times", rows: [][]any{{"product", "S1"}, {"A", formatted{58.0 / 1440, "h:mm"}}}, fault: words("cell B2", `clock = "m:ss"`), want: "A: S1=3480"},
			headed.Source{Clock: "h:mm"}},
		"0:58:00": {reading{kind: "times", rows: [][]any{{"product", "S1"}, {"A", formatted{58.0 / 1440, "hh:mm:ss"}}}, fault: words("cell B2", "clock"), want: "A: S1=58"},
			headed.Source{Clock: "m:ss"}},
		"unknown unit": {reading{kind: "times", text: "product,station,time,unit\nA,S1,2,beats\n", fault: words("cell D2", "time_unit"), want: "A: S1=120"},
			headed.Source{TimeUnit: "minutes"}},
		"unknown unit in the header": {reading{kind: "times", text: "product,station,Time (Std)\nA,S1,2\n", fault: words("cell C1", "time_unit"), want: "A: S1=7200"},
			headed.Source{TimeUnit: "hours"}},
		"numbers as names": {reading{kind: "demand", text: "product,Name,d\nA,308,1\n", fault: words("cell B1", "ignore"), want: "d: A=1"}, headed.Source{Ignore: words("Name")}},
		"date column": {reading{kind: "demand", text: "product,Due,d\nA,2.3.2026,1\nB,2026-03-02,2\n", fault: words("cell B1", "ignore"), want: "d: A=1 B=2"},
			headed.Source{Ignore: words("Due")}},
		"twin headers": {reading{kind: "bom", text: "product,x,x\nA,1,2\n", fault: words("cell C1", `ignore = ["C"]`), want: "A: x=1"}, headed.Source{Ignore: words("C")}},
		"twin attributes": {reading{kind: "orders", text: "order,Colour,colour\n1,a,b\n", fault: words("cell C1", "ignore"), want: "1/unit colour=a"},
			headed.Source{Ignore: words("C")}},
		"twin roles": {reading{kind: "bom", text: "product,part,Qty,Qty\nA,x,1,2\n", fault: words("cell D1", `columns = { quantity = "C" }`), want: "A: x=2"},
			headed.Source{Columns: map[string]string{"quantity": "D"}}},
		"short row": {reading{kind: "bom", text: "product,x,y\nA,1\n", fault: words("cell C2", "short_rows"), want: "A: x=1"}, headed.Source{ShortRows: "pad"}},
		"long row":  {reading{kind: "bom", text: "product,part,qty\nA,x,1,5\n", fault: words("cell D2", `ignore = ["D"]`), want: "A: x=1"}, headed.Source{Ignore: words("D")}},
		"headless column": {reading{kind: "bom", text: "product,,y\nA,1,2\n", fault: words("cell B2", "ignore"), want: "A: x=1 y=2"},
			headed.Source{Columns: map[string]string{"x": "B"}}},
		"wide after all":   {reading{kind: "bom", text: "product,part,y\nA,1,2\n", fault: words("t.csv:1", `layout = "wide"`, `columns = { quantity = "y" }`), want: "A: part=1 y=2"}, headed.Source{Layout: "wide"}},
		"repeated product": {reading{kind: "demand", text: "product,d\nA,1\nA,2\n", fault: words("cell A3", "cell A2", "repeats"), want: "d: A=3"}, headed.Source{Repeats: "add"}},
		"repeated time": {reading{kind: "times", text: "product,station,time\nA,S,1\nA,S,2\n", fault: words("t.csv:3", "line 2", "repeats"), want: "A: S=3"},
			headed.Source{Repeats: "add"}},
		"no header": {reading{kind: "demand", text: "A,5\nB,3\n", fault: words("t.csv:1", "header_row"), want: "5: B=3"}, headed.Source{HeaderRow: 1}},
		"data like a header": {reading{kind: "demand", text: "Car,d\nModel,3\nB,1\n", fault: words("header_row"), want: "d: Model=3 B=1"},
			headed.Source{HeaderRow: 1}},
		"text column": {reading{kind: "demand", text: "product,Family,d\nA,van,1\nB,car,2\n", fault: words("cell B1", `ignore = ["Family"]`), want: "d: A=1 B=2"},
			headed.Source{Ignore: words("family")}},
		"plant column":  {reading{kind: "demand", text: "Plant,product,d\n1000,A,1\n", fault: words("cell A1", "ignore"), want: "d: A=1"}, headed.Source{Ignore: words("Plant")}},
		"Cyrillic":      {reading{kind: "demand", text: "product,d\n\xc4\xe2\xe5\xf0\xfc,1\n", fault: words("t.csv:2", "encoding"), want: "d: Дверь=1"}, headed.Source{Encoding: "cp1251"}},
		"odd separator": {reading{kind: "demand", text: "product~d\nA~1\n", fault: words("separator"), want: "d: A=1"}, headed.Source{Separator: "~"}},
	} {
		open, settled := c.reading, c.reading
		open.want, settled.fault, settled.src = "", nil, c.settled
		t.Run(name, open.run)
		t.Run(name+", settled", settled.run)
	}
}

func TestFaults(t *testing.T) {
	date := time.Date(2026, 5, 1, 0, 0, 0, 0, time.UTC)
	runAll(t, map[string]reading{
		"several at once": {kind: "bom", text: "product,part,qty\nA,x,-1\nA,,1\nA,y,many\nA,z,\nA,w,1e999\nA,v,NaN\nA,u,(2)\nA,t,0x10\n",
			fault: words("C2", "negative", "B3", "blank", "C4", `"many"`, "C5", "C6", "limit", "C7", "C8", "C9")},
		"fractional demand": {kind: "demand", text: "product,d\nA,2.5\nB,99999999\n", fault: words("B2", "whole", "B3", "limit")},
		"two decimal marks": {kind: "bom", text: "product;x\nA;0.5\nB;0,5\n", fault: words("cell B3", "cell B2")},
		"wrong mark set":    {kind: "bom", text: "product;x\nA;0.5\n", src: headed.Source{Decimal: ","}, fault: words("B2", "decimal")},
		"bad grouping":      {kind: "bom", text: "product;x\nA;1,20,0\nB;1 2\n", fault: words("B2", "B3")},
		"bad clock":         {kind: "times", text: "product,S\nA,1:75\nB,1:5\n", fault: words("B2", "B3")},
		"unclosed quote":    {kind: "bom", text: "product,x\n\"A\nB\",1\n\"C,1\nD,1\n\"E\",1\n", fault: words("t.csv:4", "quote")},
		"twin orders":       {kind: "orders", text: "order\n1\n2\n1\n", fault: words("A4", "line 2")},
		"twin products":     {kind: "products", text: "product,c\nA,1\nA,2\n", fault: words("A3", "line 2")},
		"no order column":   {kind: "orders", text: "Car,colour\n1,red\n", fault: words(`columns = { order = "Car" }`)},
		"unknown header":    {kind: "demand", text: "product,monday\nA,1\n", src: headed.Source{Ignore: words("mondya")}, fault: words(`Did you mean "monday"?`)},
		"unknown role":      {kind: "bom", text: "product,part,qty,x\nA,a,1,2\n", src: headed.Source{Columns: map[string]string{"amount": "x"}}, fault: words(`"amount"`)},
		"nothing passes":    {kind: "demand", text: "k,product,d\nx,A,1\n", src: headed.Source{Where: map[string]string{"k": "y"}}, fault: words("where", `"x"`)},
		"bad setting":       {kind: "demand", src: headed.Source{Decimal: "comma", Separator: ";;"}, fault: words("decimal must", "separator must")},
		"empty":             {kind: "demand", text: "\n,,\n", fault: words("empty")},
		"only a header":     {kind: "demand", text: "product,d\n", fault: words("no rows")},
		"old Excel":         {kind: "demand", text: "\xd0\xcf\x11\xe0\xa1\xb1", fault: words("save it as XLSX")},
		"web page":          {kind: "demand", text: "<html><table>", fault: words("web page")},
		"cut workbook":      {kind: "demand", text: "PK\x03\x04\x14", fault: words("damaged")},
		"escapes":           {kind: "demand", text: "product,d\nA,\x1b[2J\n", fault: words(`"\x1b[2J"`)},
		"too wide":          {kind: "demand", text: "product,d\nA" + strings.Repeat(",", 200_000), fault: words("t.csv:2", "limit")},
		"date as a number":  {kind: "bom", rows: [][]any{{"product", "x"}, {"A", date}}, fault: words(`sheet "Data", cell B2`, "2026-05-01")},
		"date as a name":    {kind: "bom", rows: [][]any{{"product", "x"}, {date, 1}}, fault: words("cell A2", "date")},
		"uncalculated":      {kind: "bom", rows: [][]any{{"product", "x"}, {"A", calculation("1+1")}}, fault: words("cell B2", "no stored value")},
		"truth as a number": {kind: "bom", rows: [][]any{{"product", "x"}, {"A", true}}, fault: words("cell B2", "TRUE")},
		"hidden fraction":   {kind: "demand", rows: [][]any{{"product", "d"}, {"A", formatted{2.4, "0"}}}, fault: words("cell B2", "2.4")},
	})
}

func TestFaultsStopAtAScreenful(t *testing.T) {
	_, err := Read("bom", headed.Source{Path: textFile(t, "product,part,qty\n"+strings.Repeat("A,x,?\n", 1000))})
	if faults, _ := errors.AsType[fault.Faults](err); len(faults) != 21 {
		t.Errorf("got %d faults", len(faults))
	}
}

func TestOversizedFileIsRefusedUnread(t *testing.T) {
	path := textFile(t, "product,d\n")
	check(t, os.Truncate(path, 1<<30+1))
	reading{kind: "demand", src: headed.Source{Path: path}, fault: words("limit of 1024 MiB")}.run(t)
}
