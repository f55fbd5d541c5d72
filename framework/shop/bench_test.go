package shop_test

import (
	"fmt"
	"testing"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/shop"
)

func BenchmarkCheck(b *testing.B) {
	const units = 100_000
	lanes := framework.Buffer{Lanes: 6, Depth: 10}
	p := &framework.Problem{
		Products: []framework.Product{{Name: "A"}}, Demand: []int{units},
		Shops: []framework.Shop{{Name: "body"}, {Name: "paint", Buffer: lanes}, {Name: "assembly", Buffer: lanes}},
	}
	for u := range units {
		p.Orders = append(p.Orders, framework.Unit{Order: fmt.Sprint("order ", u)})
	}
	plan, err := shop.Check(p, shop.OneOrder(p, p.Demanded()))
	for err == nil && b.Loop() {
		_, err = shop.Check(p, []framework.Sequence{plan.InShop(0), plan.InShop(1), plan.InShop(2)})
	}
	if err != nil {
		b.Fatal(err)
	}
}
