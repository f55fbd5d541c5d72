package scenario_test

import (
	"os/exec"
	"regexp"
	"strings"
	"testing"
)

// The linter holds our own folders apart. This holds what they bring along.
func TestLoadingLinksNoWriter(t *testing.T) {
	listed, err := exec.CommandContext(t.Context(), "go", "list", "-deps", ".").Output()
	if err != nil || !strings.Contains(string(listed), "/internal/table\n") {
		t.Fatalf("go list: %v\n%s", err, listed)
	}
	writers := regexp.MustCompile(`.*(excelize|go-pretty|x/term|cobra|internal/report).*`)
	if found := writers.FindAllString(string(listed), -1); found != nil {
		t.Errorf("a program that only loads scenarios links %v", found)
	}
}
