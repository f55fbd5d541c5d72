package load

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/mmsrun/mmsrun/builtin"
	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/balance"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/table/matrix"
)

const twoProducts = "product \"A\" {}\nproduct \"B\" {}\ndemand \"day\" { units = { A = 1, B = 2 } }\n"

// taskScenario has the table's file as a variable.
func taskScenario(settings, rest string) string {
	return "variable \"file\" { default = \"t.csv\" }\ntable \"tasks\" {\nfile = var.file\n" + settings + "\n}\n" + rest
}

func readTasks(t *testing.T, folder, file string) (*Balancing, error) {
	return ForBalance(t.Context(), builtin.NewRegistry(), filepath.Join(folder, "s.hcl"), Options{Variables: map[string]string{"file": filepath.Join(folder, file)}}, 2)
}

// spelled has each task as name=times<predecessors@station!#group.
func spelled(line balance.Line) string {
	return strings.Join(lists.Map(line.Tasks, func(task balance.Task) string {
		text := fmt.Sprint(task.Name, "=", task.Time)
		if task.Times != nil {
			text = fmt.Sprint(task.Name, "=", task.Times)
		}
		for _, before := range task.After {
			text += "<" + line.Tasks[before].Name
		}
		if task.Station != balance.Nowhere {
			text += "@" + line.Problem.Stations[task.Station].Name
		}
		if task.Fixed {
			text += "!"
		}
		if task.Group != "" {
			text += "#" + task.Group
		}
		return text
	}), " ")
}

func workbookOf(t *testing.T, sheet string, rows [][]any, change func(*excelize.File)) string {
	book := excelize.NewFile()
	check(t, book.SetSheetName("Sheet1", sheet))
	for i, row := range rows {
		check(t, book.SetSheetRow(sheet, fmt.Sprint("A", i+1), &row))
	}
	if change != nil {
		change(book)
	}
	content, err := book.WriteToBuffer()
	check(t, err)
	return content.String()
}

type taskCase struct{ name, table, settings, rest, want string }

// run expects a fault if what is wanted begins with "!". What is read must also survive being written with new stations.
func (c taskCase) run(t *testing.T) {
	file := "t.csv"
	if strings.HasPrefix(c.table, "PK") {
		file = "t.xlsx"
	}
	folder := folderOf(t, file, c.table, "s.hcl", taskScenario(c.settings, c.rest), "o.csv", "order,product,roof,tow bar\n1,A,yes,N\n2,A,no,N\n3,B,no,N\n")
	b, err := readTasks(t, folder, file)
	if fault, fails := strings.CutPrefix(c.want, "!"); fails || err != nil {
		if err == nil {
			t.Fatalf("read %s, want the fault %s", spelled(b.Line), fault)
		} else if !fails || !strings.Contains(err.Error(), fault) {
			t.Fatalf("%v\nwant %s", err, c.want)
		}
		return
	}
	if got := spelled(b.Line); got != c.want {
		t.Fatalf("read %s\nwant %s", got, c.want)
	}
	answer := &balance.Balance{Station: make([]int, len(b.Line.Tasks)), Problem: &framework.Problem{Stations: []framework.Station{{Name: "=010"}}}}
	sheet, err := b.Table(answer)
	check(t, err)
	for i := range b.Line.Tasks {
		b.Line.Tasks[i].Station = 0
	}
	b.Line.Problem = answer.Problem
	for name, content := range writtenAs(t, sheet) {
		check(t, os.WriteFile(filepath.Join(folder, name), []byte(content), 0o600))
		if again, err := readTasks(t, folder, name); err != nil {
			t.Errorf("%s: %v", name, err)
		} else if spelled(again.Line) != spelled(b.Line) {
			t.Errorf("%s gives %s\nwant %s", name, spelled(again.Line), spelled(b.Line))
		}
	}
}

func writtenAs(t *testing.T, sheet *matrix.TaskSheet) map[string]string {
	var text bytes.Buffer
	check(t, sheet.WriteCSV(&text))
	return map[string]string{"new.csv": text.String(), "new.xlsx": workbookOf(t, sheet.Name, sheet.Rows, nil)}
}

