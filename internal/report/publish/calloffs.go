package publish

import (
	"cmp"
	"crypto/sha256"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/mmsrun/mmsrun/internal/base/formula"
	"github.com/mmsrun/mmsrun/internal/base/series"
	"github.com/mmsrun/mmsrun/internal/base/textfile"
	"github.com/mmsrun/mmsrun/internal/base/words"
	"github.com/mmsrun/mmsrun/internal/report"
	"github.com/mmsrun/mmsrun/internal/report/csvfile"
)

func callOffHeader() []string {
	return []string{"supplier", "scenario", "demand", "part", "station", "container", "pieces", "for position", "due", "order by"}
}

// callOffFiles has a file for each supplier with call-offs, and removes ours of any other.
func callOffFiles(days []day, folder string, suppliers map[string]map[string]string, said *report.Published) (files []series.File, err error) {
	rows, unlisted := map[string][][]any{}, map[string]bool{}
	for _, d := range days {
		add := func(c report.Delivery, demand, container, position any) {
			if supplier := suppliers[d.Scenario][c.Part.Name]; supplier == "" {
				unlisted[c.Part.Name] = true
			} else {
				rows[supplier] = append(rows[supplier], []any{
					supplier, d.Scenario, demand, c.Part.Name, c.Part.Station, container, cmp.Or(c.Part.Pieces(), c.Part.Quantity), position, c.Due, c.OrderBy,
				})
			}
		}
		planned, err := d.plannedParts(suppliers[d.Scenario])
		if err != nil {
			return nil, err
		}
		for _, c := range d.deliveries(d.launchedParts(suppliers[d.Scenario])) {
			add(c, nil, nil, nil)
		}
		for _, c := range d.deliveries(planned) {
			add(c, d.Demand.Demand, c.Number, c.Position)
		}
	}
	said.NoSupplier = slices.Sorted(maps.Keys(unlisted))
	names := fileNames(suppliers)
	ours, err := ourFiles(folder, names)
	for _, supplier := range slices.Sorted(maps.Keys(rows)) {
		const due = 8
		slices.SortStableFunc(rows[supplier], func(a, b []any) int { return a[due].(time.Time).Compare(b[due].(time.Time)) })
		name := names[supplier]
		files = append(files, series.File{Path: filepath.Join(folder, name), Fill: func(w io.Writer) error { return csvfile.WriteList(w, callOffHeader(), slices.Values(rows[supplier])) }})
		delete(ours, name)
	}
	var removed []series.File // first, for a disk on which Acme.csv is ACME.csv
	for _, name := range slices.Sorted(maps.Keys(ours)) {
		removed = append(removed, series.File{Path: filepath.Join(folder, name)})
	}
	return append(removed, files...), err
}

func (d day) deliveries(parts []report.Part) []report.Delivery {
	demand := *d.Demand
	demand.Analysis = &report.Analysis{Parts: parts, Stations: d.Analysis.Stations}
	return demand.Deliveries()
}

// plannedParts adds to a day's call-offs one for each part that has only a supplier: all of it, when it is first needed.
func (d day) plannedParts(suppliers map[string]string) ([]report.Part, error) {
	p, parts := d.problem, slices.Clone(d.Analysis.Parts)
	first, seen := map[string]int{}, make([]bool, len(p.Products))
	for k, product := range d.sequence {
		for j := 0; !seen[product] && j < len(p.Products[product].Parts); j++ {
			if use := p.Products[product].Parts[j]; use.Quantity > 0 {
				first[p.Parts[use.Part].Name] = cmp.Or(first[p.Parts[use.Part].Name], d.Shop.Built+k+1)
			}
		}
		seen[product] = true
	}
	for j, part := range parts {
		switch {
		case suppliers[part.Name] == "":
		case part.CallOffsOmitted:
			return nil, fmt.Errorf("%s / %s has over %d call-offs, so those of part %q cannot be listed. Check its container", d.Scenario, d.Demand.Demand, report.MaxCallOffs, part.Name)
		case part.Pieces() == 0:
			parts[j].CallOffs = []int{first[part.Name]}
		}
	}
	return parts, nil
}

