package doctest

import (
	"flag"
	"os"
	"path/filepath"
	"testing"
)

var installed = flag.String("installed", "", "the `folder` of an installed mmsrun, as .ci/check-install gives it")

// The tutorial's reader has the program and an empty folder. An archive also has the manual.
func TestInstalled(t *testing.T) {
	if *installed == "" {
		t.Skip("no installed program is given")
	}
	t.Setenv("PATH", *installed+string(os.PathListSeparator)+os.Getenv("PATH"))
	tutorial, err := readPage(filepath.Join(repository, "docs/tutorial.md"))
	if err == nil {
		err = (&rehearsal{t: t, folder: t.TempDir()}).play(tutorial)
	}
	if err != nil {
		t.Errorf("docs/tutorial.md:%v", err)
	}
	if _, err := os.Stat(filepath.Join(*installed, "docs")); err == nil {
		for _, name := range pageNames(t) {
			if err := checkLinks(filepath.Join(*installed, name)); err != nil {
				t.Error(err)
			}
		}
	}
}
