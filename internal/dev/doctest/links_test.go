package doctest

import (
	"errors"
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

var (
	codeSpan    = regexp.MustCompile("`[^`]*`")
	link        = regexp.MustCompile(`\]\(([^) ]+)[^)]*\)|^\[[^]]+\]: +(\S+)|<(?:img src|a href)="([^"]+)"`)
	heading     = regexp.MustCompile(`^#+ +(.*)`)
	notInAnchor = regexp.MustCompile(`[^\pL\pN _-]`)
)

func TestLinksLeadSomewhere(t *testing.T) {
	for _, name := range pageNames(t) {
		if err := checkLinks(filepath.Join(repository, name)); err != nil {
			t.Error(err)
		}
	}
}

func checkLinks(path string) error {
	p, err := readPage(path)
	faults := []error{err}
	for i, line := range p.prose {
		for _, match := range link.FindAllStringSubmatch(codeSpan.ReplaceAllString(line, ""), -1) {
			target := strings.Join(match[1:], "")
			if err := follow(path, target); err != nil {
				faults = append(faults, fmt.Errorf("%s:%d: the link %s: %w", path, i+1, target, err))
			}
		}
	}
	return errors.Join(faults...)
}

func follow(path, target string) error {
	address, err := url.Parse(target)
	if err != nil || address.IsAbs() {
		return err
	}
	if address.Path != "" {
		path = filepath.Join(filepath.Dir(path), address.Path)
	}
	if _, err := os.Stat(path); err != nil || address.Fragment == "" || filepath.Ext(path) != ".md" {
		return err
	}
	p, err := readPage(path)
	if err == nil && !p.anchors()[address.Fragment] {
		return errors.New("there is no such heading")
	}
	return err
}

// anchors names the headings as GitHub does.
func (p page) anchors() map[string]bool {
	anchors := map[string]bool{}
	for _, line := range p.prose {
		if match := heading.FindStringSubmatch(line); match != nil {
			stem := strings.ReplaceAll(notInAnchor.ReplaceAllString(strings.ToLower(match[1]), ""), " ", "-")
			anchor := stem
			for n := 1; anchors[anchor]; n++ {
				anchor = fmt.Sprint(stem, "-", n)
			}
			anchors[anchor] = true
		}
	}
	return anchors
}
