package cli

import (
	"context"
	"errors"
	"fmt"
	"os"
	"slices"

	"github.com/mmsrun/mmsrun/internal/base/series"
	"github.com/mmsrun/mmsrun/internal/report"
	"github.com/mmsrun/mmsrun/internal/report/publish"
	"github.com/mmsrun/mmsrun/internal/scenario/load"
)

// publisher makes sure, before the search, that a plan can be published. It is nil without --publish.
func (f *runFlags) publisher(ctx context.Context, campaign *load.Campaign) (*publish.Publisher, error) {
	if !f.publish {
		return nil, nil
	}
	if err := campaign.Plant().Horizon.CutShort(); err != nil && !f.force {
		return nil, fmt.Errorf("cannot publish: %w. Export it again. If those orders are really cancelled, add --force", err)
	}
	if err := campaign.Untimely(); err != nil {
		return nil, fmt.Errorf("cannot publish: %w", err)
	}
	outlets, err := campaign.Outlets()
	if err != nil {
		return nil, err
	}
	p := publish.New(outlets)
	if !p.HasOutlets() {
		return nil, errors.New(`--publish has nowhere to publish to. Name a folder in the horizon block, as in published = "plans", or add a publish block`)
	}
	// The files of --out go with the publication, so that they can say what it was, and it fails with them.
	p.Also = slices.DeleteFunc(slices.Clone(f.outputs.files), func(path string) bool {
		info, err := os.Stat(path)
		return err == nil && !info.Mode().IsRegular()
	})
	if err := p.Check(ctx, campaign.Plant()); err != nil {
		return nil, fmt.Errorf("cannot publish: %w", err)
	}
	return p, nil
}

// write publishes a plan that nothing speaks against, and writes the files of --out in any case.
func (f *runFlags) write(ctx context.Context, p *publish.Publisher, document *report.Document, failures []error) []error {
	if p == nil || judge(document, failures, ctx.Err() != nil).code() != exitOK {
		return append(failures, f.outputs.writeFiles(document)...)
	}
	pipes := outputFlags{files: slices.DeleteFunc(slices.Clone(f.outputs.files), func(path string) bool { return slices.Contains(p.Also, path) })}
	if failures = pipes.writeFiles(document); failures == nil {
		switch err := p.Publish(ctx, document); {
		case errors.Is(err, series.ErrUnfinished):
			failures = append(failures, fmt.Errorf("the plan is published, but not yet everywhere: %w", err))
		case err != nil && ctx.Err() == nil:
			failures = append(failures, fmt.Errorf("cannot publish: %w", err))
		}
	}
	if document.Published == nil {
		failures = append(failures, (&outputFlags{files: p.Also}).writeFiles(document)...)
	}
	return failures
}
