package publish

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
)

const listsScenario = `
line {
  cycle_time = 600
  start      = "2026-03-02 06:00"
}
station "body" {}
station "trim" {}
part "seat" {
  station   = "trim"
  container = 5
  lead_time = "30m"
  supplier  = "=Sitz"
}
part "hook" {
  station  = "trim"
  supplier = "=Sitz"
}
part "bolt" { container = 100 }
product "van" {
  parts = { seat = 2, bolt = 1 }
  times = { body = 50, trim = 60.5 }
}
product "car" {
  parts = { seat = 4, hook = 0.5 }
  times = { body = 40, trim = 70 }
}
demand "monday" { units = { van = 3, car = 1 } }
sequencer "given" {
  options = { sequence = ["van", "van", "car", "van"] }
}
publish "calloffs" { folder = "suppliers" }
publish "lineside" { file = "lineside.xlsx" }
`

func sheetsOf(t *testing.T, path string) (names []string, rows map[string]string) {
	book, err := excelize.OpenFile(path)
	must(t, err)
	defer book.Close() //nolint:errcheck // only read
	rows = map[string]string{}
	for _, name := range book.GetSheetList() {
		cells, err := book.GetRows(name)
		must(t, err)
		for _, row := range cells {
			rows[name] += strings.Join(row, ",") + "\n"
		}
	}
	return book.GetSheetList(), rows
}

func TestTheListsAreAsWorkedOutByHand(t *testing.T) {
	folder := site(t, listsScenario)
	r := ready(t, folder, "")
	must(t, r.publish())
	if got := read(t, folder, "suppliers", "=Sitz.csv"); got != `supplier,scenario,demand,part,station,container,pieces,for position,due,order by
'=Sitz,s,monday,seat,trim,1,5,1,2026-03-02 06:10:00,2026-03-02 05:40:00
'=Sitz,s,monday,hook,trim,1,0.5,3,2026-03-02 06:30:00,2026-03-02 06:30:00
'=Sitz,s,monday,seat,trim,2,5,3,2026-03-02 06:30:00,2026-03-02 06:00:00
` {
		t.Error(got)
	}
	if names, rows := sheetsOf(t, filepath.Join(folder, "lineside.xlsx")); !slices.Equal(names, []string{"body", "trim"}) || rows["trim"] != `demand,position,order,product,arrives,work (s),parts
monday,1,,van,2026-03-02 06:10:00,60.5,2 × seat
monday,2,,van,2026-03-02 06:20:00,60.5,2 × seat
monday,3,,car,2026-03-02 06:30:00,70,4 × seat; 0.5 × hook
monday,4,,van,2026-03-02 06:40:00,60.5,2 × seat
` {
		t.Error(names, rows)
	}
	if said := r.document.Published; fmt.Sprint(said.NoSupplier, said.NoStation) != "[bolt] [bolt]" {
		t.Errorf("%+v", said)
	}
}

func TestAnyNameMakesAFileOrASheetOfItsOwn(t *testing.T) {
	names := []string{"Acme", "ACME", "../up", "a/b", `a\b`, "NUL", "..", "History", "'q'", "x\ty", "Müller & Söhne", strings.Repeat("🚜", 80), strings.Repeat("🚜", 81)}
	scenario := fmt.Sprintf(`locals { names = ["%s"] }`, strings.NewReplacer(`\`, `\\`, "\t", `\t`).Replace(strings.Join(names, `","`))) + `
variable "morning" {}
product "p" { parts = { for i, name in local.names : "p${i}" => 1 if var.morning == "all" || i == 0 } }
demand "day" { units = { p = 1 } }
sequencer "batch" {}
publish "calloffs" { folder = "suppliers" }
publish "lineside" { file = "lineside.xlsx" }
`
	for i, name := range names {
		scenario += fmt.Sprintf("station %q {}\npart \"p%d\" {\nsupplier = %[1]q\nstation = %[1]q\n}\n", name, i)
	}
	folder := site(t, scenario)
	suppliers := filepath.Join(folder, "suppliers")
	must(t, ready(t, folder, "all").publish())
	entries, _ := os.ReadDir(suppliers)
	files := map[string]bool{}
	for _, entry := range entries {
		files[strings.ToLower(entry.Name())] = true
	}
	sheets, rows := sheetsOf(t, filepath.Join(folder, "lineside.xlsx"))
	if len(files) != len(names) || !files["müller & söhne.csv"] || files["nul.csv"] || len(sheets) != len(names) {
		t.Fatalf("the files are %v, and the sheets %q", files, sheets)
	}
	for i, sheet := range sheets {
		if !strings.HasSuffix(rows[sheet], fmt.Sprintf("1 × p%d\n", i)) || sheet != names[i] && !strings.Contains(rows[sheet], names[i]) {
			t.Errorf("sheet %q has %s", sheet, rows[sheet])
		}
	}

	must(t, os.WriteFile(filepath.Join(suppliers, "copy.csv"), []byte(read(t, suppliers, "Müller & Söhne.csv")), 0o666))
	must(t, os.WriteFile(filepath.Join(suppliers, "notes.csv"), []byte("supplier\nnotes\n"), 0o666))
	must(t, ready(t, folder, "one").publish())
	if left := strings.Fields(tree(suppliers)); len(left) != 3 || !strings.HasPrefix(left[0], "Acme~") || left[1] != "copy.csv" || left[2] != "notes.csv" {
		t.Errorf("the folder has %q", left)
	}
}
