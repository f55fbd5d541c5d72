package plan_test

import (
	"flag"
	"fmt"
	"path/filepath"
	"slices"
	"testing"

	"github.com/mmsrun/mmsrun/builtin"
	"github.com/mmsrun/mmsrun/internal/dev/plant"
	"github.com/mmsrun/mmsrun/internal/plan"
	"github.com/mmsrun/mmsrun/internal/scenario/load"
)

var benchedWeek = flag.String("week", "", "a scenario for the benchmarks, in place of the synthetic weeks")

// suppliedWeek has two lines and five days, and a tenth more orders than slots.
func suppliedWeek(b *testing.B, slots int) *plan.Plant {
	path := *benchedWeek
	if path == "" {
		folder := b.TempDir()
		if err := plant.MakeWeek(slots, 5, 1).WriteSupplied(folder, 1); err != nil {
			b.Fatal(err)
		}
		path = filepath.Join(folder, "week.hcl")
	}
	return must(load.Load(b.Context(), builtin.NewRegistry(), []string{path}, load.Options{})).Plant()
}

// holdOne takes a unit out of the first day.
func holdOne(p *plan.Plant, schedule plan.Plan) (*plan.Plant, plan.Plan) {
	schedule, k := schedule.Clone(), len(schedule[0])/2
	p = p.With(plan.Choices{Held: []int{schedule[0][k]}})
	schedule[0] = slices.Delete(schedule[0], k, k+1)
	return p, schedule
}

// BenchmarkGlance is what the board asks after each edit. Its cost does not depend on how good the plan is.
func BenchmarkGlance(b *testing.B) {
	for _, slots := range []int{1200, 12_000} {
		b.Run(fmt.Sprint(11*slots), func(b *testing.B) {
			p := suppliedWeek(b, slots)
			schedule := make(plan.Plan, len(p.Days))
			for u := range p.Size() {
				for day := range schedule {
					if len(schedule[day]) < p.Days[day].Slots && p.Horizon.Allows(day, u) {
						schedule[day] = append(schedule[day], u)
						break
					}
				}
			}
			for p, schedule = holdOne(p, schedule); b.Loop(); {
				must(p.Glance(schedule))
			}
		})
	}
}

// BenchmarkReasons explains a solved week after a hold: one unit, as the board does, and all, as the files do.
func BenchmarkReasons(b *testing.B) {
	p := suppliedWeek(b, 1200)
	p, schedule := holdOne(p, must(p.Solve(b.Context(), plan.Config{})).Plan)
	b.Run("one", func(b *testing.B) {
		week := must(p.Glance(schedule))
		delays := slices.Concat(week.Late, week.Backlog)
		for i := 0; b.Loop(); i++ {
			week.Why(delays[i%len(delays)].Unit)
		}
	})
	b.Run("all", func(b *testing.B) {
		for b.Loop() {
			must(p.Assess(schedule))
		}
	})
	b.Run("improve", func(b *testing.B) {
		before := must(p.Glance(schedule))
		for b.Loop() {
			after := must(p.Improve(b.Context(), schedule, "board", plan.Config{}))
			b.ReportMetric(float64(len(before.Backlog)-len(after.Backlog)), "units-gained")
		}
	})
}
