package table

import (
	"errors"
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"

	"github.com/mmsrun/mmsrun/internal/table/headed"
)

func using(attributes ...string) headed.Source {
	src := headed.Source{Context: headed.NewContext()}
	for _, name := range attributes {
		src.Used[name] = true
	}
	return src
}

// numbered writes rows that each have a text of their own.
func numbered(rows int) (text string) {
	for i := range rows {
		text += fmt.Sprintf("%d,call %[1]d\n", i)
	}
	return text
}

func TestStatuses(t *testing.T) {
	const header = "Order,Status\n"
	keeping := func(statuses ...string) headed.Source { return headed.Source{Open: statuses} }
	runAll(t, map[string]reading{
		"known":                 {kind: "orders", text: header + "1,In Progress\n2,Closed short\n3,on-hold\n4,\n5,30 - Cancelled\n", want: "1/unit status=In Progress; 4/unit status="},
		"unknown":               {kind: "orders", text: header + "1,Open\n2,Parked\n3,X7\n", fault: words("cell B4", `also_open = ["X7"]`, `when = "Status not in ('X7')"`)},
		"unknown in each row":   {kind: "orders", text: header + "1,X7\n", fault: words("cell B2", `open = ["X7"]`)},
		"taken back":            {kind: "orders", text: header + "1,Cancelled, not yet\n2,Cancelled request\n", fault: words(`"Cancelled request"`)},
		"an unknown code":       {kind: "orders", text: header + "1,REL ZQA1\n", fault: words(`"REL ZQA1"`)},
		"open lists":            {kind: "orders", text: header + "1,Draft\n2,Released\n3,Stopped\n4,X7\n", src: keeping("draft", "Stopped"), want: "1/unit status=Draft; 3/unit status=Stopped"},
		"open lists a code":     {kind: "orders", text: header + "1,REL ZQA1\n2,REL CNF DLV\n3,CRTD\n", src: keeping("REL"), want: "1/unit status=REL ZQA1"},
		"also open":             {kind: "orders", text: header + "1,Draft\n2,Released\n3,Stopped\n4,\n", src: headed.Source{AlsoOpen: words("draft")}, want: "1/unit status=Draft; 2/unit status=Released; 4/unit status="},
		"also open, and more":   {kind: "orders", text: header + "1,Draft\n2,X7\n", src: headed.Source{AlsoOpen: words("draft")}, fault: words(`also_open = ["draft", "X7"]`)},
		"a state of the USA":    {kind: "orders", text: "Order,State\n1,TX\n2,OK\n", want: "1/unit state=TX; 2/unit state=OK"},
		"a tick":                {kind: "orders", text: "Order,Terminé\n1,\n2,✓\n", want: "1/unit terminé="},
		"a flag of ones":        {kind: "orders", text: "Order,Qty,完了フラグ\n1,1,0\n2,8,1\n", want: "1/unit 完了フラグ=0"},
		"initials":              {kind: "orders", text: "Order,Built by\n1,\n2,JM\n", fault: words("may mark rows that are finished")},
		"a past date":           {kind: "orders", text: "Order,Fecha cierre\n1,\n2,2026-01-20\n", src: headed.Source{Context: headed.Context{Today: time.Date(2026, 3, 2, 0, 0, 0, 0, time.UTC)}}, fault: words("may say when a row was finished")},
		"a longer remark":       {kind: "orders", text: "Order,Notes\n1,red bell\n2,CANCELLED by customer\n", fault: words("some rows may not count")},
		"words among the built": {kind: "orders", text: "Order,Qty,Qty Completed\n1,9,4\n2,5,tbd\n", fault: words("cell C3", "not a number")},
		"a return":              {kind: "orders", text: "Order,Order Type\n1,Sales\n2,Credit Memo\n", fault: words(`not in ('Credit Memo')`)},
		"a cargo hold":          {kind: "orders", text: "Order,cargo_hold\n1,yes\n2,no\n", want: "1/unit cargo_hold=yes; 2/unit cargo_hold=no"},
		"open without one":      {kind: "orders", text: "Order,Colour\n1,red\n", src: keeping("REL"), fault: words(`No column is headed "status"`)},
		"chosen by a filter":    {kind: "orders", text: header + "1,10\n2,99\n", src: headed.Source{When: when(t, "Status < 90")}, want: "1/unit status=10"},
		"partly, unsaid":        {kind: "orders", text: "Order,Qty,Status\n1,5,Partially delivered\n", fault: words("no column is known to say how many")},
		"partly, said":          {kind: "orders", text: "Order,Qty,Shipped,Status\n1,5,2,Partially delivered\n", want: "1/unit x3 shipped=2 status=Partially delivered"},
		"two columns":           {kind: "orders", text: "Order,Status,Delivery status\n1,Open,Late\n2,Open,Delivered\n", want: "1/unit status=Open delivery_status=Late"},
		"a payment":             {kind: "orders", text: "Order,Payment status\n1,Completed\n2,Unpaid\n", want: "1/unit payment_status=Completed; 2/unit payment_status=Unpaid"},
		"an address":            {kind: "orders", text: "Order,City,State\n1,Reno,NV\n", want: "1/unit city=Reno state=NV"},
		"a rule's stage":        {kind: "orders", text: "Order,Stage\n1,V\n", src: using("stage"), want: "1/unit stage=V"},
		"a closed cab":          {kind: "orders", text: "Order,Cab\n1,open\n2,closed\n", want: "1/unit cab=open; 2/unit cab=closed"},
		"another header":        {kind: "orders", text: "Order,Lage\n1,offen\n2,storniert\n", fault: words(`status = "Lage"`, `Lage = "Lage"`)},
		"named":                 {kind: "orders", text: "Order,Lage\n1,offen\n2,storniert\n", src: headed.Source{Columns: map[string]string{"status": "Lage"}}, want: "1/unit status=offen"},
		"in a remark":           {kind: "orders", text: "Order,Remark\n1,rush\n2,cancelled\n3,blue\n", fault: words(`Remark not in ('cancelled')`)},
		"flags":                 {kind: "orders", text: "Order,On hold,Active\n1,N,Y\n2,Y,Y\n3,N,N\n", want: "1/unit on_hold=N active=Y"},
		"a date that ends":      {kind: "orders", text: "Order,Actual finish date\n1,2026-03-02\n2,\n", fault: words(`[Actual finish date] in ('', 'NULL')`)},
		"a date that starts":    {kind: "orders", text: "Order,Order Received\n1,2026-03-02\n2,\n", want: "1/unit order_received=2026-03-02; 2/unit order_received="},
		"a flag that says more": {kind: "orders", text: "Order,Complete Delivery\n1,X\n2,\n", fault: words("may mark rows that are finished")},
		"the material's":        {kind: "orders", text: "Order,Status,Material Status\n1,Released,Complete\n", want: "1/unit status=Released material_status=Complete"},
		"the design's":          {kind: "orders", text: "Order,Design Status\n1,Complete\n", fault: words(`status = "Design Status"`)},
		"no part of one":        {kind: "orders", text: header + "1,0% complete\n2,Shipped 3 of 8\n", fault: words(`"0% complete"`, `"Shipped 3 of 8"`)},
		"far down":              {kind: "orders", text: "Order,Note\n" + numbered(600) + "x,Cancelled\n", fault: words("Note not in ('Cancelled')")},
		"a slip in open":        {kind: "orders", text: header + "1,Open\n2,Draft\n", src: keeping("Open", "Darft"), fault: words(`open lists "Darft"`)},
		"too many to ask":       {kind: "orders", text: header + numbered(20), fault: words("20 statuses")},
		"previous units":        {kind: "previous", text: header + "1,Finished\n", want: "1/unit status=Finished"},
		"a demand":              {kind: "demand", text: "Model,Qty,State\nA,3,done\nA,2,open\nB,1,open\n", want: "Qty: A=2 B=1"},
		"a delivery":            {kind: "supply", text: "Part,Qty,Status,ETA\nx,1,Shipped,06:00\nx,2,Received,\ny,4,Blocked,\n", want: "x=1 at 06:00; x=0; y=0"},
	})
}

