package sdk_test

import (
	"os/exec"
	"regexp"
	"strings"
	"testing"
)

func dependencies(t *testing.T, pattern string) string {
	t.Helper()
	listed, err := exec.CommandContext(t.Context(), "go", "list", "-deps", pattern).Output()
	if err != nil || !strings.Contains(string(listed), "mmsrun/framework\n") {
		t.Fatalf("go list %s: %v\n%s", pattern, err, listed)
	}
	return string(listed)
}

// A vendor ships all that the SDK imports. Listing what is allowed keeps out the
// command line, spreadsheet, chart and queue libraries, whichever they are.
func TestTheSDKImportsOnlyWhatItNeeds(t *testing.T) {
	allowed := regexp.MustCompile(`^(` + strings.Join([]string{
		`[^./]+(/.*)?`, // the standard library
		`github.com/mmsrun/mmsrun/.*`,
		`github.com/agext/levenshtein`,
		`gonum.org/v1/gonum/.*`,
		`github.com/hashicorp/(go-plugin|go-hclog|yamux).*`,
		`github.com/(oklog/run|fatih/color|mattn/go-colorable|mattn/go-isatty|golang/protobuf).*`, // go-plugin's
		`google.golang.org/(grpc|protobuf|genproto).*`,
		`golang.org/x/(net|sys|sync|text)/.*`,
	}, "|") + `)$`)
	hostOnly := regexp.MustCompile(`mmsrun/(framework/scenario|internal/(cli|cluster|dev|report|scenario|start|table|plugin/pluginhost))\b`)
	for name := range strings.FieldsSeq(dependencies(t, "./...")) {
		if !allowed.MatchString(name) || hostOnly.MatchString(name) {
			t.Errorf("the SDK imports %s", name)
		}
	}
}

func TestTheWireFormatNeedsNoGRPC(t *testing.T) {
	if found := regexp.MustCompile(`.*(grpc|go-plugin).*`).FindString(dependencies(t, "../../internal/plugin/wire")); found != "" {
		t.Errorf("package wire imports %s", found)
	}
}
