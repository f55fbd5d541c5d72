package plant_test

import (
	"path/filepath"
	"reflect"
	"testing"

	"github.com/mmsrun/mmsrun/builtin"
	"github.com/mmsrun/mmsrun/framework/evaluator"
	"github.com/mmsrun/mmsrun/framework/scenario"
	"github.com/mmsrun/mmsrun/internal/dev/plant"
)

func TestProblemIsWhatItsFilesLoadAs(t *testing.T) {
	made, folder, registry := plant.Make(plant.Size{Units: 90, Products: 25, Parts: 300, Stations: 4}), t.TempDir(), builtin.NewRegistry()
	if err := made.Write(folder); err != nil {
		t.Fatal(err)
	}
	campaign, err := scenario.Load(t.Context(), registry, []string{filepath.Join(folder, "plant.hcl")}, scenario.Options{Sequencers: []string{"batch"}})
	if err != nil {
		t.Fatal(err)
	}
	got := reflect.ValueOf(*evaluator.Complete(made.Problem(), registry))
	loaded := reflect.ValueOf(*evaluator.Complete(campaign.Cases[0].Problem, registry))
	for field, value := range got.Fields() {
		if want := loaded.FieldByIndex(field.Index); !reflect.DeepEqual(value.Interface(), want.Interface()) {
			t.Errorf("%s differs:\n%#v\n%#v", field.Name, value, want)
		}
	}
}
