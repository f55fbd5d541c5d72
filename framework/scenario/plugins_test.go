package scenario_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/mmsrun/mmsrun/builtin"
	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/runner"
	"github.com/mmsrun/mmsrun/framework/scenario"
	"github.com/mmsrun/mmsrun/plugins/sdk"
)

// TestMain lets the test binary stand in for a plugin, which notes each start in the file "starts".
func TestMain(m *testing.M) {
	role := os.Getenv("PLUGIN_ROLE")
	if role == "" {
		os.Exit(m.Run())
	}
	starts, _ := os.ReadFile("starts")
	if err := os.WriteFile("starts", append(starts, '|'), 0o644); err != nil || role == "crash" {
		os.Exit(1)
	}
	lots, _ := builtin.NewRegistry().Sequencer("batch")
	lots.Name, lots.Options = "lots", []framework.Option{{Name: "depth", Kind: framework.KindInt, Help: "unused"}}
	sdk.Serve(lots)
}

func pluginBlock(t *testing.T, name, role, more string) string {
	self, err := os.Executable()
	if err != nil {
		t.Fatal(err)
	}
	return fmt.Sprintf("plugin %q {\n path = %q\n env = { PLUGIN_ROLE = %q, GORACE = \"atexit_sleep_ms=0\" }\n %s\n}\n", name, filepath.ToSlash(self), role, more)
}

func starts() int {
	marks, _ := os.ReadFile("starts")
	return len(marks)
}

const usesPlugin = tiny + `
sequencer "theirs" {
  type    = "acme.lots"
  options = { depth = 2 }
}
sequencer "acme.lots" {}
sequencer "batch" {}
`

func statuses(reports []runner.Report) (all []framework.Status) {
	for _, report := range reports {
		all = append(all, each(report.Results, func(result runner.Result) framework.Status { return result.Status })...)
	}
	return all
}

func TestPluginStartsOnceAndOnlyIfNeeded(t *testing.T) {
	files{
		"a.hcl": pluginBlock(t, "acme", "serve", "") + pluginBlock(t, "idle", "serve", "") + usesPlugin,
		"b.hcl": pluginBlock(t, "acme", "serve", "") + usesPlugin,
	}.enter(t)
	load(t, scenario.Options{Sequencers: []string{"batch"}})
	load(t, scenario.Options{Sequencers: []string{"batch"}, Plugins: scenario.RefusePlugins})
	fails(t, scenario.Options{Plugins: scenario.RefusePlugins}, `--no-plugins refuses plugin "acme"`)
	checked, _ := tryLoad(t, scenario.Options{Plugins: scenario.VerifyPlugins}, "b.hcl")
	if !strings.Contains(checked.Warnings.Error(), `nor are these options: "depth"`) {
		t.Errorf("the warnings are: %v", checked.Warnings)
	}
	equal(t, "starts before any need", starts(), 0)

	cases := load(t, scenario.Options{})
	equal(t, "jobs", jobs(cases[1:]), []string{"b:d:theirs", "b:d:acme.lots", "b:d:batch"})
	equal(t, "marked as a plugin's", each(cases[0].Entries, func(e runner.Entry) bool { return e.Plugin != "" }), []bool{true, true, false})
	equal(t, "statuses", statuses(run(t, cases)), []framework.Status{"ok", "ok", "ok", "ok", "ok", "ok"})
	equal(t, "starts", starts(), 1)
}

func TestAnyFaultKeepsEveryPluginFromStarting(t *testing.T) {
	wrongSum := `sha256 = "` + strings.Repeat("0", 64) + `"`
	for want, faulty := range map[string]string{
		strings.Repeat("0", 64): pluginBlock(t, "acme", "serve", wrongSum) + usesPlugin,
		"there is no measure":   tiny + `measure "none" {}`,
	} {
		files{"a.hcl": pluginBlock(t, "acme", "serve", "") + usesPlugin, "b.hcl": faulty}.enter(t)
		fails(t, scenario.Options{}, want)
		equal(t, "starts", starts(), 0)
	}
}

func TestPluginThatCannotStartFailsOnlyItsOwnResults(t *testing.T) {
	files{"a.hcl": pluginBlock(t, "acme", "crash", "") + usesPlugin}.enter(t)
	reports := run(t, load(t, scenario.Options{}))
	equal(t, "statuses", statuses(reports), []framework.Status{"error", "error", "ok"})
	if message := reports[0].Results[0].Message; !strings.Contains(message, "acme") {
		t.Errorf("the message does not name the plugin: %s", message)
	}
}

func TestPluginsDescriptionsPlaceTypos(t *testing.T) {
	typos := strings.NewReplacer("depth", "dept", `sequencer "acme.lots"`, `sequencer "acme.lot"`).Replace(usesPlugin)
	files{"a.hcl": typos + pluginBlock(t, "acme", "serve", "")}.enter(t)
	_, faults := tryLoad(t, scenario.Options{})
	equal(t, "faults", each(faults, func(d scenario.Diagnostic) string { return fmt.Sprint(d.Line, " ", d.Message) }), []string{
		`8 sequencer "theirs" has no option "dept". Did you mean "depth"?`,
		`10 plugin "acme" offers no sequencer "lot". Did you mean "lots"?`,
	})
}
