// Package plugins_test runs the example plugins as their scenarios do.
package plugins_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/mmsrun/mmsrun/builtin"
	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/runner"
	"github.com/mmsrun/mmsrun/framework/scenario"
	"github.com/mmsrun/mmsrun/internal/dev/plant"
	"github.com/mmsrun/mmsrun/internal/dev/testrun"
	"github.com/mmsrun/mmsrun/internal/plugin/conformance"
	"github.com/mmsrun/mmsrun/internal/start/pluginstarter"
)

func copied(t *testing.T, example string) string {
	folder := t.TempDir()
	if err := os.CopyFS(folder, os.DirFS(example)); err != nil {
		t.Fatal(err)
	}
	return folder
}

func goCommand(t *testing.T, folder string, args ...string) {
	t.Helper()
	command := exec.CommandContext(t.Context(), "go", args...)
	command.Dir, command.Env = folder, append(os.Environ(), "GOWORK=off")
	if output, err := command.CombinedOutput(); err != nil {
		t.Fatalf("%v: %v\n%s", command, err, output)
	}
}

func load(t *testing.T, folder string) runner.Case {
	t.Helper()
	campaign, err := scenario.Load(t.Context(), builtin.NewRegistry(), []string{filepath.Join(folder, "scenario.hcl")}, scenario.Options{})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = campaign.Close() })
	return campaign.Cases[0]
}

// run expects every result to be ok, and returns the name of the best.
func run(t *testing.T, c runner.Case) string {
	t.Helper()
	reports, err := runner.Run(t.Context(), builtin.NewRegistry(), []runner.Case{c}, runner.Config{})
	if err != nil {
		t.Fatal(err)
	}
	for _, result := range reports[0].Results {
		if result.Status != framework.StatusOK {
			t.Fatalf("%s: %s: %s", result.Sequencer, result.Status, result.Message)
		}
	}
	return reports[0].Recommended().Sequencer
}

func TestTheGoExampleBeatsGoalChasing(t *testing.T) {
	t.Parallel()
	folder := copied(t, "lookahead")
	goCommand(t, "lookahead", "build", "-o", folder)
	if best := run(t, load(t, folder)); best != "two_steps" {
		t.Errorf("the best is %s", best)
	}
}

func TestTheGuidesPluginBuildsOutsideTheCheckout(t *testing.T) {
	t.Parallel()
	folder := filepath.Join(t.TempDir(), "a vendor's plugin")
	advice, err := pluginstarter.Write(folder)
	if err != nil {
		t.Fatal(err)
	}
	guide, source := read(t, "../docs/extending/plugins.md"), read(t, filepath.Join(folder, "main.go"))
	if !strings.Contains(guide, "```go\n"+source+"```") {
		t.Error("the guide does not show main.go as it is written")
	}
	if lines := strings.Count(source, "\n"); lines >= 40 {
		t.Errorf("a plugin takes %d lines", lines)
	}
	for line := range strings.Lines(advice) {
		command, indented := strings.CutPrefix(line, "  ")
		if indented && !strings.Contains(guide, "\n"+command) {
			t.Errorf("the guide lacks the step %q", command)
		}
		if args, isGo := strings.CutPrefix(command, "go "); isGo {
			goCommand(t, folder, strings.Fields(args)...)
		}
	}
	if best := run(t, load(t, folder)); best != "shuffle" {
		t.Errorf("the best is %s", best)
	}
	if err := os.WriteFile(filepath.Join(folder, "main.go"), []byte("the vendor's own work"), 0o666); err != nil {
		t.Fatal(err)
	}
	if _, err := pluginstarter.Write(folder); err == nil || !strings.Contains(err.Error(), "already exists") {
		t.Errorf("a second start in the folder gave %v", err)
	}
}

func read(t *testing.T, path string) string {
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return strings.ReplaceAll(string(text), "\r\n", "\n")
}

// holdToBoringSSL has Debian's grpcio, which links OpenSSL, take only the signatures that pip's does.
func holdToBoringSSL(t *testing.T, folder string) {
	const signatures = "ecdsa_secp256r1_sha256:ecdsa_secp384r1_sha384:rsa_pss_rsae_sha256:rsa_pkcs1_sha256"
	settings := "openssl_conf = init\n[init]\nssl_conf = ssl\n[ssl]\nsystem_default = tls\n[tls]\n" +
		"SignatureAlgorithms = " + signatures + "\nClientSignatureAlgorithms = " + signatures + "\n"
	path := filepath.Join(folder, "scenario.hcl")
	before, after, found := strings.Cut(read(t, path), "  args ")
	if !found {
		t.Fatal("the example's plugin block has no args")
	}
	for path, text := range map[string]string{
		filepath.Join(folder, "openssl.cnf"): settings,
		path:                                 before + "  env = { OPENSSL_CONF = \"openssl.cnf\" }\n  args " + after,
	} {
		if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
}

func TestThePythonExample(t *testing.T) {
	t.Parallel()
	if output, err := exec.Command("/usr/bin/python3", "-c", "import grpc, cryptography, google.protobuf").CombinedOutput(); err != nil {
		testrun.Lack(t, "it needs /usr/bin/python3 with Debian's python3-grpcio, python3-protobuf and python3-cryptography: ", err, "\n", string(output))
	}
	folder := copied(t, "python")
	holdToBoringSSL(t, folder)
	c := load(t, folder)
	if best := run(t, c); best != "jitter" {
		t.Errorf("the best is %s", best)
	}
	jitter := c.Entries[1]
	for _, check := range conformance.Checks() {
		if _, err := check.Run(t.Context(), conformance.Subject{Sequencer: jitter.Sequencer}); err != nil {
			t.Errorf("%s: %v", check.Name, err)
		}
	}
	// This one is past gRPC's default limit of 4 MiB.
	jitter.Iterations, jitter.TimeLimit = 0, 2*time.Second
	run(t, runner.Case{Problem: plant.Make(plant.Size{Units: 600, Products: 600, Parts: 8000}).Problem(), Entries: []runner.Entry{jitter}})
}