// launchedParts has what the units on the line still need from suppliers. The positions of those units count back from the last that the shop has built.
func (d day) launchedParts(suppliers map[string]string) (parts []report.Part) {
	numbers := map[int]int{}
	for l, station := range d.problem.Stations {
		coming, _ := d.comingTo(l)
		for k, unit := range coming {
			for _, use := range d.before.Products[unit.Product].Parts {
				own := &d.before.Parts[use.Part]
				if own.Station != station.Name || suppliers[own.Name] == "" {
					continue
				}
				if _, known := numbers[use.Part]; !known {
					numbers[use.Part], parts = len(parts), append(parts, report.Part{Name: own.Name, Station: own.Station, LeadTime: own.LeadTime, Container: own.Container})
				}
				part := &parts[numbers[use.Part]]
				part.Quantity = words.Rounded(part.Quantity+use.Quantity, report.TotalDigits)
				for float64(len(part.CallOffs)) < min(report.MaxCallOffs, max(part.Containers(part.Quantity), min(1, part.Quantity))) {
					part.CallOffs = append(part.CallOffs, d.Shop.Built+k+1-len(coming))
				}
			}
		}
	}
	return parts
}

var (
	unsafeInName = regexp.MustCompile(`[\pC\pZ/\\:*?"<>|]+`)
	deviceName   = regexp.MustCompile(`(?i)^(con|prn|aux|nul|com\d|lpt\d) *(\.|$)`)
)

// spellings returns the two names that a supplier's file may have. The second is for suppliers whose first ones are alike.
func spellings(supplier string) [2]string {
	const longest = 100
	stem := unsafeInName.ReplaceAllStringFunc(supplier, func(unsafe string) string {
		if strings.TrimSpace(unsafe) == "" {
			return " "
		}
		return "_"
	})
	if stem = strings.Trim(strings.ToValidUTF8(stem[:min(len(stem), longest)], ""), ". -~"); stem == "" || deviceName.MatchString(stem) {
		stem = "_" + stem
	}
	sum := sha256.Sum256([]byte(supplier))
	return [2]string{stem + ".csv", fmt.Sprintf("%s~%x.csv", stem, sum[:4])}
}

// fileNames goes by all the suppliers, so that a name does not depend on who has call-offs today.
func fileNames(suppliers map[string]map[string]string) map[string]string {
	names, alike := map[string]string{}, map[string]int{}
	for _, ofLine := range suppliers {
		for _, supplier := range ofLine {
			if names[supplier] == "" {
				names[supplier] = spellings(supplier)[0]
				alike[strings.ToUpper(names[supplier])]++
			}
		}
	}
	for supplier, name := range names {
		if alike[strings.ToUpper(name)] > 1 {
			names[supplier] = spellings(supplier)[1]
		}
	}
	return names
}

// ourFiles lists the call-offs that were published before. A stranger's file under a supplier's name is an error.
func ourFiles(folder string, names map[string]string) (map[string]bool, error) {
	entries, err := os.ReadDir(folder)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	ours, wanted := map[string]bool{}, map[string]bool{}
	for _, name := range names {
		wanted[strings.ToUpper(name)] = true
	}
	for _, entry := range entries {
		switch path := filepath.Join(folder, entry.Name()); {
		case entry.Type().IsRegular() && strings.HasSuffix(path, ".csv") && isOurs(path):
			ours[entry.Name()] = true
		case wanted[strings.ToUpper(entry.Name())]:
			return nil, fmt.Errorf("%s is named after a supplier, but mmsrun did not write it as a list of call-offs. Move it out of that folder", path)
		}
	}
	return ours, nil
}

// isOurs is true of a file with our header that is named after the supplier in it. So a copy under another name is not.
func isOurs(path string) bool {
	file, err := os.Open(path)
	if err != nil {
		return false
	}
	defer file.Close() //nolint:errcheck // only read
	in := csv.NewReader(io.LimitReader(file, 1<<20))
	header, _ := in.Read()
	first, err := in.Read()
	if err != nil || strings.TrimPrefix(strings.Join(header, ","), "\ufeff") != strings.Join(callOffHeader(), ",") {
		return false
	}
	own := spellings(formula.Unescape(first[0]))
	return slices.Contains(own[:], textfile.Normalize(filepath.Base(path)))
}
