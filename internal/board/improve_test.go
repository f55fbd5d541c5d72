package board

import (
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"testing"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/board/api"
	"github.com/mmsrun/mmsrun/plugins/sdk"
)

const ownPlugin = `
plugin "own" {
  path = "mmsrun"
  args = ["plugin", "serve"]
}
sequencer "outside" {
  type       = "own.local_search"
  iterations = 3000
}
sequencer "outside_blind" { type = "own.quick_and_dirty" }
sequencer "inside" {
  type       = "local_search"
  iterations = 3000
}
`

// withPlugin opens the plan of the scenario's own sequencer, beside sequencers that could better it.
func (d *desk) withPlugin(scenario string) *desk {
	plan := d.serve(scenario).act("publish", nil).Published[1]
	d.write(scenario, d.read(scenario)+ownPlugin)
	return d.serve(scenario, "--plan", plan)
}

func TestEverySequencerKeepsPinsAndStretches(t *testing.T) {
	eachScenario(t, func(d *desk, scenario string) {
		d.withPlugin(scenario).act("pin", fields{"units": d.at(5, 7)})
		before := d.day(0)
		for _, sequencer := range before.Sequencers {
			brief := fields{"day": 0, "sequencer": sequencer.Name, "first": 4, "last": 10}
			if sequencer.TimeLimit > 0 {
				brief["seconds"] = 0.05
			}
			search := d.improve(brief)
			after := call[api.Sequence](d, "days/0?result=true", nil).Units
			for _, position := range []int{1, 2, 3, 5, 7, 11} {
				if after[position-1] != before.Units[position-1] {
					d.Errorf("%s moved position %d: %v became %v", sequencer.Name, position, before.Units, after)
				}
			}
			if !slices.Equal(slices.Sorted(slices.Values(after)), slices.Sorted(slices.Values(before.Units))) || search.Result == nil && search.Message == "" {
				d.Errorf("%s gave %v: %+v", sequencer.Name, after, search)
			}
			switch sequencer.Name {
			case "inside", "outside": // they are told of the pins
				if search.Message != "" || search.Compared != "better" {
					d.Errorf("%s: %+v", sequencer.Name, search)
				}
			case "outside_blind":
				d.mentions(search.Message, "repaired")
			}
			d.act("drop", nil)
		}
		if after := d.day(0); after.Revision != before.Revision {
			d.Error("a result that was dropped changed the plan")
		}
	})
}

func TestASearchDoesNotTradeAPinForAHardRule(t *testing.T) {
	d := newDesk(t).withPlugin("day.hcl")
	d.act("move", fields{"units": d.at(4), "day": 0, "position": 3})
	d.act("pin", fields{"units": d.at(1, 3)})
	search := d.improve(fields{"day": 0, "sequencer": "outside"})
	if search.Message != "" || search.Compared != "better" || search.Result.Buildable {
		t.Errorf("two pinned sunroofs are too close, and the search gave %+v", search)
	}
	d.act("accept", nil)
	d.expectPublishedScores("day.hcl")
}

func TestASearchCanBeStoppedAndBarsEdits(t *testing.T) {
	d := newDesk(t)
	d.write("day.hcl", d.read("day.hcl")+`rule "spread" { attribute = "colour" }`+"\n")
	d.serve("day.hcl").act("improve", fields{"day": 0, "sequencer": "local_search", "seconds": 3600})
	for d.board().Search.Compared != "better" {
		if t.Context().Err() != nil || !d.board().Search.Running {
			t.Fatalf("the search ended as %+v", d.board().Search)
		}
	}
	for action, more := range map[string]fields{"hold": {"units": d.at(1)}, "accept": nil, "publish": nil, "reread": nil} {
		_, err := d.try(action, more)
		d.mentions(err.Error(), "409")
	}
	found := d.act("stop", nil).Search
	if board := d.act("accept", nil); found.Running || len(found.Progress) == 0 || evaluationOf(board.Days[0].Verdict).Compare(evaluationOf(*found.Result)) != 0 {
		t.Errorf("the search was %+v, and the board is %+v", found, board)
	}
	d.act("undo", nil)
	d.expect(0, "101 102 103 104 105 106 107 108 109 110 111 112")
}

// serveMoodyPlugin has sequencers that go wrong. The one that hangs first reports a sequence.
func serveMoodyPlugin() {
	then := func(name string, goWrong func() error) framework.Sequencer {
		return framework.Sequencer{Name: name, Help: "It goes wrong.", Run: func(_ context.Context, request framework.Request) (framework.Answer, error) {
			if name == "hangs" {
				var products []int
				for product, count := range request.Problem.Demand {
					products = append(products, slices.Repeat([]int{product}, count)...)
				}
				request.Report(request.Problem.Arrange(products))
			}
			return framework.Answer{}, goWrong()
		}}
	}
	sdk.Serve(
		then("fails", func() error { return errors.New("the licence has run out") }),
		then("dies", func() error { os.Exit(7); return nil }),
		then("hangs", func() error { select {} }),
	)
}

func TestAPluginThatFailsOrHangsCostsOnlyItsSearch(t *testing.T) {
	d := newDesk(t).serve("day.hcl")
	d.write("day.hcl", d.read("day.hcl")+`plugin "moody" { path = "moody" }
sequencer "fails" { type = "moody.fails" }
sequencer "dies" { type = "moody.dies" }
sequencer "hangs" { type = "moody.hangs" }
`)
	d.act("reread", nil)
	for _, c := range [][2]string{{"dies", "moody"}, {"fails", "the licence has run out"}} {
		search := d.improve(fields{"day": 0, "sequencer": c[0]})
		_, err := d.try("accept", nil)
		d.mentions(fmt.Sprint(search.Message, err), c[1], "found no sequence")
		d.act("drop", nil)
	}
	d.act("improve", fields{"day": 0, "sequencer": "hangs"})
	for search := d.board().Search; search.Result == nil; search = d.board().Search {
		if !search.Running {
			t.Fatalf("the search ended as %+v", search)
		}
	}
	if search := d.act("stop", nil).Search; search.Running || search.Result == nil {
		t.Errorf("what it reported before it hung is lost: %+v", search)
	}
	d.act("drop", nil)
	d.act("hold", fields{"units": d.at(12)})
	d.expect(0, "101 102 103 104 105 106 107 108 109 110 111")
}
