package stats_test

import (
	"encoding/json"
	"math"
	"os"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/floats/scalar"

	"github.com/mmsrun/mmsrun/internal/base/stats"
)

func TestAgreesWithSciPy(t *testing.T) {
	type example struct {
		A, B []float64
		stats.Test
	}
	var stored struct {
		RankSum    []example `json:"rank_sum"`
		SignedRank []example `json:"signed_rank"`
		Holm       []example
	}
	data, err := os.ReadFile("testdata/scipy.json")
	if err == nil {
		err = json.Unmarshal(data, &stored)
	}
	if err != nil || min(len(stored.RankSum), len(stored.SignedRank), len(stored.Holm)) == 0 {
		t.Fatal("no examples: ", err)
	}
	hold := func(e example, got stats.Test) {
		if got.Sign != e.Sign || !scalar.EqualWithinRel(got.P, e.P, 1e-9) {
			t.Errorf("%v and %v give %v, and in SciPy %v", e.A, e.B, got, e.Test)
		}
	}
	for _, e := range stored.RankSum {
		hold(e, stats.RankSum(e.A, e.B))
	}
	for _, e := range stored.SignedRank {
		hold(e, stats.SignedRank(e.A))
	}
	for _, e := range stored.Holm {
		if got := stats.Holm(e.A); !floats.EqualApprox(got, e.B, 1e-12) {
			t.Errorf("%v is adjusted to %v, and not %v", e.A, got, e.B)
		}
	}
}

func TestNothingToTellApart(t *testing.T) {
	same := make([]float64, 200)
	for i, got := range []stats.Test{stats.RankSum(nil, nil), stats.RankSum(same, nil), stats.RankSum(same, same), stats.SignedRank(nil), stats.SignedRank(same)} {
		if got != (stats.Test{P: 1}) {
			t.Errorf("case %d gives %v", i, got)
		}
	}
}

func TestMedian(t *testing.T) {
	for want, values := range map[float64][]float64{7: {7}, 2: {9, 1, 2}, 2.5: {4, 1, 3, 2}, math.Inf(1): {1, math.Inf(1)}} {
		if got := stats.Median(values); got != want {
			t.Errorf("the median of %v is %v", values, got)
		}
	}
}