func TestNumbersBesideAQuantity(t *testing.T) {
	runAll(t, map[string]reading{
		"built":              {kind: "orders", text: "order,quantity,built\n1,5,2\n2,1,1\n3,2,3\n4,2,\n", want: "1/unit x3 built=2; 4/unit x2 built="},
		"open wins":          {kind: "orders", text: "Order,Qty,Completed Qty,Scrap Qty,Remaining\n1,9,2,1,6\n", want: "1/unit x6 completed_qty=2 scrap_qty=1 remaining=6"},
		"open, by setting":   {kind: "orders", text: "Order,Qty,Delivered,Open qty\n1,5,2,3\n", src: headed.Source{Columns: map[string]string{"quantity": "Open qty"}}, want: "1/unit x3 qty=5 delivered=2"},
		"German":             {kind: "orders", text: "Auftrag;Sollmenge;Gelieferte Menge\n1;5;2\n", want: "1/unit x3 gelieferte_menge=2"},
		"two that are done":  {kind: "orders", text: "Order,Qty,Produced,Shipped\n1,5,3,2\n", fault: words(`built = "Produced"`, `built = "Shipped"`)},
		"unknown":            {kind: "orders", text: "Order,Qty,Gemaakt\n1,5,2\n2,3,0\n", fault: words("cell C1", `built = "Gemaakt"`, `open_quantity = "Gemaakt"`, `Gemaakt = "Gemaakt"`)},
		"progress":           {kind: "orders", text: "Order,Qty,% Complete\n1,100,60\n", fault: words(`"% Complete"`)},
		"no pieces":          {kind: "orders", text: "Order,Qty,Yield %,Available,Balance Due,Remaining $\n1,99,95,30,1000,9\n", want: "1/unit x99 yield_%=95 available=30 balance_due=1000 remaining_$=9"},
		"more open than all": {kind: "orders", text: "Order,Qty,Outstanding\n1,2,900\n", fault: words(`ignore = ["Outstanding"]`)},
		"a rule's":           {kind: "orders", text: "Order,Qty,Bunks\n1,5,2\n", src: using("bunks"), want: "1/unit x5 bunks=2"},
		"attributes":         {kind: "orders", text: "Order,Qty,Doors,Priority,Unit price,Tow,Span\n1,9,4,1,3,1,3200\n", want: "1/unit x9 doors=4 priority=1 unit_price=3 tow=1 span=3200"},
		"a flag or a count":  {kind: "orders", text: "Order,Qty,Completed\n1,5,1\n2,3,0\n", fault: words(`built = "Completed"`)},
		"a flag":             {kind: "orders", text: "Order,Completed\n1,1\n2,0\n", want: "2/unit completed=0"},
		"foreign headers":    {kind: "orders", text: "Rendelés,Darab\n1,5\n", src: headed.Source{Columns: map[string]string{"order": "A"}}, fault: words(`quantity = "Darab"`)},
		"packs":              {kind: "orders", text: "Order,Qty,UoM\n1,5,EA\n2,2,KAR\n", fault: words("not in pieces", `ignore = ["UoM"]`)},
		"thousands":          {kind: "demand", text: "Model,Units (000s)\nA,2\n", fault: words("in thousands")},
		"blank, as set":      {kind: "orders", text: "Order,Qty\n1,\n2,2\n", src: headed.Source{Blank: "1"}, want: "1/unit; 2/unit x2"},
		"blank on a date":    {kind: "demand", text: "Date,Model,Qty\n2026-03-02,A,\n2026-03-03,A,2\n", fault: words("cell C2", `blank_quantity = "0"`)},
		"blank in a sheet":   {kind: "demand", text: "Model,Mon,Tue\nA,,1\nB,2,\n", want: "Mon: A=0 B=2; Tue: A=1 B=0"},
		"a demand's":         {kind: "demand", text: "Model,Planned qty,Built\nA,5,2\n", want: "Planned qty: A=3"},
		"a demand's open":    {kind: "demand", text: "Model,Ordered,Open\nA,5,2\n", want: "Open: A=2"},
		"a demand's other":   {kind: "demand", text: "Model,Qty,Gemaakt\nA,5,2\n", fault: words(`built = "Gemaakt"`, `ignore = ["Gemaakt"]`)},
		"beside days":        {kind: "demand", text: "Model,Done,Mon,Tue\nA,1,5,2\n", fault: words(`ignore = ["Done"]`)},
		"a last sum":         {kind: "orders", text: "Order,Colour,Qty\n1,red,2\n2,blue,3\nAll,,5\n", fault: words("t.csv:4", "sum of all the others")},
		"no sum":             {kind: "orders", text: "Order,Colour,Qty\n1,red,2\n2,blue,3\n3,red,5\n", want: "1/unit x2 colour=red; 2/unit x3 colour=blue; 3/unit x5 colour=red"},
		"midnights":          {kind: "orders", text: "Order,Due,Call\n1,2026-03-02 00:00:00.000,2026-03-02 00:00\n2,,2026-03-02 08:00\n", want: "1/unit due=2026-03-02 call=2026-03-02 00:00; 2/unit due= call=2026-03-02 08:00"},
	})
}

