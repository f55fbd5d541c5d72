package table

import (
	"testing"
	"time"

	"github.com/mmsrun/mmsrun/internal/table/headed"
)

func TestEveryFormOfABillOfMaterialsReadsAlike(t *testing.T) {
	const want = "007: bolt=1200 Tür=0.3; B: Tür=2"
	for name, text := range map[string]string{
		"clean":                  "product,part,quantity\n007,bolt,1200\n007,Tür,0.3\nB,Tür,2\n",
		"wide":                   "product,bolt,Tür\n007,1200,0.3\nB,0,2\n",
		"wide with blanks":       ",bolt,Tür\n007,1200,0.3\nB,,2\n",
		"wide with dashes":       "Car,bolt,Tür\n007,1200,0.3\nB, - ,2\n",
		"wide with descriptions": "Material,Description,bolt,Tür\n007,Small car,1200,0.3\nB,,,2\n",
		"wide, parts in corner":  "Parts,bolt,Tür,Notes\n007,1200,0.3,new\nB,,2,\n",
		"repeated lines":         "product,part,quantity\n007,bolt,1000\n007,Tür,0.1\nB,Tür,2\n007,Tür,0.2\n007,bolt,200\n",
		"mark and CRLF":          "\ufeffproduct,part,quantity\r\n007,bolt,1200\r\n007,Tür,0.3\r\nB,Tür,2",
		"lone CR":                "product,part,quantity\r007,bolt,1200\r007,Tür,0.3\rB,Tür,2\r",
		"decomposed":             "product,part,quantity\n007,bolt,1200\n007,Tu\u0308r,0.3\nB,Tür,2\n",
		"German":                 "Erzeugnis;Komponente;Menge\n007;bolt;1.200\n007;Tür;0,3\nB;Tür;2\n",
		"French":                 "Produit;Composant;Quantité\n007;bolt;1\u202f200\n007;Tür;0,3\nB;Tür;2\n",
		"Swiss":                  "product;part;quantity\n007;bolt;1'200.00\n007;Tür;0.30\nB;Tür;2.00\n",
		"SAP's three decimals":   "Material\tItem\tComponent\tQuantity\tUn\n007\t10\tbolt\t1.200,000\tEA\n007\t20\tTür\t0,300\tEA\nB\t10\tTür\t2,000\tEA\n",
		"thousands in quotes":    "product,part,quantity\n007,bolt,\"1,200\"\n007,Tür,0.3\nB,Tür,2\n",
		"commas in quotes":       "product,part,quantity\n007,bolt,1.200\n007,Tür,\"0,3\"\nB,Tür,2\n",
		"exponents":              "product|part|quantity\n007|bolt|1.2E+03\n007|Tür|3e-1\nB|Tür|+2\n",
		"sep line":               "sep=:\nproduct:part:quantity\n007:bolt:1200\n007:Tür:.3\nB:Tür:2\n",
		"padded":                 " PRODUCT , Part\u00a0, \"Qty.\" \n 007 , \"bolt\" , 1200\n007,Tür ,0.3\nB,Tür,2\n",
		"other order":            "Qty per,Part No.,Model\n1200,bolt,007\n0.3,Tür,007\n2,Tür,B\n",
		"material as part":       "Product,Material,Qty\n007,bolt,1200\n007,Tür,0.3\nB,Tür,2\n",
		"two vague headers":      "Item,Material,Qty\n007,bolt,1200\n007,Tür,0.3\nB,Tür,2\n",
		"title":                  "Parts, by product\nPlant:;1000\n\nproduct;part;quantity\n007;bolt;1200\n007;Tür;0,3\nB;Tür;2\n",
		"title over wide":        "\"Plant 1\" export,,\nCar,bolt,Tür\n007,1200,0.3\nB,,2\n",
		"empty rows and columns": "\n,,,,\n,product,part,quantity,,\n,007,bolt,1200,,\n,,,,\n,007,Tür,0.3\n\n,B,Tür,2,\n,,,,\n",
		"row numbers":            ",product,part,quantity\n0,007,bolt,1200\n1,007,Tür,0.3\n2,B,Tür,2\n",
		"header on each page":    "product,part,quantity\n007,bolt,1200\n007,Tür,0.3\n\ufeffproduct,part,quantity\nB,Tür,2\n",
		"zeros kept for Excel":   "product,part,quantity\n=\"007\",bolt,1200\n\"=\"\"007\"\"\",Tür,0.3\nB,Tür,2\n",
		"padding kept for Excel": "product,part,quantity,Bin\n007,bolt,1200,=\"A1  \"\n007,Tür,0.3,=\"A2  \"\nB,Tür,2,=\"A2  \"\n",
	} {
		t.Run(name, reading{kind: "bom", text: text, want: want}.run)
	}
	t.Run("workbook", reading{kind: "bom", want: want, rows: [][]any{
		{"Bill of materials"},
		{},
		{nil, "Material ", "Component", "QTY"},
		{nil, formatted{7, "000"}, "bolt", formatted{1200, "#,##0"}},
		{nil, "007", "Tu\u0308r", 0.30000000000000004},
		{nil, "B", "Tür", "2"},
	}}.run)
}

