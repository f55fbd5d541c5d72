package board

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/board/api"
	"github.com/mmsrun/mmsrun/internal/report/difference"
)

func eachScenario(t *testing.T, test func(d *desk, scenario string)) {
	t.Parallel()
	for _, scenario := range []string{"day.hcl", "lots.hcl", "products.hcl"} {
		t.Run(scenario, func(t *testing.T) { test(newDesk(t), scenario) })
	}
}

func TestOrdersFlowRoundPins(t *testing.T) {
	d := newDesk(t).serve("day.hcl")
	d.act("pin", fields{"units": d.at(3, 12)})
	board := d.act("move", fields{"units": d.at(1, 6), "day": 0, "position": 2})
	d.expect(0, "102 101 103* 106 104 105 107 108 109 110 111 112*")
	if gap := board.Days[0].Scores[2]; gap.Name != "roof_gap" || gap.Value != 1 || *gap.Before != 0 || *gap.Opened != 0 || board.Days[0].Buildable {
		t.Errorf("104 and 107 are too close, but the board has %+v", board.Days[0])
	}
	board = d.act("hold", fields{"units": d.at(1)})
	d.expect(0, "101 106 103* 104 105 107 108 109 110 111 112*")
	d.mentions(strings.Join(board.Notes, " "), "moved forward: 112")

	changes := call[difference.Difference](d, "changes", nil)
	if len(changes.Moved) != 1 || changes.Moved[0].Name != "106" || len(changes.Missing) != 1 || changes.InSequence != 10 {
		t.Errorf("106 has moved and 102 is held, but the changes are %+v", changes)
	}
	d.act("undo", nil)
	d.act("undo", nil)
	d.expect(0, "101 102 103* 104 105 106 107 108 109 110 111 112*")
	d.act("redo", nil)
	d.expect(0, "102 101 103* 106 104 105 107 108 109 110 111 112*")
}

func TestLanesShowWhatRulesUse(t *testing.T) {
	d := newDesk(t).serve("day.hcl")
	day := d.day(0)
	if !slices.Equal(day.Attributes, []string{"sunroof", "colour"}) || !slices.Equal(day.Rules[0].Selected, []int{1, 4, 7}) || day.Launches[11] != "2026-03-02T06:11:00" {
		t.Errorf("the day is %+v", day)
	}
	// 104, 105 and 106 leave the worker 12, 2 and 14 s behind, so 107 would end 11 s past the window.
	if overload := day.Stations[0].Overload; overload[6] != 11 || slices.Max(overload) != 11 {
		t.Errorf("the overload is %v", overload)
	}
	if day := d.serve("lots.hcl").day(0); !slices.Equal(day.Attributes, []string{"body"}) {
		t.Errorf("a condition asks about the body, but the lanes are %q", day.Attributes)
	}
}

func TestRandomEditsLoseNothingAndScoreAsTheFilesDo(t *testing.T) {
	eachScenario(t, func(d *desk, scenario string) {
		d.serve(scenario)
		random, opened := rand.New(rand.NewPCG(16, 0)), d.names(0)
		size := len(d.day(0).Units)
		for range 80 {
			before := d.day(0)
			action, more := []string{"move", "move", "move", "hold", "pin", "unpin"}[random.IntN(6)], fields{"units": random.Perm(size)[:1+random.IntN(2)]}
			if action == "move" {
				more["day"], more["position"] = 0, 1+random.IntN(size)
			}
			_, err := d.try(action, more)
			after, board := d.day(0), d.board()
			if err != nil && (!strings.HasPrefix(err.Error(), "422") || after.Revision != before.Revision) {
				d.Fatalf("%s %v: %v", action, more, err)
			}
			all := slices.Concat(after.Units, lists.Map(board.Backlog, func(w api.Waiting) int { return w.Unit }))
			if slices.Sort(all); len(all) != size || len(slices.Compact(all)) != size {
				d.Fatalf("after %s %v the units are %v", action, more, all)
			}
			for _, position := range before.Pins {
				if len(board.Notes) == 0 && after.Units[position-1] != before.Units[position-1] {
					d.Fatalf("%s %v moved the pin at %d in silence", action, more, position)
				}
			}
		}
		d.expectPublishedScores(scenario, "--partial")
		for d.board().Undo != "" {
			d.act("undo", nil)
		}
		d.expect(0, opened)
		d.expectPublishedScores(scenario)
	})
}

