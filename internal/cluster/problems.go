package cluster

import (
	"slices"
	"sync"

	"github.com/mmsrun/mmsrun/framework/evaluator"
)

// problemCache keeps the problems that a worker used last, so that each is fetched
// once. A lane's jobs come problem by problem, so little room is needed.
type problemCache struct {
	room  int
	mutex sync.Mutex
	// entries has the most recently used last.
	entries []*cachedProblem
}

type cachedProblem struct {
	digest string
	load   func() (*evaluator.Evaluator, error)
}

// get shares one call of load among all that want a problem at once. It keeps no failure.
func (c *problemCache) get(digest string, load func() (*evaluator.Evaluator, error)) (*evaluator.Evaluator, error) {
	c.mutex.Lock()
	wanted := &cachedProblem{digest, sync.OnceValues(load)}
	if at := slices.IndexFunc(c.entries, func(entry *cachedProblem) bool { return entry.digest == digest }); at >= 0 {
		wanted = c.entries[at]
		c.entries = slices.Delete(c.entries, at, at+1)
	}
	c.entries = append(c.entries, wanted)
	c.entries = slices.Delete(c.entries, 0, max(0, len(c.entries)-c.room))
	c.mutex.Unlock()

	judge, err := wanted.load()
	if err != nil {
		c.mutex.Lock()
		defer c.mutex.Unlock()
		c.entries = slices.DeleteFunc(c.entries, func(entry *cachedProblem) bool { return entry == wanted })
	}
	return judge, err
}