func TestTasksAsPeopleTypeThem(t *testing.T) {
	const head, orders = "task,time,after\n", "table \"orders\" { file = \"o.csv\" }\n"
	const abc, numbered = head + "a,10,\nb,20,-\n", head + "1,10,\n3,10,\n5,10,\n10,10,\n"
	const four = "1=10 3=10 5=10 10=10 "
	for _, c := range []taskCase{
		{name: "lists", table: abc + "c,5,\"a, b\"\nd,5,a;b\ne,5,a b\nf,5,none\ng,5,A and B\nh,5,0\n", want: "a=10 b=20 c=5<a<b d=5<a<b e=5<a<b f=5 g=5<a<b h=5"},
		{name: "a row for each", table: abc + "c,5,a\nc,5,b\nd,7,a\nd,,b\nd,0,c\n", want: "a=10 b=20 c=5<a<b d=7<a<b<c"},
		{name: "a column for each", table: "task,time,Predecessor 1,Predecessor 2\na,10,,\nb,20,,\nc,5,a,b\n", want: "a=10 b=20 c=5<a<b"},
		{name: "two times", table: abc + "c,5,a\nc,6,b\n", want: `!t.csv:5: The table already has "c"`},
		{name: "a row twice", table: abc + "c,5,a\nc,5,a\n", want: `!repeats = "once"`},
		{name: "a row twice, once", table: abc + "c,5,a\nc,5,a\n", settings: `repeats = "once"`, want: "a=10 b=20 c=5<a"},
		{name: "a row twice at a station", table: "task,time,after,station\na,10,,S\na,10,,S\n", settings: `repeats = "once"`, want: "a=10@S"},
		{name: "a later time", table: "task,time,after,station,valid_from\na,10,,S,2026-01-01\na,12,,S,2026-02-01\n", settings: "date = \"2026-03-02\"\nrepeats = \"once\"", want: "a=12@S"},
		{name: "a later time of none", table: "task,after,A,B,valid_from\na,,10,10,2026-01-01\na,,-,12,2026-02-01\n", settings: "date = \"2026-03-02\"\nrepeats = \"once\"", rest: twoProducts, want: "a=[0 12]"},
		{name: "a station without a task", table: "task,time,after,station\n,0,,S1\na,10,,S2\n", want: "a=10@S2"},
		{name: "a time without a task", table: "task,time,after,station\n,5,,S1\na,10,,S2\n", want: "!t.csv:2"},
		{name: "no time", table: abc + "c,,a\nc,,b\n", want: "!The time is blank"},
		{name: "spaces and commas in names", table: head + "Fit door,10,\n\"Seat, left\",20,\nx,5,\"Seat, left, Fit door\"\n", want: "Fit door=10 Seat, left=20 x=5<Seat, left<Fit door"},
		{name: "a name or a list", table: abc + "a b,1,\nx,5,a b\n", want: `!"a b" may mean "a b", or "a" and "b"`},
		{name: "semicolons settle it", table: abc + "a b,1,\nx,5,a b;\ny,5,a; b\n", want: "a=10 b=20 a b=1 x=5<a b y=5<a<b"},
		{name: "a list as a number", table: numbered + "11,5,3.5\n12,5,\"3,1\"\n13,5,3.0\n", want: four + "11=5<3<5 12=5<3<1 13=5<3"},
		{name: "a lost zero", table: head + "3,10,\n10,10,\n11,5,3.1\n", want: "3=10 10=10 11=5<3<10"},
		{name: "a zero that may be lost", table: numbered + "11,5,3.1\n", want: `!"3.1" may mean "3" and "1", or "3" and "10"`},
		{name: "a zero that may be lost with decimal commas", table: strings.ReplaceAll(numbered, ",", ";") + "11;5;3,1\n", want: `!"3,1" may mean`},
		{name: "decimal commas", table: "Vorgang;Dauer (min);Vorgänger\n1;0,5;\n2;1,125;\n3;2;1,2\n20;1;3\n", want: "1=30 2=67.5 3=120<1<2 20=60<3"},
		{name: "thousands", table: head + "12,10,\n105,10,\nx,1,12105\n", want: "12=10 105=10 x=1<12<105"},
		{name: "leading zeros", table: head + "010,10,\n020,10,10\n030,10,10 020\n", want: "010=10 020=10<010 030=10<010<020"},
		{name: "outline numbers", table: head + "1,10,\n2,10,\n1.2,10,\nx,1,1.2\n", want: "1=10 2=10 1.2=10 x=1<1.2"},
		{name: "lettered tasks", table: head + "a,10,n/a\nn,10,[]\nb,1,\"[a, n]\"\n", want: "a=10 n=10 b=1<a<n"},
		{name: "a task called 0", table: head + "0,10,\n1,10,0\n", want: "0=10 1=10<0"},
		{name: "numbers beside names", table: "No.,Task,Duration (s),Predecessors\n1,Frame,10,\n2,Fork,20,1\n", want: "1=10 2=20<1"},
		{name: "names beside numbers", table: "ID,Operation,Seconds,Preceded by\n1,Frame,10,\n2,Fork,20,Frame\n", want: "Frame=10 Fork=20<Frame"},
		{name: "successors", table: "task,time,successors\na,10,b\nb,10,\n", want: `!No column is headed "after"`},
		{name: "unknown", table: head + "Fit door,10,\nx,5,Fit dor\n", want: `!t.csv:3 (cell C3): The task "x" comes after "Fit dor", but there is no such task. Did you mean "Fit door"?`},
		{name: "left out", table: "task,time,after,hall\na,10,,north\nb,5,a,south\n", settings: `where = { hall = "south" }`, want: "!is left out"},
		{name: "itself", table: abc + "c,5,a c\n", want: `!t.csv:4 (cell C4): The task "c" comes after itself`},
		{name: "cycle", table: head + "z,1,b\na,10,c\nb,10,a\nc,5,b\n", want: `!t.csv:3 (cell C3): The tasks form a cycle, so none of them can be done first: "a" comes after "c", which comes after "b", which comes after "a".`},

		{name: "today", table: "Element,Time (s),Predecessors,Workstation,Fixed,Group\na,10,,S1,x,\nb,5,,S2,no,g\nc,5,a,,0,g\nc,,b,S2,,\n", want: "a=10@S1! b=5@S2#g c=5<a<b@S2#g"},
		{name: "two stations", table: "task,time,after,station\na,10,,1\nb,1,,1\nc,5,a,1\nc,5,b,2\n", want: `!t.csv:5 (cell D5): The task "c" has "2" under "station" here, but "1"`},
		{name: "fixed or not", table: "task,time,after,station,fixed\na,10,,1,\nb,1,,1,\nc,5,a,1,yes\nc,5,b,1,no\n", want: `!has "no" under "fixed"`},
		{name: "fixed nowhere", table: "task,time,after,fixed\na,10,,yes\n", want: `!t.csv:2 (cell D2): The task "a" is fixed, but it has no station`},
		{name: "fixed at a station", table: "task,time,after,station,fixed\na,10,,S1,S3\n", want: "!does not say whether the task is fixed"},
		{name: "group 0", table: "task,time,after,group\na,10,,0\nb,10,,0\n", want: `!The group "0" may be a name`},
		{name: "groups spelled apart", table: "task,time,after,group\na,10,,Doors\nb,10,,doors\n", want: "!differs only in spelling"},

		{name: "products", table: "task,time,after,product\na,10,,\nb,20,a,A\nb,30,a,B\nc,5,b,B\n", rest: twoProducts, want: "a=10 b=[20 30]<a c=[0 5]<b"},
		{name: "own and common time", table: "task,time,after,product\na,10,,\na,20,,A\n", rest: twoProducts, want: "!If this time replaces the other"},
		{name: "own time of 0", table: "task,time,after,product\na,10,,\na,0,,A\n", rest: twoProducts, want: "!If this time replaces the other"},
		{name: "own time added", table: "task,time,after,product\na,10,,*\na,20,,A\n", settings: `repeats = "add"`, rest: twoProducts, want: "a=[30 10]"},
		{name: "products as headings", table: "task,time,after,product\na,10,,A\nb,10,,\nc,20,,B\nd,10,,\n", rest: twoProducts, want: "!may stand for the product above"},
		{name: "a product without tasks", table: "task,time,after,product\na,10,,A\n", rest: twoProducts, want: `!product "B" is demanded, but no task is for it`},
		{name: "products called otherwise", table: "task,time,after,product\na,10,,\nb,10,,Type 1\n", rest: orders, want: `!only the tasks name the product "Type 1"`},
		{name: "a list beside own rows", table: "task,time,after,product\na,10,,A\na,10,,B\nb,10,,\"A, B\"\n", rest: orders, want: `!"A, B" seems to list several products`},
		{name: "products under another header", table: "task,time,after,Typ\na,10,,A\nb,10,,B\n", rest: twoProducts, want: `!columns = { product = "Typ" }`},
		{name: "conditions", table: "task,time,after,condition\na,10,,\na,4,,roof = yes\nb,6,a,roof = no\n", rest: orders, want: "a=[14 10 10] b=[0 6 6]<a"},
		{name: "a condition on the first row only", table: "task,time,after,condition\na,10,,\nb,10,,\nc,4,a,roof = yes\nc,4,b,\n", rest: orders, want: "!may only add a predecessor"},
		{name: "a condition on the later rows only", table: "task,time,after,condition\na,10,,\nb,10,,\nc,4,a,\nd,1,,\nc,4,b,roof = yes\n", rest: orders, want: `!t.csv:6: The task "c" has the same time here as in line 4`},
		{name: "other predecessors for each product", table: "task,time,after,product\na,10,,\nb,10,,\nc,4,a,A\nc,4,b,B\n", rest: twoProducts, want: "a=10 b=10 c=[4 4]<a<b"},
		{name: "a row for each product and predecessor", table: "task,time,after,product\na,10,,\nb,10,,\nc,4,a,A\nc,4,b,A\nc,4,b,B\nc,4,a,B\n", rest: twoProducts, want: "a=10 b=10 c=[4 4]<a<b"},
		{name: "as much again for an option", table: "task,time,after,condition\na,10,,\nc,4,a,\nc,4,,roof = yes\n", rest: orders, want: "a=10 c=[8 4 4]<a"},
		{name: "a slip in an option", table: "task,time,after,option\na,10,,roof\nb,4,a,rof\n", rest: orders, want: `!t.csv:3 (cell D3): No order or product has the option "rof". Did you mean "roof"?`},
		{name: "an option that no unit has", table: "task,time,after,option\na,10,,roof\nb,4,a,tow bar\n", rest: orders, want: "a=[10 0 0] b=[0 0 0]<a"},
		{name: "a column for each product", table: "task,after,A,B\na,,10,20\nb,a,-,5\nc,a,7,\nc,b,,\nd,a,2,2\nd,b,2,2\n", rest: twoProducts, want: "a=[10 20] b=[0 5]<a c=[7 0]<a<b d=[2 2]<a<b"},
		{name: "products that sound like units", table: "task;after;Std (min);Pro 4 (min);H (s)\na;;0,5;1,125;20\n", rest: "demand \"d\" { units = { Std = 1, \"Pro 4\" = 1, H = 1 } }", want: "a=[30 67.5 20]"},
		{name: "a product called Std", table: "task,after,Std,Pro\na,,30,40\n", rest: "demand \"d\" { units = { Std = 1, Pro = 1 } }", want: "a=[30 40]"},
		{name: "a unit for one product only", table: "task,after,A (min),B\na,,1,2\n", rest: twoProducts, want: "!time_unit"},
		{name: "no time for any product", table: "task,after,A,B\na,,10,20\nb,a,,\n", rest: twoProducts, want: "!The time is blank"},
		{name: "a product without a column", table: "task,after,A\na,,10\n", rest: twoProducts, want: `!product "B" is demanded`},
		{name: "columns for other products", table: "task,after,X (min),Y (min)\na,,1,2\n", rest: twoProducts, want: "!one row for each model"},
		{name: "predecessors by another column", table: "El. No,Work element,time,after\n1,Frame,10,\n2,Fork,20,1\n", want: `!Set columns = { task = "El. No" }`},
		{name: "an unknown column of flags", table: "task,time,after,Bound\na,10,,x\nb,10,,\n", want: `!columns = { fixed = "Bound" }`},
		{name: "an unknown column of names", table: "task,time,after,station,Keep\na,10,,1,G\nb,10,,1,G\nc,10,,1,\n", want: `!Set columns = { group = "Keep" }`},
		{name: "tasks spelled apart", table: abc + "T1,5,a\nt1,5,b\n", want: "!differs only in spelling"},
		{name: "a slip in a product", table: "task,time,after,product\na,10,,Sedan\nb,10,,Sedna\n", rest: "demand \"d\" { units = { Sedan = 1 } }", want: `!Did you mean "Sedan"?`},
		{name: "a product that is not built", table: "task,time,after,product\na,10,,Type1\nb,10,,Type2\n", rest: "demand \"d\" { units = { Type1 = 1 } }", want: "a=[10 0] b=[0 10]"},
		{name: "a dash for a task", table: head + "-,-,-\na,10,\n", want: "!is not a name for a task"},
		{name: "alike at a station", table: "task,time,after,condition,station\na,6,,roof = yes,1\nb,6,,roof = no,1\n", rest: orders, want: "a=[6 0 0]@1 b=[0 6 6]@1"},
		{name: "conditions without demand", table: "task,time,after,condition\na,10,,roof = yes\n", want: "!the scenario has no demand"},
		{name: "two demands", table: abc, rest: twoProducts + "demand \"night\" { units = { A = 1 } }", want: "!Choose one with --demand"},
		{name: "beside times", table: "task,time,after,station\na,10,,S\n", rest: "station \"S\" {}\nproduct \"A\" { times = { S = 1 } }\ndemand \"d\" { units = { A = 1 } }", want: "!give them times too"},

		{name: "a title and settings", table: "Times in minutes\n\nNr|Was|Vor|Platz|Halle|Kosten\n1|1.5||P1|N|3\n1|9||P1|S|3\n2|2|1|P2|N|4\n",
			settings: "header_row = 3\ntime_unit = \"minutes\"\nseparator = \"|\"\ncolumns = { task = \"Nr\", time = \"Was\", after = \"Vor\", station = \"Platz\" }\nwhere = { Halle = \"N\" }\nignore = [\"F\"]", want: "1=90@P1 2=120<1@P2"},
		{name: "an ignored station", table: "task,time,after,station\na,1.5,,S\n", settings: "ignore = [\"station\"]\ntime_unit = \"minutes\"", want: "a=90"},
		{name: "a column of units", table: "task,time,unit,after\na,1.234,min,\nb,0:30,,a\n", want: "a=74.04 b=30<a"},
		{name: "an encoding", table: "task;time;after\nT\xfcr;10,5;\n", settings: "encoding = \"windows-1252\"\ndecimal = \",\"", want: "Tür=10.5"},
		{name: "a workbook", settings: "sheet = \"Times in min\"\nhidden_rows = \"skip\"", want: "3=74.04 5=60 7=90<3<5 8=30<7",
			table: workbookOf(t, "Times in min", [][]any{{"task", "time", "after"}, {3, 1.234}, {5, 1}, {6, 1}, {7, 1.5, 3.5}, {8, 30.0 / 86400, 7}}, func(book *excelize.File) {
				clock, err := book.NewStyle(&excelize.Style{CustomNumFmt: new("mm:ss")})
				check(t, err)
				check(t, book.SetCellStyle("Times in min", "B6", "B6", clock))
				check(t, book.SetRowVisible("Times in min", 4, false))
			})},
		{name: "a number in a workbook", table: workbookOf(t, "S", [][]any{{"task", "time", "after"}, {1, 10}, {2, 10}, {1.2, 10}, {3, 10, 1.2}}, nil), want: `!"1.2" may mean "1.2", or "1" and "2"`},
	} {
		t.Run(c.name, c.run)
	}
}

