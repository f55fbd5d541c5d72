package table

import (
	"encoding/json"
	"math"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/base/textfile"
	"github.com/mmsrun/mmsrun/internal/table/fault"
	"github.com/mmsrun/mmsrun/internal/table/grid"
	"github.com/mmsrun/mmsrun/internal/table/headed"
	"github.com/mmsrun/mmsrun/internal/table/heading"
)

// MaxResultsSize is the most bytes of saved results that are read.
const MaxResultsSize = 2 << 30

// savedResults is the part of the JSON of a run that makes a plan.
type savedResults struct {
	FormatVersion int `json:"format_version"`
	Results       []savedResult
	// A balance has its one sequence at the top.
	savedResult
}

type savedResult struct {
	savedOrder
	Scenario, Demand string
	Best, Fallback   bool
	Shops            []savedOrder
}

type savedOrder struct {
	Name             string
	Sequence, Orders []string
	Lanes            []int
}

// ReadPlanOrResults is [ReadPlan] that also takes the recommended sequences of a run's JSON, or that of a balance's. Those have no launches and no attributes.
func ReadPlanOrResults(src headed.Source) (*Plan, error) {
	if !strings.EqualFold(filepath.Ext(src.Path), ".json") {
		return ReadPlan(src)
	}
	plan, saved := &Plan{at: fault.Position{File: src.Path}}, savedResults{}
	data, err := textfile.ReadBytes(src.Path, MaxResultsSize)
	if err != nil {
		return nil, fault.New(plan.at, "The file cannot be read: %v.", err)
	}
	text, err := textfile.Decode(data, "")
	if err == nil {
		err = json.Unmarshal([]byte(text), &saved)
	}
	if err != nil || saved.FormatVersion != 1 {
		return nil, fault.New(plan.at, "The file is not a plan, and holds no results that this mmsrun reads. Write one with --out plan.csv, --out plan.xlsx or --out results.json.")
	}
	if len(saved.Sequence) > 0 {
		saved.Best = true
		saved.Results = append(saved.Results, saved.savedResult)
	}
	r := headed.Bare(&grid.Grid{At: plan.at})
	for _, result := range saved.Results {
		if !result.Best && !result.Fallback {
			continue
		}
		slots, ofShops, sound := result.slots(result.Shops)
		if !sound {
			return nil, fault.New(plan.at, "The sequences, orders and lanes of demand %s do not have the same units. Save the results again.", fault.Quote(result.Demand))
		}
		for i := range ofShops {
			ofShops[i].at = plan.at
		}
		slots[0].scenario, slots[0].demand = result.Scenario, result.Demand
		s := readSequence(r, slots, &planColumns{-1, -1, -1, -1, 0, -1, -1}, ofShops)
		s.isSaved, plan.Sequences = true, append(plan.Sequences, s)
	}
	if len(plan.Sequences) == 0 && !src.MayBeEmpty {
		r.Fail(plan.at, "The results have no sequence.")
	}
	if r.Failed() {
		return nil, r.Faults
	}
	return plan, nil
}

// unit returns the product and the order at a position.
func (o savedOrder) unit(k int) [2]string {
	if o.Orders == nil {
		return [2]string{o.Sequence[k]}
	}
	return [2]string{o.Sequence[k], o.Orders[k]}
}

func (o savedOrder) fits(units int) bool {
	return len(o.Sequence) == units && (o.Orders == nil || len(o.Orders) == units) && (o.Lanes == nil || len(o.Lanes) == units)
}

// slots lays a result out as the rows and the shops' columns of a plan.
func (o savedOrder) slots(shops []savedOrder) (slots []slot, columns []shopCells, sound bool) {
	units := len(o.Sequence)
	if units == 0 || !o.fits(units) || len(shops) > framework.MaxShops || slices.ContainsFunc(shops, func(shop savedOrder) bool { return !shop.fits(units) }) {
		return nil, nil, false
	}
	for k := range units {
		slots = append(slots, slot{product: o.unit(k)[0], order: o.unit(k)[1], position: math.NaN()})
	}
	for _, shop := range shops {
		places := map[[2]string][]int{}
		for k := range units {
			places[shop.unit(k)] = append(places[shop.unit(k)], k)
		}
		for k := range slots {
			open, lane := places[o.unit(k)], ""
			if len(open) == 0 {
				return nil, nil, false
			} else if shop.Lanes != nil && shop.Lanes[open[0]] != 0 {
				lane = strconv.Itoa(shop.Lanes[open[0]])
			}
			places[o.unit(k)], slots[k].ofShops = open[1:], append(slots[k].ofShops, strconv.Itoa(open[0]+1), lane)
		}
		for _, ending := range []string{heading.ShopPosition, heading.ShopLane} {
			columns = append(columns, shopCells{header: shop.Name + ending, shop: heading.Fold(shop.Name), ending: ending, index: -1})
		}
	}
	return slots, columns, true
}
