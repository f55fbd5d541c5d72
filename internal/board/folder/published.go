package folder

import (
	"maps"
	"os"
	"slices"
	"time"

	"github.com/mmsrun/mmsrun/internal/base/series"
)

// Publication is one numbered set of files.
type Publication struct {
	Number int
	Time   time.Time
	// Plans has the CSV before the workbook, and Reports has one or none.
	Plans, Reports []string
}

// Publications lists the sets in a folder of plans, the newest first. It passes over what is only a link.
func Publications(path string) (all []Publication, err error) {
	plans, err := series.All(path, "plan", "csv", "xlsx")
	if err != nil {
		return nil, err
	}
	reports, err := series.All(path, "report", "html")
	sets := map[int]Publication{}
	for i, files := range slices.Concat(plans, reports) {
		for _, file := range files {
			info, err := os.Lstat(file)
			if err != nil || !info.Mode().IsRegular() {
				continue
			}
			set := sets[series.Number(file)]
			if set.Number = series.Number(file); i >= len(plans) {
				set.Reports = append(set.Reports, file)
			} else if set.Plans = append(set.Plans, file); set.Time.IsZero() {
				set.Time = info.ModTime()
			}
			if set.Plans != nil {
				sets[set.Number] = set
			}
		}
	}
	return slices.SortedFunc(maps.Values(sets), func(a, b Publication) int { return b.Number - a.Number }), err
}
