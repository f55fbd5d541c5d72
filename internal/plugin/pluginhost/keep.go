package pluginhost

import (
	"context"
	"crypto/rand"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/plugin/portable"
	"github.com/mmsrun/mmsrun/internal/plugin/wire"
	"github.com/mmsrun/mmsrun/internal/plugin/wire/pb"
)

// keepsNothing is in process.kept once the plugin has said that it has no Keep call.
type keepsNothing struct{}

// keep sends a large problem to the process, once for all its jobs, and returns its
// key there. The key is empty if the problem must travel with the job.
func (p *process) keep(ctx context.Context, request framework.Request, registry *framework.Registry) (string, error) {
	if _, refuses := p.kept.Load(keepsNothing{}); refuses || request.Cache == nil || !isLarge(request.Problem) {
		return "", nil
	}
	type keyOf struct{ problem *framework.Problem }
	key := framework.Cached(request.Cache, keyOf{request.Problem}, rand.Text)
	select {
	case <-ctx.Done():
		return "", ctx.Err()
	case sent := <-p.keeping.DoChan(key, func() (any, error) { return nil, p.send(key, request.Problem, registry) }):
		if status.Code(sent.Err) == codes.Unimplemented {
			p.kept.Store(keepsNothing{}, true)
			return "", nil
		}
		return key, sent.Err
	}
}

func (p *process) send(key string, problem *framework.Problem, registry *framework.Registry) error {
	if _, sent := p.kept.Load(key); sent {
		return nil
	}
	message, err := wire.EncodeProblem(portable.Problem(problem, registry))
	if err != nil {
		return err
	}
	if _, err = p.service.Keep(p.life, &pb.KeepRequest{Key: key, Problem: message}); err == nil {
		p.kept.Store(key, true)
	}
	return err
}

// isLarge reports whether a problem takes much longer to send than a call takes.
func isLarge(p *framework.Problem) bool {
	const numbersPerMessage, large = 10, 10_000
	numbers := numbersPerMessage * (len(p.Parts) + len(p.Products) + len(p.Orders) + len(p.Previous))
	for _, product := range p.Products {
		numbers += len(product.Parts) + len(product.Times)
	}
	return numbers > large
}
