package bank

import (
	"context"
	"os"
	"slices"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/load"
)

// Reading is a bank, with the files that it came from and the plugins that run for it.
type Reading struct {
	Bank
	Registry *framework.Registry
	// Warnings is what the loader had to say, or empty.
	Warnings string

	campaign *load.Campaign
	stamps   map[string]stamp
}

// stamp tells one version of a file from another. It is zero for one that is not there.
type stamp struct{ size, modified int64 }

func stampOf(path string) stamp {
	info, err := os.Stat(path)
	if err != nil || !info.Mode().IsRegular() {
		return stamp{}
	}
	return stamp{info.Size(), info.ModTime().UnixNano()}
}

// Read loads a scenario. The caller closes the reading.
func Read(ctx context.Context, registry *framework.Registry, path string, options load.Options) (*Reading, error) {
	r := &Reading{Registry: registry, stamps: map[string]stamp{}}
	// Tables are stamped before they are opened, so one that changes meanwhile counts as changed.
	options.Inputs = func(paths []string) error {
		for _, path := range paths {
			r.stamps[path] = stampOf(path)
		}
		return nil
	}
	options.Horizons = load.OneHorizon
	var err error
	if r.campaign, err = load.Load(ctx, registry, []string{path}, options); err != nil {
		return nil, err
	}
	if len(r.campaign.Warnings) > 0 {
		r.Warnings = r.campaign.Warnings.Error()
	}
	if len(r.campaign.Horizons) > 0 {
		r.Bank, err = OfHorizon(r.campaign.Horizons[0])
	} else {
		r.Bank, err = OfDemands(registry, r.campaign.Cases)
	}
	if err != nil {
		r.Close()
		return nil, err
	}
	return r, nil
}

// Close stops the plugins.
func (r *Reading) Close() { r.campaign.Close() }

// Changed lists the files that are no longer as they were read.
func (r *Reading) Changed() (paths []string) {
	for path, read := range r.stamps {
		if stampOf(path) != read {
			paths = append(paths, path)
		}
	}
	slices.Sort(paths)
	return paths
}
