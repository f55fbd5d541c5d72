package cluster_test

import (
	"regexp"
	"testing"
)

func TestComparisonOnAClusterAndResumedIsTheLocalOne(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	r.startRealWorker(t)
	for _, path := range []string{"testdata/to_order/week.hcl", "testdata/to_order/shops.hcl"} {
		folder := t.TempDir()
		output := func(phrase string, flags ...string) string {
			run := mmsrun(t, append([]string{"compare", path, "--price-rules", "--seeds", "1", "--format", "json"}, flags...)...).expectExit(0)
			if said := run.stderr.String(); !regexp.MustCompile(phrase).MatchString(said) {
				t.Errorf("%s %v said %q", path, flags, said)
			}
			return run.stdout.String()
		}
		local, sent := output(""), output(`resumed 0 of`, "--cluster", r.url, "--checkpoint", folder)
		if resumed := output(`resumed [1-9]\d* of`, "--checkpoint", folder); sent != local || resumed != local {
			t.Errorf("%s: the cluster's output is the local one: %v; the resumed one is: %v", path, sent == local, resumed == local)
		}
	}
}
