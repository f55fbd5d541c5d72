package evaluator

import (
	"errors"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/shop"
)

func checkShops(p *framework.Problem, sequence framework.Sequence) (framework.Sequence, error) {
	switch len(sequence.Upstream) {
	case 0:
		last, err := checkOrder(p, sequence)
		if err != nil {
			return last, err
		}
		return checkEach(p, shop.OneOrder(p, last.Units()))
	case len(p.Shops) - 1:
		return checkEach(p, append(sequence.Upstream[:len(p.Shops)-1:len(p.Shops)-1], sequence.InShop(len(p.Shops)-1)))
	}
	return framework.Sequence{}, faultAt(-1, "the sequence has orders for %d shops, but the line has %d", len(sequence.Upstream)+1, len(p.Shops))
}

// checkEach takes an order for each shop, and may change the list.
func checkEach(p *framework.Problem, orders []framework.Sequence) (framework.Sequence, error) {
	for i, own := range orders {
		var err error
		orders[i], err = checkOrder(p.WithFrozen(p.Start(i)), own)
		if lanes := len(own.Lanes); err == nil && lanes > 0 && p.Shops[i].Buffer.Lanes == 0 {
			err = faultAt(-1, "the sequence has lanes, but there are none before that shop")
		} else if err == nil && lanes > 0 && lanes != len(own.Products) {
			err = faultAt(-1, "the sequence has %d lanes for %d units", lanes, len(own.Products))
		}
		if err != nil {
			return framework.Sequence{}, inShop(p, i, err)
		}
	}
	sequence, err := shop.Check(p, orders)
	return sequence, bufferFault(p, err)
}

func inShop(p *framework.Problem, i int, err error) error {
	if fault, ok := errors.AsType[*SequenceError](err); ok {
		fault.Shop = p.Shops[i].Name
	}
	return err
}

func bufferFault(p *framework.Problem, err error) error {
	if fault, ok := errors.AsType[*shop.Error](err); ok {
		return &SequenceError{Position: fault.Position, Message: fault.Message, Shop: p.Shops[fault.Shop].Name}
	}
	return err
}
