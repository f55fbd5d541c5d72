package sdktest_test

import (
	"testing"

	"github.com/mmsrun/mmsrun/builtin"
	"github.com/mmsrun/mmsrun/plugins/sdk/sdktest"
)

func TestEveryBuiltInConforms(t *testing.T) {
	for _, sequencer := range builtin.NewRegistry().Sequencers() {
		t.Run(sequencer.Name, func(t *testing.T) { sdktest.Check(t, sequencer, nil) })
	}
}
