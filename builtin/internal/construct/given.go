package construct

import (
	"context"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/mmsrun/mmsrun/builtin/internal/plan"
	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/evaluator"
	"github.com/mmsrun/mmsrun/internal/base/lists"
)

// Given returns a sequence made elsewhere, so that it can be scored beside the others.
func Given() framework.Sequencer {
	return framework.Sequencer{
		Name: "given",
		Help: "Takes a sequence that was made elsewhere. Without sequence or file, it takes the order list as it stands.",
		Options: append(plan.Options("the sequence"),
			framework.Option{Name: "shops", Kind: framework.KindStrings, Help: `for each shop, the sequence's positions in the order in which it builds them, as in "2 1 3", or "" to follow the next`},
			framework.Option{Name: "lanes", Kind: framework.KindStrings, Help: `for each shop, the lanes that its units take before it, as in "1 2 1", with 0 or "" to have them chosen`},
		),
		Check: func(p *framework.Problem, options framework.Options) error {
			_, err := given(p, options)
			return err
		},
		Run: func(_ context.Context, request framework.Request) (framework.Answer, error) {
			sequence, err := given(request.Problem, request.Options)
			if err != nil {
				return framework.Decline("%v", err), nil
			}
			return framework.Answer{Sequence: sequence}, nil
		},
	}
}

func given(p *framework.Problem, options framework.Options) (framework.Sequence, error) {
	names, option, err := plan.Names(options)
	if errors.Is(err, plan.ErrMissing) && len(p.Orders) > 0 && !options.Has("shops") && !options.Has("lanes") {
		return plan.AsListed(p), nil
	}
	var sequence framework.Sequence
	if err == nil && !options.Has("shops") && !options.Has("lanes") {
		sequence, err = evaluator.Resolve(p, names)
	} else if err == nil {
		var orders, lanes [][]int
		if orders, err = byShop(p, options, "shops", 1, len(names)); err != nil {
			return sequence, err
		}
		if lanes, err = byShop(p, options, "lanes", 0, framework.MaxLanes); err != nil {
			return sequence, err
		}
		inShops := lists.Map(orders, func(order []int) []string { return lists.Map(order, func(k int) string { return names[k-1] }) })
		if last := len(orders) - 1; inShops[last] == nil {
			inShops[last] = names
		}
		sequence, err = evaluator.ResolveShops(p, inShops, lanes)
	}
	if err != nil {
		return sequence, &framework.OptionError{Option: option, Message: err.Error()}
	}
	return sequence, nil
}

// byShop reads an option that has a text of numbers for each shop.
func byShop(p *framework.Problem, options framework.Options, option string, least, most int) ([][]int, error) {
	texts, numbers := options.Strings(option), make([][]int, max(1, len(p.Shops)))
	if options.Has(option) && (len(texts) != len(p.Shops) || len(texts) == 0) {
		return nil, &framework.OptionError{Option: option, Message: fmt.Sprintf("it needs a text for each of the line's %d shops", len(p.Shops))}
	}
	for i, text := range texts {
		for word := range strings.FieldsSeq(text) {
			number, err := strconv.Atoi(word)
			if err != nil || number < least || number > most {
				return nil, &framework.OptionError{Option: option, Message: fmt.Sprintf("for shop %q, %q is no whole number from %d to %d", p.Shops[i].Name, word, least, most)}
			}
			numbers[i] = append(numbers[i], number)
		}
	}
	return numbers, nil
}
