package construct

import (
	"context"
	"errors"

	"github.com/mmsrun/mmsrun/builtin/internal/plan"
	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/evaluator"
)

// Given returns a sequence made elsewhere, so that it can be scored beside the others.
func Given() framework.Sequencer {
	return framework.Sequencer{
		Name:    "given",
		Help:    "A sequence made elsewhere. With neither option, the order list as it stands.",
		Options: plan.Options("the sequence"),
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
	if errors.Is(err, plan.ErrMissing) && len(p.Orders) > 0 {
		return plan.AsListed(p), nil
	}
	var sequence framework.Sequence
	if err == nil {
		sequence, err = evaluator.Resolve(p, names)
	}
	if err != nil {
		return sequence, &framework.OptionError{Option: option, Message: err.Error()}
	}
	return sequence, nil
}
