package publish

import (
	"context"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/mmsrun/mmsrun/builtin"
	"github.com/mmsrun/mmsrun/internal/base/series"
	"github.com/mmsrun/mmsrun/internal/dev/dbserver"
	"github.com/mmsrun/mmsrun/internal/plan"
	"github.com/mmsrun/mmsrun/internal/report"
	"github.com/mmsrun/mmsrun/internal/scenario/load"
)

var servers dbserver.Servers

// child, if a system has one, takes the place of the tests in a process that one of them has started.
var child func() (ran bool)

func TestMain(m *testing.M) {
	if child != nil && child() {
		return
	}
	defer servers.Stop()
	m.Run()
}

// The units of a morning are all of one product, whose part comes from a supplier of the same name.
const morningScenario = `
variable "morning" {}
station "trim" {}
part "mon" { supplier = "mon" }
part "tue" { supplier = "tue" }
product "mon" { parts = { mon = 1 } }
product "tue" { parts = { tue = 1 } }
demand "day" { units = { (var.morning) = 2 } }
sequencer "batch" {}
publish "calloffs" { folder = "suppliers" }
publish "lineside" { file = "lineside.csv" }
`

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func site(t testing.TB, scenario string) (folder string) {
	folder = t.TempDir()
	must(t, os.WriteFile(filepath.Join(folder, "s.hcl"), []byte(scenario), 0o666))
	return folder
}

func siteOn(t *testing.T, db *dbserver.Database) string {
	db.Do("drop table if exists plan")
	return site(t, morningScenario+fmt.Sprintf("publish \"plan\" {\ndatabase = %q\ntable = \"plan\"\n}\n", db.URL))
}

// run is a plan that is ready to be published, with a folder of plans as a horizon would have.
type run struct {
	*Publisher
	plant    *plan.Plant
	document *report.Document
}

func planned(folder, morning string) (*run, error) {
	var options load.Options
	if morning != "" {
		options.Variables = map[string]string{"morning": morning}
	}
	campaign, err := load.Load(context.Background(), builtin.NewRegistry(), []string{filepath.Join(folder, "s.hcl")}, options)
	if err != nil {
		return nil, err
	}
	defer campaign.Close()
	outlets, _ := campaign.Outlets()
	outlets.Folder = filepath.Join(folder, "plans")
	newest, _ := series.Newest(outlets.Folder, "plan", "csv")
	outlets.Read = series.Number(append(newest, "")[0])
	outcome, err := campaign.Plant().Solve(context.Background(), plan.Config{})
	if err != nil {
		return nil, err
	}
	return &run{New(outlets), campaign.Plant(), report.New(outcome)}, nil
}

func ready(t testing.TB, folder, morning string) *run {
	t.Helper()
	r, err := planned(folder, morning)
	must(t, err)
	return r
}

func (r *run) publish() error { return r.Publish(context.Background(), r.document) }

func (r *run) check() error { return r.Check(context.Background(), r.plant) }

func read(t testing.TB, path ...string) string {
	t.Helper()
	data, err := os.ReadFile(filepath.Join(path...))
	must(t, err)
	return string(data)
}

// tree lists all that is in a folder, hidden or not.
func tree(folder string) string {
	var paths []string
	_ = fs.WalkDir(os.DirFS(folder), ".", func(path string, _ fs.DirEntry, _ error) error {
		if below, _ := os.ReadDir(filepath.Join(folder, path)); len(below) == 0 && path != "s.hcl" && path != "." {
			paths = append(paths, path)
		}
		return nil
	})
	return strings.Join(paths, " ")
}

// expectMorning holds every file, and the table, to one morning: mon after one publication, and tue after two.
func expectMorning(t *testing.T, folder string, db *dbserver.Database, morning, when string) {
	t.Helper()
	plans := map[string]string{
		"mon": "plans/plan-001.csv plans/plan-001.xlsx plans/report-001.html",
		"tue": "plans/plan-001.csv plans/plan-001.xlsx plans/plan-002.csv plans/plan-002.xlsx plans/report-001.html plans/report-002.html",
	}[morning]
	if got, want := tree(folder), "lineside.csv "+plans+" suppliers/"+morning+".csv"; got != want {
		t.Fatalf("%s: the files are %s, want %s", when, got, want)
	}
	if got := db.Text("select product from plan"); got != morning+";"+morning || strings.Count(read(t, folder, "lineside.csv"), morning) != 2 {
		t.Fatalf("%s: the table has %s and the list %s, want %s", when, got, read(t, folder, "lineside.csv"), morning)
	}
}