func TestColumnsOfASupplyAreAccountedFor(t *testing.T) {
	const plants = "Material,Plant,Qty\nx,1000,4\ny,2000,3\n"
	runAll(t, map[string]reading{
		"a stock list": {kind: "supply", want: "x=35EA; y=0EA",
			text: "Item Number,Description,Bin,On Hand,Allocated,UoM,Safety Stock,Unit Cost,Last Count Date,Supplier\nx,Nut,A-1,40,5,EA,10,0.1,2026-01-02,Acme\ny,Bolt,A-2,3,5,EA,0,0.2,2026-01-03,Beta\n"},
		"available":     {kind: "supply", text: "Part,On hand,Reserved,Available\nx,40,5,35\n", want: "x=35"},
		"SAP's buckets": {kind: "supply", text: "Material;Plant;Unrestricted;In Quality Insp.;Blocked\nx;1000;4;2;6\n", want: "x=4"},
		"purchases": {kind: "supply", want: "x=4 at 2026-05-04; x=0",
			text: "PO Number,Line,Vendor,Item,Order Date,Qty Ordered,Qty Received,Promised Date\nP1,1,Acme,x,2026-04-01,10,6,2026-05-04 00:00:00\nP2,1,Acme,x,2026-04-02,5,5,\n"},
		"date and time":           {kind: "supply", text: "Part,Qty,Date,Time\nx,1,2026-05-04,06:30\n", want: "x=1 at 2026-05-04 06:30"},
		"expiry":                  {kind: "supply", text: "Part,Lot,Qty,Best before\nx,L1,1,2026-05-04\n", want: "x=1 until 2026-05-04"},
		"two arrivals":            {kind: "supply", text: "Part,Qty,Requested date,Confirmed date\nx,1,2026-05-04,2026-05-06\n", fault: words(`date = "Confirmed date"`)},
		"unknown dates":           {kind: "supply", text: "Part,Qty,Érkezés\nx,1,2026-05-04\n", fault: words("cell C1", `date = "Érkezés"`, `expires = "Érkezés"`)},
		"weeks":                   {kind: "supply", text: "Part,Qty,Wann\nx,1,KW 19\n", fault: words(`date = "Wann"`)},
		"an undated order":        {kind: "supply", text: "PO,Part,Qty,ETA\nP1,x,1,2026-05-04\nP2,x,1,\n", fault: words("cell D3", "nothing says when it arrives")},
		"on order":                {kind: "supply", text: "Part,Supplier,Qty Ordered\nx,Acme,50\n", fault: words("nothing says when it arrives")},
		"in transit":              {kind: "supply", text: "Part,Qty,Status\nx,50,In Transit\n", fault: words("nothing says when it arrives")},
		"expected or expired":     {kind: "supply", text: "Part,Qty,Exp. Date\nx,50,2026-05-04\n", fault: words(`date = "Exp. Date"`, `expires = "Exp. Date"`)},
		"open beside a stock":     {kind: "supply", text: "Part,On Hand,Open Qty\nx,2,50\n", fault: words(`ignore = ["Open Qty"]`)},
		"received into stock":     {kind: "supply", text: "Part,Received,On Hand\nx,8,10\n", want: "x=10"},
		"units of another header": {kind: "supply", text: "Part,Qty,Inventory Unit\nx,2000,g\n", want: "x=2000g"},
		"reserved in grams":       {kind: "supply", text: "Part,Qty (kg),Reserved\nx,5,500 g\n", want: "x=4.5kg"},
		"a part's total":          {kind: "supply", text: "Part,Bin,Qty\nx,A1,2\nx,A2,3\nx,Total,5\n", src: headed.Source{Totals: "skip"}, want: "x=2; x=3"},
		"a part's heading":        {kind: "supply", text: "Part,Lot,Qty\nx,,5\nx,L1,2\nx,L2,3\n", fault: words("t.csv:2", "sum of the part's other rows")},
		"a third lot":             {kind: "supply", text: "Part,Lot,Qty\nx,L0,5\nx,L1,2\nx,L2,3\n", want: "x=5; x=2; x=3"},
		"a store for checks":      {kind: "supply", text: "Part,Location,Qty\nx,Stores,4\nx,QC Store,3\n", fault: words("not for this line")},
		"a bin for rejects":       {kind: "supply", text: "Part,Bin,Qty\nx,A1,4\nx,MRB,3\n", fault: words("not for this line")},
		"a lead time":             {kind: "supply", text: "Part,Qty,Date,Lead time\nx,1,2026-05-04,21\n", fault: words(`date = "Date"`)},
		"daily stocks":            {kind: "supply", text: "Date,Part,Stock level\n2026-05-03,x,9\n2026-05-04,x,7\n", fault: words(`where = { Date = "2026-05-04" }`)},
		"counted twice":           {kind: "supply", text: "Part,Qty,As of\nx,9,2026-05-03\nx,7,2026-05-04\n", fault: words("each stock was counted")},
		"counted by bin":          {kind: "supply", text: "Part,Bin,Qty,Count Date\nx,A1,9,2026-05-03\nx,A2,7,2026-05-04\n", want: "x=9; x=7"},
		"another owner":           {kind: "supply", text: "Part,Qty,Owner\nx,9,Own\nx,7,Customer\n", fault: words("not for this line")},
		"a shelf life":            {kind: "supply", text: "Part,Qty,Mfg Date,Shelf life\nx,9,2026-01-03,90\n", fault: words("Export the expiry date")},
		"a vendor's list":         {kind: "supply", text: "Vendor,Part,Qty\nV1,x,9\n", fault: words("nothing says when it arrives")},
		"received, in stock":      {kind: "supply", text: "Part,Qty,Status\nx,9,Received\n", fault: words(`also_open = ["Received"]`)},
		"a remark":                {kind: "supply", text: "Part,Qty,Notes\nx,9,\nx,7,wet - do not use\n", fault: words("some rows may not count")},
		"on order beside a stock": {kind: "supply", text: "Item Code,Actual Qty,Ordered Qty,Reserved Qty,Projected Qty\nx,15,6,3,18\n", want: "x=12"},
		"no purchase is open":     {kind: "supply", text: "PO,Item,Order Quantity,Status,Delivery Date\n", src: headed.Source{Open: words("Open")}},
		"no stock at all":         {kind: "supply", text: "Part,On Hand\n", fault: words("no rows")},
		"plants":                  {kind: "supply", text: plants, fault: words(`where = { Plant = "1000" }`, `ignore = ["Plant"]`)},
		"one plant":               {kind: "supply", text: plants, src: headed.Source{Where: map[string]string{"Plant": "1000"}}, want: "x=4; y=0"},
		"rows by their dates":     {kind: "supply", text: "Part,Qty,Received date\nx,4,2026-01-05\ny,3,\n", src: headed.Source{When: when(t, "[Received date] in ('')")}, want: "x=0; y=3"},
		"some parts":              {kind: "supply", text: "Part,Qty\nx,4\ny,3\n", src: headed.Source{When: when(t, "Part = x")}, want: "x=4"},
		"bins":                    {kind: "supply", text: "Part,Location,Qty\nx,A-01-2,4\nx,WH/Stock/Shelf 1,3\n", want: "x=4; x=3"},
		"stores":                  {kind: "supply", text: "Part,SLoc,Qty\nx,0001,4\nx,0099,3\n", fault: words(`where = { SLoc = "0001" }`)},
		"a strange store":         {kind: "supply", text: "Part,Location,Qty\nx,Stores,4\ny,Selejt,3\n", fault: words(`where = { Location = "Stores" }`)},
		"unknown words":           {kind: "supply", text: "Part,Qty,Minőség\nx,4,jó\ny,3,zárolt\n", fault: words(`ignore = ["Minőség"]`)},
		"unknown numbers":         {kind: "supply", text: "Part,Qty,Foglalt\nx,4,2\n", fault: words(`received = "Foglalt"`, `reserved = "Foglalt"`)},
		"a pack's size":           {kind: "supply", text: "Part,Qty,Pack size\nx,4,50\n", fault: words("Pack size")},
		"twice":                   {kind: "supply", text: "Part,Qty,Supplier\nx,4,Acme\nx,4,Acme Ltd\n", fault: words("t.csv:3", `repeats = "once"`, `repeats = "add"`)},
		"twice, once":             {kind: "supply", text: "Part,Qty\nx,4\nx,4\n", src: headed.Source{Repeats: "once"}, want: "x=4"},
		"thousands":               {kind: "supply", text: "Part,Qty\nx,2.000\n", fault: words(`decimal = ","`)},
		"a unit in a cell":        {kind: "supply", text: "Part,Stock (kg)\nx,2\ny,250g\n", want: "x=2kg; y=250g"},
		"a negative stock":        {kind: "supply", text: "Part,Qty\nx,-2\n", fault: words(`when = "Qty >= 0"`)},
		"counted as none":         {kind: "supply", text: "Part,Qty\nx,-2\ny,1\n", src: headed.Source{When: when(t, "Qty >= 0")}, want: "x=0; y=1"},
	})
}

