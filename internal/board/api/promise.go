package api

import (
	"context"
	"fmt"
	"strings"

	"github.com/mmsrun/mmsrun/internal/plan"
	"github.com/mmsrun/mmsrun/internal/report"
	"github.com/mmsrun/mmsrun/internal/report/terminal"
)

// Wish asks when some more units could be built.
type Wish struct {
	Revision int    `json:"revision"`
	Like     string `json:"like,omitempty" doc:"The number of an order. Give either this or a product."`
	Product  string `json:"product,omitempty"`
	Quantity int    `json:"quantity" minimum:"1"`
	Day      *int   `json:"day,omitempty" doc:"Without a horizon: the demand that is meant, if there are several."`
	Force    bool   `json:"force,omitempty" doc:"Answer although the order list may be cut short."`
}

// Promised answers a [Wish], as the JSON of mmsrun promise does.
type Promised struct {
	report.Promise
	Text string `json:"text" doc:"The answer in sentences, without the orders that would wait."`
}

func (r routes) promise(ctx context.Context, in *struct{ Body Wish }) (*Promised, error) {
	t, wish := r.session.State(), in.Body
	if err := t.At(wish.Revision); err != nil {
		return nil, err
	}
	if err := t.Bank.CutShort(); err != nil && !wish.Force {
		return nil, fmt.Errorf("cannot promise: %w. Export it again. If those orders are really cancelled, ask with force", err)
	}
	request := plan.Request{Like: wish.Like, Product: wish.Product, Quantity: wish.Quantity}
	if wish.Day != nil {
		if err := t.Layout.CheckDay(*wish.Day); err != nil {
			return nil, err
		}
		request.Demand = t.Bank.Days[*wish.Day].Demand
	}
	found, err := t.Bank.Promise(ctx, t.Layout.Edited(), request)
	if err != nil {
		return nil, err
	}
	promise, text := report.NewPromise(found), new(strings.Builder)
	short := *promise
	short.Waiting = nil
	err = terminal.WritePromise(text, &short)
	return &Promised{*promise, text.String()}, err
}