func evaluationOf(verdict api.Verdict) (e framework.Evaluation) {
	for _, score := range verdict.Scores {
		switch score.Kind {
		case "hard":
			e.Hard += score.Value
		case "priority":
			e.Objective = append(e.Objective, score.Value)
		}
	}
	return e
}

// atFault reports whether any of some units breaks a hard rule of the first day.
func (d *desk) atFault(units []int) bool {
	day := d.day(0)
	for _, rule := range day.Rules {
		for _, violation := range rule.Violations {
			if rule.Hard && slices.ContainsFunc(violation.Positions, func(k int) bool { return k > 0 && slices.Contains(units, day.Units[k-1]) }) {
				return true
			}
		}
	}
	return false
}

func TestPlacesAreThoseThatTryingEverySlotFinds(t *testing.T) {
	eachScenario(t, func(d *desk, scenario string) {
		d.serve(scenario).act("pin", fields{"units": d.at(6)})
		held := d.at(10)
		d.act("hold", fields{"units": held})
		for _, units := range [][]int{d.at(4), d.at(3, 7), held} {
			now := d.board()
			places := call[api.Places](d, "places", fields{"revision": now.Revision, "units": units, "day": 0, "best": 5})
			var keeping []int
			var tried []framework.Evaluation
			limit, atFault := evaluationOf(now.Days[0].Verdict).Hard, d.atFault(units)
			for position := 1; position <= 12; position++ {
				board, err := d.try("move", fields{"units": units, "day": 0, "position": position})
				if err != nil {
					continue
				}
				e := evaluationOf(board.Days[0].Verdict)
				if atFault && e.Hard < limit {
					keeping, limit = nil, e.Hard
				}
				if tried = append(tried, e); e.Hard <= limit {
					keeping = append(keeping, position)
				}
				if board.Undo != now.Undo {
					d.act("undo", nil)
				}
			}
			slices.SortFunc(tried, framework.Evaluation.Compare)
			same := func(offer api.Offer, e framework.Evaluation) bool { return evaluationOf(offer.Verdict).Compare(e) == 0 }
			if !slices.Equal(places.Keeping, keeping) || !slices.EqualFunc(places.Best, tried[:5], same) {
				d.Errorf("units %v are offered %+v, but %v keep the rules and the best are %v", units, places, keeping, tried[:5])
			}
		}
	})
}

func TestAnOrderAtFaultIsMarkedOnlyWhereItMendsThat(t *testing.T) {
	d := newDesk(t).serve("day.hcl")
	revision := d.act("move", fields{"units": d.at(7), "day": 0, "position": 5}).Revision
	keeping := func(position int) []int {
		return call[api.Places](d, "places", fields{"revision": revision, "units": d.at(position), "day": 0}).Keeping
	}
	// Sunroofs need two others between them, and stand at 1, 4 and 5.
	if got := keeping(5); !slices.Equal(got, []int{7, 8, 9, 10, 11, 12}) {
		t.Errorf("the third sunroof is marked at %v", got)
	}
	if got := keeping(12); len(got) != 12 {
		t.Errorf("an order without one makes nothing worse anywhere, but is marked at %v", got)
	}
}

func TestAPlainScenariosUnitsStayWithTheirDemand(t *testing.T) {
	d := newDesk(t)
	d.write("products.hcl", d.read("products.hcl")+`demand "tuesday" { units = { A = 1 } }`+"\n")
	_, err := d.serve("products.hcl").try("move", fields{"units": d.at(3), "day": 1, "position": 1})
	d.mentions(err.Error(), "422", "Only a horizon")
	if board := d.act("hold", fields{"units": d.day(1).Units}); board.Days[1].Units != 0 {
		t.Errorf("tuesday is %+v", board.Days[1])
	}
	d.expectPublishedScores("products.hcl")
}