func TestScrapFactorsAndUnits(t *testing.T) {
	const header = "Product,Part,Qty,"
	runAll(t, map[string]reading{
		"per cent":         {kind: "bom", text: header + "scrap\nA,x,2,10\nA,y,1,0.5\nA,z,1,\n", want: "A: x=2.2 y=1.005 z=1"},
		"with its sign":    {kind: "bom", text: header + "Waste\nA,x,2,0.5%\n", want: "A: x=2.01"},
		"in a format":      {kind: "bom", rows: [][]any{{"Product", "Part", "Qty", "Scrap"}, {"A", "x", 2, formatted{0.1, "0%"}}}, want: "A: x=2.2"},
		"maybe fractions":  {kind: "bom", text: header + "Scrap\nA,x,2,0.05\n", fault: words(`scrap = "Scrap"`, `factor = "Scrap"`)},
		"maybe factors":    {kind: "bom", text: header + "Scrap\nA,x,2,1.05\n", fault: words(`factor = "Scrap"`)},
		"with and without": {kind: "bom", text: header + "Scrap\nA,x,2,0.05\nA,y,1,10%\n", fault: words("may not be in per cent")},
		"a tool":           {kind: "bom", text: header + "Item Category\nA,x,2,Stock\nA,y,1,Tooling\n", fault: words("not in ('Tooling')")},
		"a yield":          {kind: "bom", text: header + "Yield\nA,x,2,0.9\n", fault: words("allowance that is not read")},
		"a take rate":      {kind: "bom", text: header + "Take rate\nA,x,2,30%\n", src: headed.Source{Columns: map[string]string{"factor": "D"}}, want: "A: x=0.6"},
		"the larger unit":  {kind: "bom", text: header + "Unit\nA,x,500,g\nB,x,1,KG\nA,y,20,cm\nB,y,1,ft\n", want: "A: x=0.5 y=0.656167979002625; B: x=1 y=1"},
		"pieces":           {kind: "bom", text: header + "Unit\nA,x,1,dozen\nB,x,1,ST\nC,x,1,Nos\n", want: "A: x=12; B: x=1; C: x=1"},
		"no conversion":    {kind: "bom", text: header + "Unit\nA,x,1,kg\nB,x,1,l\n", fault: words("cell D3", "cell D2", "cannot be converted")},
		"no unit":          {kind: "bom", text: header + "Unit\nA,x,1,kg\nB,x,1,g\nC,x,1,\n", fault: words("has no unit here")},
		"doubled":          {kind: "bom", text: "Product,Part,Qty\nA,x,1\nA,x,1\nA,y,2\nA,y,2\n", fault: words("so the export may have repeated them")},
		"set in far down":  {kind: "bom", text: "Product,Part,Qty\n" + strings.Repeat("A,s,1\n", 70) + "A,  x,4\n", fault: words("cell B72", "indents")},
	})
}

