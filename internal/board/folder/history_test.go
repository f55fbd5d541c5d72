package folder

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/mmsrun/mmsrun/internal/board/layout"
)

func TestStepsShareTheirDaysAndAFullHistoryForgetsOnlyTheOldest(t *testing.T) {
	must := func(err error) {
		if t.Helper(); err != nil {
			t.Fatal(err)
		}
	}
	f, err := Open(filepath.Join(t.TempDir(), "week.hcl"))
	must(err)
	defer f.Close()
	const days, most = 8, 20
	var h History
	random, plan, plans := rand.New(rand.NewPCG(23, 0)), layout.Named{Days: make([]layout.NamedDay, days)}, map[int]layout.Named{}
	for day := range plan.Days {
		plan.Days[day].Names = slices.Repeat([]string{"order"}, 1000)
	}
	for i := range 100 {
		plan.Days = slices.Clone(plan.Days)
		day := &plan.Days[random.IntN(days)]
		day.Names = append(slices.Clone(day.Names[1:]), fmt.Sprint(i))
		h.Work.Current, err = f.Add(&h, Step{Parent: h.Work.Current, Opened: 1}, plan)
		must(err)
		if plans[h.Work.Current] = plan; i > 0 && h.Current().Bytes > h.Step(1).Bytes/4 {
			t.Fatalf("an edit of one day of %d takes %d bytes, and the first plan %d", days, h.Current().Bytes, h.Step(1).Bytes)
		}
		for _, step := range h.trim(most, mostBytes) {
			must(os.Remove(f.planPath(step)))
		}
	}
	for _, step := range h.Steps {
		if got, err := f.Plan(step.Number); err != nil || !got.Equal(plans[step.Number]) {
			t.Errorf("step %d is not as it was: %v", step.Number, err)
		}
	}
	files, _ := os.ReadDir(f.historyPath())
	if count := len(h.Steps); count > most || count+h.Forgotten != 100 || h.Steps[0].Number != 1 || h.Steps[1].Number != 102-count || len(files) > most+days {
		t.Errorf("%d files hold the steps %+v", len(files), h.Steps)
	}
	if h.trim(most, h.Step(1).Bytes); len(h.Steps) != 2 {
		t.Errorf("with no room, the opened plan and the last should stay, and not %+v", h.Steps)
	}
}

func TestOldWorkWithOtherFlagsLeavesRoomToUndo(t *testing.T) {
	const most = 20
	var h History
	for number := 1; number <= 2*most+5; number++ {
		h.Steps, h.Work.Current = append(h.Steps, Step{Number: number}), number
		if h.trim(most, mostBytes); number <= 2*most {
			h.Others = append(h.Others, h.Work)
		}
	}
	for number := 2 * most; number <= h.Work.Current; number++ {
		if h.Step(number).Number == 0 || len(h.Steps) > most {
			t.Fatalf("the steps are %+v", h.Steps)
		}
	}
}
