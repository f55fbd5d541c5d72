package load

import (
	"errors"
	"os"
	"path/filepath"
	"testing"

	"github.com/mmsrun/mmsrun/builtin"
)

func TestAQueryRunsOnceForEachLoad(t *testing.T) {
	folder, scenario := t.TempDir(), `sequencer "given" {}`
	for _, name := range []string{"erp.db", "./erp.db"} {
		scenario += `
table "orders" {
  database = "sqlite:` + name + `"
  query    = "select 'n' || random() as \"order\""
  demand   = "` + name + `"
}`
	}
	path := filepath.Join(folder, "s.hcl")
	if err := errors.Join(os.WriteFile(filepath.Join(folder, "erp.db"), nil, 0o666), os.WriteFile(path, []byte(scenario), 0o666)); err != nil {
		t.Fatal(err)
	}
	var orders []string
	for range 2 {
		campaign, err := Load(t.Context(), builtin.NewRegistry(), []string{path}, Options{})
		if err != nil {
			t.Fatal(err)
		}
		orders = append(orders, campaign.Cases[0].Problem.Orders[0].Order, campaign.Cases[1].Problem.Orders[0].Order)
	}
	if orders[0] != orders[1] || orders[2] != orders[3] || orders[0] == orders[2] {
		t.Error(orders)
	}
}