func TestOrderOfTodaysStations(t *testing.T) {
	const three = "station \"S1\" {}\nstation \"S2\" {}\nstation \"S3\" {}\n"
	for _, c := range []struct{ rows, blocks, want string }{
		{"a,10,,S10\nb,10,,S2\nc,10,,S1\n", "", "S1 S2 S10"},
		{"c,10,b,Final\na,10,,Trim\nb,10,a,Chassis\n", "", "Trim Chassis Final"},
		{"c,10,b,S1\na,10,,Trim\nb,10,a,Chassis\nd,10,,S2\n", "", "Trim Chassis S1 S2"},
		{"a,10,,S1\nb,10,,S2\n", "station \"S2\" {}\nstation \"idle\" {}\nstation \"S1\" {}\n", "S2 idle S1"},
		{"n,10,,3\na,10,,Trim\nb,10,,Final\n", "station \"Trim\" {}\nstation \"Final\" {}\n", "3 Trim Final"},
		{"b,10,,Final\nn,10,,S3\na,10,,Trim\n", "station \"Trim\" {}\nstation \"Final\" {}\n", "Trim Final S3"},
		{"a,10,,S1\nb,10,,S2\nc,10,,S3\n", "station \"S3\" {}\nstation \"S1\" {}\n", "S1 S2 S3"},
		{"a,10,,S2\nb,10,a,S1\n", "", `S1 S2 Warning`},
		{"a,10,,Trim\nb,10,a,Final\nc,10,b,Trim\n", "", `the task "c" at "Trim" comes after "b" at "Final", the task "b" at "Final" comes after "a" at "Trim"`},
		{"a,10,,Drive\nb,10,,Drvie\nc,10,,Drive\n", "", `"Drvie" has only one task`},
		{"a,10,,Body\nb,10,,Bdy\n", "", `Did you mean "Body"?`},
		{"a,10,,Engine drop\nb,10,,Enginedrop\n", "", `Did you mean "Engine drop"?`},
		{"a,10,,Seat\nb,10,,Seal\n", "station \"Seat\" {}\nstation \"Seal\" {}\n", "Seat Seal"},
		{"a,10,,DoorL\nb,10,,DoorR\nc,10,,Trim A\nd,10,,Trim B\ne,10,,Hub LH\nf,10,,Hub RH\ng,10,,Bay VII\nh,10,,Bay VIII\n", "", "DoorL DoorR Trim A Trim B Hub LH Hub RH Bay VII Bay VIII"},
		{"a,10,,S1\nb,10,,S22\n", three, "S1 S2 S3 S22"},
	} {
		b, err := readTasks(t, folderOf(t, "t.csv", "task,time,after,station\n"+c.rows, "s.hcl", taskScenario("", c.blocks)), "t.csv")
		if err != nil {
			if !strings.Contains(c.want, `"`) || !strings.Contains(err.Error(), c.want) {
				t.Errorf("%q: %v", c.rows, err)
			}
			continue
		}
		got := lists.Map(b.Line.Problem.Stations, func(s framework.Station) string { return s.Name })
		if len(b.Warnings) > 0 {
			got = append(got, "Warning")
		}
		if strings.Join(got, " ") != c.want {
			t.Errorf("%q gives %q, want %s", c.rows, got, c.want)
		}
	}
}

