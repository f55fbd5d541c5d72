package zone

import (
	"archive/zip"
	"fmt"
	"io/fs"
	"os"
	"runtime"
	"strings"
	"time"
	_ "time/tzdata" // Windows has no zones of its own
)

// chosen is the variable that names a folder or a zip file of zones.
const chosen = "ZONEINFO"

// Load finds a zone by its IANA name. The empty name gives UTC.
func Load(name string) (location *time.Location, err error) {
	if source := os.Getenv(chosen); source == "" || name == "" || name == "UTC" {
		location, err = time.LoadLocation(name)
	} else if location, err = loadFrom(source, name); err != nil {
		// Go would pass on to older data without a word.
		return nil, fmt.Errorf("there is no time zone %q in %q, which %s names: correct the zone's name, or set %[3]s to a folder or a zip file that holds zones such as Europe/Prague", name, source, chosen)
	}
	// These two are whatever zone the machine is in, and a plan must be the same on all.
	if err != nil || name == "Local" || name == "localtime" {
		return nil, fmt.Errorf(`there is no time zone %q: give an IANA name, such as "Europe/Prague" or "America/Detroit"`, name)
	}
	return location, nil
}

// Data says where [Load] finds its zones.
func Data() string {
	if source := os.Getenv(chosen); source != "" {
		if !holdsZones(source) {
			return fmt.Sprintf("none, because %s names %q, which lacks zones such as Europe/Prague", chosen, source)
		}
		return fmt.Sprintf("%s, from %s (%s)", version(source), source, chosen)
	}
	// This is the order of Go's time package. It tries Go's own zip file last, which has no more than is built in.
	for _, folder := range []string{"/usr/share/zoneinfo", "/usr/share/lib/zoneinfo", "/usr/lib/locale/TZ", "/etc/zoneinfo"} {
		if runtime.GOOS != "windows" && holdsZones(folder) {
			return fmt.Sprintf("%s, from %s", version(folder), folder)
		}
	}
	return "built in, as old as " + runtime.Version()
}

func holdsZones(source string) bool {
	_, err := loadFrom(source, "Europe/Prague")
	return err == nil
}

// version reads the file in which IANA's own build, or else macOS, names the data.
func version(source string) string {
	for _, file := range [][2]string{{"tzdata.zi", "# version "}, {"+VERSION", ""}} {
		content, _ := read(source, file[0])
		first, _, _ := strings.Cut(string(content), "\n")
		if name, found := strings.CutPrefix(strings.TrimSpace(first), file[1]); found && name != "" {
			return name
		}
	}
	return "unknown version"
}

func loadFrom(source, name string) (*time.Location, error) {
	content, err := read(source, name)
	if err != nil {
		return nil, err
	}
	return time.LoadLocationFromTZData(name, content)
}

func read(source, name string) ([]byte, error) {
	archive, err := zip.OpenReader(source)
	if err != nil {
		return fs.ReadFile(os.DirFS(source), name)
	}
	defer func() { _ = archive.Close() }()
	return fs.ReadFile(archive, name)
}