func TestEveryFormOfTimesReadsAlike(t *testing.T) {
	const want, day = "A: S1=58 S2=90; B: S1=60", 86400.0
	for name, c := range map[string]reading{
		"long":            {text: "product,station,time\nA,S1,58\nA,S2,90\nB,S1,60\n"},
		"wide":            {text: "product,S1,S2\nA,58,90\nB,60,\n"},
		"m:ss":            {text: "product,S1,S2\nA,0:58,1:30\nB,01:00,\n"},
		"h:mm:ss":         {text: "Model;Work Center;Duration\nA;S1;00:00:58\nA;S2;0:01:30,0\nB;S1;0:01:00\n"},
		"units in cells":  {text: "product,S1,S2\nA,58 s,1.5 min\nB,1min,\n"},
		"unit in header":  {text: "product,station,Time (min)\nA,S1,0:58\nA,S2,1.5\nB,S1,1\n"},
		"unit as a word":  {text: "product,station,time_min\nA,S1,0:58\nA,S2,1.5\nB,S1,1\n"},
		"unit by station": {text: "product,S1 [s],S2 (min)\nA,58,1.5\nB,60,\n"},
		"unit by row":     {text: "product,station,time,UoM\nA,S1,58,S\nA,S2,0.025,H\nB,S1,1,MIN\n"},
		"unit by product": {text: "product,Unit,S1,S2\nA,s,58,90\nB,min,1,\n"},
		"unit set":        {text: "product,S1,S2\nA,0:58,1.5\nB,1,\n", src: headed.Source{TimeUnit: "minutes"}},
		"operations":      {text: "product,station,time\nA,S1,50\nA,S2,90\nA,S1,8\nB,S1,60\n", src: headed.Source{Repeats: "add"}},
		"mm:ss cells":     {rows: [][]any{{"product", "S1", "S2"}, {"A", formatted{58 / day, "mm:ss"}, formatted{90 / day, "[m]:ss"}}, {"B", formatted{60 / day, "mm:ss"}}}},
		"h:mm:ss cells":   {rows: [][]any{{"product", "S1", "S2"}, {"A", formatted{58 / day, "h:mm:ss"}, 90 * time.Second}, {"B", formatted{60 / day, "[h]:mm:ss"}}}},
		"typed as 0:58": {src: headed.Source{Clock: "m:ss"}, rows: [][]any{
			{"product", "S1", "S2"}, {"A", formatted{58 * 60 / day, "h:mm"}, formatted{90 * 60 / day, "h:mm"}}, {"B", formatted{3600 / day, "h:mm"}}}},
	} {
		c.kind, c.want = "times", want
		t.Run(name, c.run)
	}
}