// Any balance must come back as the same line, whatever the stations are called and whichever of them have blocks or tasks.
func TestStationsReadBack(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 27))
	for range 150 {
		names := strings.Fields([]string{"Trim Chassis Final S4 S5", "S1 S2 S3 S4 S5", "L1 R1 L2 Test L3", "30 20 10 Test 40"}[random.IntN(4)])
		table, blocks, count := "task,time,after,station,hall\nother,1,,Far,S\n", "", 3+random.IntN(3)
		for _, name := range names[:min(count, 4)] {
			if names[0] == "30" || random.IntN(3) == 0 {
				blocks += fmt.Sprintf("station %q {}\n", name)
			}
		}
		answer := &balance.Balance{Problem: &framework.Problem{Stations: lists.Map(names[:count], func(name string) framework.Station { return framework.Station{Name: name} })}}
		for task := range 5 {
			answer.Station = append(answer.Station, random.IntN(count))
			before, after := random.IntN(5), ""
			if before < task && answer.Station[before] <= answer.Station[task] {
				after = fmt.Sprint("t", before)
			}
			table += fmt.Sprintf("t%d,10,%s,,N\n", task, after)
		}
		folder, file := folderOf(t, "t.csv", table, "s.hcl", taskScenario("where = { hall = \"N\" }\nspellings = \"distinct\"", blocks)), "t.csv"
		want := map[string]string{}
		for task, station := range answer.Station {
			want[fmt.Sprint("t", task)] = names[station]
		}
		for round := range 3 { // the second table has been written from the first
			b, err := readTasks(t, folder, file)
			check(t, err)
			got := lists.Map(b.Line.Problem.Stations, func(s framework.Station) string { return s.Name })
			for i, task := range b.Line.Tasks {
				if round > 0 && (!slices.Equal(got, names[:count]) || got[task.Station] != want[task.Name]) {
					t.Fatalf("%s%sgives %s along %q, want %v along %q", blocks, table, spelled(b.Line), got, want, names[:count])
				}
				answer.Station[i] = slices.Index(names, want[task.Name])
			}
			sheet, err := b.Table(answer)
			check(t, err)
			var text bytes.Buffer
			check(t, sheet.WriteCSV(&text))
			file, table = "new.csv", text.String()
			check(t, os.WriteFile(filepath.Join(folder, file), text.Bytes(), 0o600))
		}
	}
}