func TestHiddenRows(t *testing.T) {
	path := sheetFile(t, []any{"Order"}, []any{"a"}, []any{"b"})
	book, err := excelize.OpenFile(path)
	check(t, err)
	check(t, errors.Join(book.SetRowVisible("Data", 3, false), book.Save(), book.Close()))
	runAll(t, map[string]reading{
		"unsaid": {kind: "orders", src: headed.Source{Path: path}, fault: words("row 3", `hidden_rows = "keep"`, `hidden_rows = "skip"`)},
		"keep":   {kind: "orders", src: headed.Source{Path: path, Hidden: "keep"}, want: "a/unit; b/unit"},
		"skip":   {kind: "orders", src: headed.Source{Path: path, Hidden: "skip"}, want: "a/unit"},
	})
}

func TestNumbersBesidePeriods(t *testing.T) {
	runAll(t, map[string]reading{
		"unknown":   {kind: "demand", text: "Product,Einzel,Jan,Feb\nA,12,2,4\n", fault: words(`ignore = ["Einzel"]`)},
		"a quarter": {kind: "demand", text: "Product,Jan,Feb,Mar,Q1,Apr\nA,1,2,4,7,4\n", fault: words(`ignore = ["Q1"]`)},
		"a week":    {kind: "demand", text: "Product,Mon,Tue,Week 1,Wed\nA,1,2,3,4\n", fault: words(`ignore = ["Week 1"]`)},
	})
}
