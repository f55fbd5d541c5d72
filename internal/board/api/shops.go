package api

import (
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/board/judge"
)

// ShopDay is one shop's day.
type ShopDay struct {
	Name       string   `json:"name"`
	Units      []int    `json:"units" doc:"Its order."`
	Done       int      `json:"done,omitempty" doc:"How many of the first positions it has already built. Their units wait in a later buffer."`
	Frozen     int      `json:"frozen,omitempty" doc:"How many of the first positions are done, frozen or given."`
	Launches   []string `json:"launches,omitempty" doc:"Each position's time on the plant's clock, which is empty for those that are done."`
	Attributes []string `json:"attributes,omitempty" doc:"For a shop before the last, the attributes that its rules and setups use."`
	Buffer     *Buffer  `json:"buffer,omitempty" doc:"The one before it."`
}

// Buffer is one buffer's day.
type Buffer struct {
	Lanes  int   `json:"lanes,omitempty" doc:"A store has none."`
	Depth  int   `json:"depth,omitempty"`
	Places int   `json:"places,omitempty" doc:"Those of a store."`
	Fill   int   `json:"fill"`
	Lane   []int `json:"lane,omitempty" doc:"By position in the shop behind it: the unit's lane, from 1, or 0 if it has already left."`
	Since  []int `json:"since" doc:"Likewise, the position that leaves next when the unit comes in."`
	Row    []int `json:"row" doc:"Likewise, a row to draw it in, up to the depth of its lane or the fill of a store, which no other unit has meanwhile."`
}

func newShops(day *judge.Day) (shops []ShopDay) {
	p := day.Case.Problem
	for i, s := range p.Shops {
		own := day.Lanes().Shops[i]
		shop := ShopDay{Name: s.Name, Units: day.UnitsIn(i), Done: own.Done, Frozen: len(p.Start(i)), Launches: lists.Map(own.Launches, onClock), Attributes: own.Attributes}
		if b := s.Buffer; b.Capacity() > 0 {
			since, rows := day.Stays(i)
			shop.Buffer = &Buffer{b.Lanes, b.Depth, b.Places, b.Held(), day.Sequence.InShop(i).Lanes, since, rows}
		}
		shops = append(shops, shop)
	}
	return shops
}

// earlierShop names any shop but the last.
func earlierShop(day *judge.Day, shop int) string {
	if shops := day.Case.Problem.Shops; shop < len(shops)-1 {
		return shops[shop].Name
	}
	return ""
}
