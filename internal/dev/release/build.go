package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

// goTool is the go command, with the environment that selects a platform.
type goTool []string

func (env goTool) run(args ...string) (string, error) {
	command := exec.Command("go", args...)
	command.Env, command.Stderr = append(os.Environ(), env...), os.Stderr
	output, err := command.Output()
	if err != nil {
		return "", fmt.Errorf("go %s: %w", args[0], err)
	}
	return strings.TrimSpace(string(output)), nil
}

func (env goTool) build(version string) ([]file, error) {
	folder, err := os.MkdirTemp("", "mmsrun-release-")
	if err != nil {
		return nil, err
	}
	defer func() { _ = os.RemoveAll(folder) }()
	// The commit is stamped whatever GOFLAGS says: by it, a cluster knows the
	// programs of different platforms to be the same code.
	stamp := "-s -w -X " + stampedName + "=" + version
	if _, err := env.run("build", "-trimpath", "-buildvcs=auto", "-ldflags", stamp, "-o", folder, commands); err != nil {
		return nil, err
	}
	programs, err := readTrees(os.DirFS(folder), ".")
	for i := range programs {
		programs[i].executable = true
	}
	return programs, err
}

// licences gathers the terms of the modules that are linked in, which ask to go with every copy.
func (env goTool) licences() (file, error) {
	const format = "{{with .Module}}{{if not .Main}}{{.Path}} {{.Version}}\t{{.Dir}}{{end}}{{end}}"
	listed, err := env.run("list", "-deps", "-f", format, commands)
	if err != nil {
		return file{}, err
	}
	gathered := file{name: "THIRD_PARTY_LICENSES"}
	for _, line := range slices.Compact(slices.Sorted(strings.SplitSeq(listed, "\n"))) {
		module, folder, _ := strings.Cut(line, "\t")
		terms, err := readTerms(folder)
		if err != nil {
			return file{}, fmt.Errorf("%s: %w", module, err)
		}
		gathered.content = fmt.Appendf(gathered.content, "======== %s ========\n\n%s\n", module, terms)
	}
	return gathered, nil
}

var termsName = regexp.MustCompile(`(?i)^(licen[cs]e|copying|notice)`)

func readTerms(folder string) ([]byte, error) {
	entries, err := os.ReadDir(folder)
	if err != nil {
		return nil, err
	}
	var terms []byte
	for _, entry := range entries {
		if !entry.IsDir() && termsName.MatchString(entry.Name()) {
			content, err := os.ReadFile(filepath.Join(folder, entry.Name()))
			if err != nil {
				return nil, err
			}
			terms = append(append(terms, content...), '\n')
		}
	}
	if terms == nil {
		return nil, fmt.Errorf("there is no licence file in %s", folder)
	}
	return terms, nil
}
