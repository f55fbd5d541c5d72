package plan_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/mmsrun/mmsrun/builtin"
	"github.com/mmsrun/mmsrun/internal/dev/testrun"
	"github.com/mmsrun/mmsrun/internal/plan/draft"
)

// randomSplice replaces up to two units of a day by empty slots, or units that no day has.
func randomSplice(r *rand.Rand, w *draft.Draft) {
	day, used := oneOf(r, w.Days...), slices.Concat(w.Save(nil)...)
	at := r.IntN(day.Len + 1)
	remove := r.IntN(min(2, day.Len-at) + 1)
	var units []int32
	for range r.IntN(min(2, day.Slots-day.Len+remove) + 1) {
		if u := r.Int32N(w.Empty + 1); u == w.Empty || !slices.Contains(used, u) {
			units, used = append(units, u), append(used, u)
		}
	}
	w.Splice(day, at, remove, units)
}

func TestTheDraftAgreesWithTheEvaluator(t *testing.T) {
	testrun.Long(t)
	registry, verdicts := builtin.NewRegistry(), map[bool]int{}
	for seed := range uint64(150) {
		r := rand.New(rand.NewPCG(seed, 7))
		h := randomHorizon(r, size{12, 1 + r.IntN(2), 3, 5})
		w, relaxed := must(h.Draft()), seed%3 == 0
		w.Relax(relaxed)
		for range 40 {
			before := w.Strain
			for range 1 + r.IntN(2) {
				randomSplice(r, w)
			}
			if w.Strain > 0 && r.IntN(4) > 0 {
				if w.Undo(); w.Strain != before {
					t.Fatalf("seed %d: an undo left a strain of %d for %d", seed, w.Strain, before)
				}
			}
			w.Commit()
			afresh := must(h.Draft())
			afresh.Relax(relaxed)
			if afresh.Restore(w.Save(nil)); afresh.Strain != w.Strain {
				t.Fatalf("seed %d: %v has a strain of %d, and counted afresh %d%s", seed, h.PlanOf(w), w.Strain, afresh.Strain, describe(h))
			}
			if !relaxed {
				buildable := isBuildable(h, registry, h.PlanOf(w))
				if verdicts[buildable]++; buildable != (w.Strain == 0) {
					t.Fatalf("seed %d: %v has a strain of %d%s", seed, h.PlanOf(w), w.Strain, describe(h))
				}
			}
		}
	}
	if min(verdicts[true], verdicts[false]) < 500 {
		t.Errorf("the plans are too much alike: %v", verdicts)
	}
}