func TestRunNeedsStations(t *testing.T) {
	const rule = "rule \"apart\" {\ntype = \"run\"\nattribute = \"product\"\nmax = 1\n}\n"
	for rest, stops := range map[string]bool{
		"":                             true,
		`measure "work_overload" {}`:   true,
		`sequencer "time_spread" {}`:   true,
		rule:                           true,
		rule + `measure "variance" {}`: false,
		"objective { minimize = { idle_time = 1 } }": true,
	} {
		folder := folderOf(t, "t.csv", "task,time,after,station\na,10,,S\nb,10,a,\n", "s.hcl", taskScenario("", "line { cycle_time = 20 }\n"+twoProducts+rest))
		_, err := Load(t.Context(), builtin.NewRegistry(), []string{folder}, Options{})
		if stops != (err != nil) || stops && (!strings.Contains(err.Error(), "t.csv:3") || !strings.Contains(err.Error(), "mmsrun balance")) {
			t.Errorf("with %q: %v", rest, err)
		}
		if campaign, err := Load(t.Context(), builtin.NewRegistry(), []string{folder}, Options{MayBalance: true}); err != nil || len(campaign.ToBalance) != 1 {
			t.Errorf("with %q it is not valid for a balance: %v", rest, err)
		}
	}
}

func TestFaultsOfABalanceAreLocated(t *testing.T) {
	b, err := readTasks(t, folderOf(t, "t.csv", "task,time,after\na,10,\nb,99,a\n", "s.hcl", taskScenario("", "")), "t.csv")
	check(t, err)
	if got := b.Locate(&balance.Fault{Tasks: []int{1}, Problem: "Too long.", Mend: "Split it."}).Error(); !strings.Contains(got, "t.csv:3 (cell A3): Too long. Split it.") {
		t.Error(got)
	}
}

