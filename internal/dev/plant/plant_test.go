package plant_test

import (
	"crypto/sha256"
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"github.com/mmsrun/mmsrun/internal/dev/plant"
)

// The sums are those of a separate generator, written in Python on its random
// module. Published figures name these plants, so they must not change.
func TestFilesMatchThePythonGenerator(t *testing.T) {
	for size, want := range map[plant.Size]string{
		{}:        "1b6b1134ba64696c547eeca09ac9722596da07d083eac794dbc8df626e2cb327",
		{Seed: 2}: "733a6753bc6896063d1aefc03518ebf08d557051dacb0eb047ed1f9b2f0ea378",
		{Units: 2400, Products: 600, Parts: 4000}:                         "5570d441aed557a616e866a4cc365151bfdbd8f2a73ee6aa80d43a301d32c30d",
		{Units: 7, Products: 7, Parts: 30, Stations: 1, Seed: -5}:         "fd4d04950dbf885fe7fe9e7fc1e2a2dd79e67cddb7ea6e3b6700d1145f2af3a8",
		{Units: 10, Products: 1, Parts: 50, Stations: 300, Seed: 1 << 40}: "fd7695ac8fe429b707393f1f3df100f3fabd88edc3c65dacef41904d8ecdd446",
		{Units: 20000, Products: 20, Parts: 100, Stations: 9, Seed: 77}:   "1d1687e770e72906729fe5dbb8ebe8ad3d5402feb3252d7578544de74b70ef7f",
	} {
		folder := t.TempDir()
		if err := plant.Make(size).Write(folder); err != nil {
			t.Fatal(err)
		}
		sum := sha256.New()
		for _, name := range []string{"bom.csv", "demand.csv", "orders.csv", "plant.hcl", "times.csv"} {
			content, err := os.ReadFile(filepath.Join(folder, name))
			if err != nil {
				t.Fatal(err)
			}
			sum.Write(content)
		}
		if got := fmt.Sprintf("%x", sum.Sum(nil)); got != want {
			t.Errorf("%+v: the files sum to %s, want %s", size, got, want)
		}
	}
}

func TestOrdersFitTheProblem(t *testing.T) {
	made := plant.Make(plant.Size{})
	problem := made.Problem()
	problem.Orders = made.Orders()
	if err := problem.Validate(); err != nil {
		t.Fatal(err)
	}
	if len(problem.Orders) != 1200 {
		t.Errorf("%d orders, want 1200", len(problem.Orders))
	}
}
