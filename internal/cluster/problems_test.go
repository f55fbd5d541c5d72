package cluster

import (
	"errors"
	"testing"

	"github.com/mmsrun/mmsrun/framework/evaluator"
)

func TestProblemCacheLoadsOnceAndKeepsNoFailure(t *testing.T) {
	cache, loaded := problemCache{room: 2}, ""
	for _, digest := range "aabacab!!" {
		_, err := cache.get(string(digest), func() (*evaluator.Evaluator, error) {
			if loaded += string(digest); digest == '!' {
				return nil, errors.New("absent")
			}
			return nil, nil
		})
		if (err != nil) != (digest == '!') {
			t.Errorf("%c: got %v", digest, err)
		}
	}
	if want := "abcb!!"; loaded != want {
		t.Errorf("loaded %s, want %s", loaded, want)
	}
}
