package main

import (
	"testing"

	"github.com/mmsrun/mmsrun/plugins/sdk/sdktest"
)

func TestConformance(t *testing.T) { sdktest.Check(t, sequencer, nil) }
