// Command release builds mmsrun's release archives and their checksums. Run it
// from the root of the repository:
//
//	go run ./internal/dev/release [-version v1.2.0] [-to dist] [-platforms linux/amd64,...]
package main

import (
	"bytes"
	"cmp"
	"crypto/sha256"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"time"

	"github.com/mmsrun/mmsrun/internal/base/atomicfile"
)

const (
	allPlatforms = "linux/amd64,linux/arm64,darwin/amd64,darwin/arm64,windows/amd64,windows/arm64"
	stampedName  = "github.com/mmsrun/mmsrun/internal/base/buildinfo.release"
	commands     = "./cmd/..."
)

func main() {
	version := flag.String("version", "", "the `name` of the release (default: from git describe)")
	folder := flag.String("to", "dist", "the `folder` for the archives")
	platforms := flag.String("platforms", allPlatforms, "the `list` of systems to build for")
	flag.Parse()
	if flag.NArg() > 0 {
		flag.Usage()
		os.Exit(2)
	}
	if *version == "" {
		*version = cmp.Or(git("describe", "--tags", "--always", "--dirty"), "devel")
	}
	if err := release(*version, *folder, strings.Split(*platforms, ",")); err != nil {
		fmt.Fprintln(os.Stderr, "release:", err)
		os.Exit(1)
	}
}

// git returns nothing outside a clone.
func git(args ...string) string {
	output, _ := exec.Command("git", args...).Output()
	return strings.TrimSpace(string(output))
}

func release(version, folder string, platforms []string) error {
	if !regexp.MustCompile(`^[\w.+-]+$`).MatchString(version) {
		return fmt.Errorf("the version %q cannot be part of a file name; give one such as -version v1.2.0", version)
	}
	manual, err := readManual(os.DirFS("."))
	if err != nil {
		return fmt.Errorf("%w; run this from the root of the repository", err)
	}
	// With the commit's time, one commit and one toolchain give the same bytes.
	modified, err := time.Parse(time.RFC3339, git("log", "-1", "--format=%cI"))
	if err != nil {
		modified = time.Now()
	}
	// Files are written last: a new one in the clone would mark later builds as changed.
	archives := make([]file, len(platforms))
	for i, platform := range platforms {
		fmt.Println("building", platform)
		if archives[i], err = buildArchive(version, platform, manual, modified.UTC()); err != nil {
			return fmt.Errorf("%s: %w", platform, err)
		}
	}
	return writeFiles(folder, append(archives, checksums(archives)))
}

func buildArchive(version, platform string, manual []file, modified time.Time) (file, error) {
	system, arch, found := strings.Cut(platform, "/")
	if !found {
		return file{}, errors.New("a platform is written as linux/amd64")
	}
	tool := goTool{"CGO_ENABLED=0", "GOOS=" + system, "GOARCH=" + arch}
	programs, err := tool.build(version)
	if err != nil {
		return file{}, err
	}
	licences, err := tool.licences()
	if err != nil {
		return file{}, err
	}
	pack, extension := packTar, ".tar.gz"
	if system == "windows" {
		pack, extension = packZip, ".zip"
	}
	name := strings.Join([]string{"mmsrun", version, system, arch}, "_")
	var packed bytes.Buffer
	err = pack(&packed, name, append(append(programs, licences), manual...), modified)
	return file{name: name + extension, content: packed.Bytes()}, err
}

// checksums is in the form that sha256sum --check reads.
func checksums(archives []file) file {
	sums := file{name: "SHA256SUMS"}
	for _, archive := range archives {
		sums.content = fmt.Appendf(sums.content, "%x  %s\n", sha256.Sum256(archive.content), archive.name)
	}
	return sums
}

func writeFiles(folder string, files []file) error {
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return err
	}
	for _, f := range files {
		path := filepath.Join(folder, f.name)
		err := atomicfile.Write(path, func(w io.Writer) error {
			_, err := w.Write(f.content)
			return err
		})
		if err != nil {
			return err
		}
		fmt.Println("wrote", path)
	}
	return nil
}