func TestShapes(t *testing.T) {
	runAll(t, map[string]reading{
		"demands":            {kind: "demand", text: "product,mon,tue\nA,2,\nB,0,3.0\n", want: "mon: A=2 B=0; tue: A=0 B=3"},
		"ERP demand":         {kind: "demand", text: "Material;Material Description;Qty;UoM\nA;Car, small;2;EA\n", want: "Qty: A=2"},
		"weeks":              {kind: "demand", text: "product,11,12\nA,2,3\n", want: "11: A=2; 12: A=3"},
		"dates":              {kind: "demand", rows: [][]any{{"Model", time.Date(2026, 3, 2, 0, 0, 0, 0, time.UTC)}, {7, 2}}, want: "2026-03-02: 7=2"},
		"7 is not 007":       {kind: "demand", text: "product,d\n007,1\n7,2\n7.0,3\n", want: "d: 007=1 7=2 7.0=3"},
		"named like us":      {kind: "demand", text: "product,d\nmodel,1\nproduct,2\n", want: "d: model=1 product=2"},
		"renamed":            {kind: "demand", text: "Qty,Car\n2,A\n", src: headed.Source{Columns: map[string]string{"product": "car", "monday": "A"}}, want: "monday: A=2"},
		"filtered":           {kind: "demand", text: "Plant,product,d\n1,A,2\n2,A,5\n", src: headed.Source{Where: map[string]string{"plant": "2"}}, want: "d: A=5"},
		"quotes":             {kind: "products", text: "product,seat\n\"a,\"\"b\"\"\nc\",5\" wide\n\"Sport\" GT,\n", want: "a,\"b\"\nc seat=5\" wide; \"Sport\" GT seat="},
		"products":           {kind: "products", text: "Model,Paint  Colour,Material\nA,red,steel\n", want: "A paint_colour=red material=steel"},
		"orders":             {kind: "orders", text: "Order No.,Material,colour\n0012,A,red\n12,B,\n", want: "0012/A colour=red; 12/B colour="},
		"no products":        {kind: "orders", text: "order\n1\n2\n", want: "1/unit; 2/unit"},
		"model is both":      {kind: "orders", text: "order,model\n1,A\n", want: "1/A model=A"},
		"own position":       {kind: "orders", text: "order,position,Qty\n1,9,1\n", want: "1/unit position=9 qty=1"},
		"typed cells":        {kind: "orders", rows: [][]any{{"order", "roof", "size"}, {formatted{42, `"P-"0000`}, true, formatted{2.5, "0.00"}}}, want: "P-0042/unit roof=true size=2.5"},
		"long numbers":       {kind: "orders", rows: [][]any{{"order"}, {123456789012345}}, want: "123456789012345/unit"},
		"previous":           {kind: "previous", text: "order,colour\n1,red\n1,blue\n", want: "1/unit colour=red; 1/unit colour=blue"},
		"only products":      {kind: "previous", text: "product\nA\nA\n", want: "A; A"},
		"empty line":         {kind: "previous", text: "order,colour\n"},
		"Assembly":           {kind: "times", text: "Times in s\nModel,Assembly,Paint,Process\nA,1,2,3\n", want: "A: Assembly=1 Paint=2 Process=3"},
		"three decimals":     {kind: "bom", text: "product,glue\nA,1.125\n", want: "A: glue=1.125"},
		"numbered parts":     {kind: "bom", text: "product,100,200\nA,1,2\n", want: "A: 100=1 200=2"},
		"a part's name":      {kind: "bom", text: "product,control unit,Item,x\nA,1,2,3\n", want: "A: control unit=1 Item=2 x=3"},
		"code page":          {kind: "demand", text: "product,d\nT\xfcr,1\n", fault: words(`t.csv:2`, `encoding`)},
		"only a total":       {kind: "demand", text: "product,Name,Total\nA,van,2\n", want: "Total: A=2"},
		"model as attribute": {kind: "products", text: "Car,Model\nA,GT\n", want: "A model=GT"},
		"model as part":      {kind: "bom", text: "Car,x,y,Model\nA,1,2,3\n", want: "A: x=1 y=2 Model=3"},
		"hours by header":    {kind: "times", text: "product,station,Time (hh:mm)\nA,S,0:02\n", want: "A: S=120"},
		"minutes by title":   {kind: "times", text: "Times in minutes\nproduct,S\nA,2\n", want: "A: S=120"},
		"wide digits":        {kind: "demand", text: "product,d\nA,１２\n", want: "d: A=12"},
		"rounded order":      {kind: "orders", text: "order\n1.23457E+11\n", fault: words(`cell A2`, `rounded`)},
	})
}

func TestSheets(t *testing.T) {
	demand := func(units int) [][]any { return [][]any{{"product", "d"}, {"A", units}} }
	twoDays := workbookFile(t, testSheet{"Mon", demand(1)}, testSheet{"Tue", demand(2)})
	runAll(t, map[string]reading{
		"the only one in use": {kind: "demand", src: headed.Source{Path: workbookFile(t, testSheet{"Empty", nil}, testSheet{"Tue", demand(2)})}, want: "d: A=2"},
		"by its name": {kind: "demand", src: headed.Source{Path: workbookFile(t, testSheet{"BOM", demand(1)}, testSheet{"Demand", demand(2)})},
			want: "d: A=2"},
		"beside notes": {kind: "demand", src: headed.Source{Path: workbookFile(t, testSheet{"Info", [][]any{{"Exported on Friday"}}}, testSheet{"Tue", demand(2)})},
			fault: words(`sheet = "Tue"`)},
		"several": {kind: "demand", src: headed.Source{Path: twoDays}, fault: words(`"Mon", "Tue"`, "sheet = ")},
		"chosen":  {kind: "demand", src: headed.Source{Path: twoDays, Sheet: "tue"}, want: "d: A=2"},
		"unknown": {kind: "demand", src: headed.Source{Path: twoDays, Sheet: "Wed"}, fault: words(`"Wed"`, `"Mon", "Tue"`)},
	})
}