// Each order's time for each task and at each station is added up from the rows themselves.
func TestTaskTimesOfEveryOrder(t *testing.T) {
	const tasks, stations, units = 12, 4, 80
	for seed := range uint64(10) {
		random := rand.New(rand.NewPCG(seed, 27))
		orders, table := "order,product,o0,o1,o2\n", "task,time,after,product,condition,station\n"
		var products, options [units]int
		for u := range units {
			products[u], options[u] = u%3, random.IntN(8)
			orders += fmt.Sprintf("%d,P%d,%d,%d,%d\n", u, products[u], options[u]&1, options[u]>>1&1, options[u]>>2)
		}
		var want [units][tasks]float64
		for task := range tasks {
			for _, product := range [][]int{{-1}, {0, 1, 2}, {1}}[random.IntN(3)] {
				for _, option := range [][]int{{-1}, {-1, 0}, {1, 2}}[random.IntN(3)] {
					seconds, name, condition := 10+random.IntN(3), strings.TrimSuffix(fmt.Sprint("P", product), "P-1"), strings.TrimSuffix(fmt.Sprint("o", option, " = 1"), "o-1 = 1")
					table += fmt.Sprintf("t%d,%d,,%s,%s,S%d\n", task, seconds, name, condition, task%stations)
					for u := range units {
						if (product < 0 || product == products[u]) && (option < 0 || options[u]>>option&1 == 1) {
							want[u][task] += float64(seconds)
						}
					}
				}
			}
		}
		folder := folderOf(t, "t.csv", table, "o.csv", orders, "s.hcl", taskScenario("", `table "orders" { file = "o.csv" }`))
		b, err := readTasks(t, folder, "t.csv")
		check(t, err)
		campaign, err := Load(t.Context(), builtin.NewRegistry(), []string{folder}, Options{})
		check(t, err)
		run := campaign.Cases[0].Problem
		for u, unit := range b.Line.Problem.Orders {
			work := make([]float64, stations)
			for i, task := range b.Line.Tasks {
				got := task.Time
				if work[i%stations] += want[u][i]; task.Times != nil {
					got = task.Times[unit.Product]
				}
				if got != want[u][i] {
					t.Fatalf("seed %d: order %d takes %g s for task %d, want %g", seed, u, got, i, want[u][i])
				}
			}
			if got := run.Products[run.Orders[u].Product].Times; !slices.Equal(got, work) {
				t.Fatalf("seed %d: order %d takes %v at the stations, want %v", seed, u, got, work)
			}
		}
	}
}
