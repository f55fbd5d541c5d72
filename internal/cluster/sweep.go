package cluster

import (
	"context"
	"encoding/base64"
	"errors"
	"strings"

	"github.com/nats-io/nats.go/jetstream"
	"golang.org/x/sync/errgroup"
)

// transfers is how many objects are stored or removed side by side.
const transfers = 8

// leaseLapsed reports whether the server has given up on a run's submitter.
func (c *Connection) leaseLapsed(ctx context.Context, run string) bool {
	_, err := c.js.Consumer(ctx, c.layout.resultStream(), run)
	return missing(err)
}

// sweep clears away the runs of submitters that died. A run takes its lease before
// it stores anything, so one that is starting is never taken for dead.
func (c *Connection) sweep(ctx context.Context) error {
	ctx, cancel := c.whileLinked(ctx)
	defer cancel()
	runs, err := c.storedRuns(ctx)
	for run := range runs {
		if runPattern.MatchString(run) && c.leaseLapsed(ctx, run) {
			err = errors.Join(err, c.remove(ctx, run))
		}
	}
	return err
}

func (c *Connection) storedRuns(ctx context.Context) (map[string]bool, error) {
	runs := map[string]bool{}
	for _, name := range []string{c.layout.jobStream(), c.layout.resultStream()} {
		stream, err := c.js.Stream(ctx, name)
		if err != nil {
			return runs, unlessMissing(err)
		}
		info, err := stream.Info(ctx, jetstream.WithSubjectFilter(">"))
		if err != nil {
			return runs, err
		}
		for subject := range info.State.Subjects {
			runs[runOfSubject(subject)] = true
		}
		consumers := stream.ConsumerNames(ctx)
		for name := range consumers.Name() {
			runs[runOfName(name)] = true
		}
		if err := consumers.Err(); err != nil {
			return runs, err
		}
	}
	return runs, nil
}

// remove deletes all that a run has stored. The lanes go last: if it is cut short,
// they lead the next sweep to the rest. The chunks of an upload that was cut off
// bear no run's name, and are left to the retention.
func (c *Connection) remove(ctx context.Context, run string) error {
	l := c.layout
	err := errors.Join(
		c.purge(ctx, l.jobStream(), l.jobs(run, "*")),
		unlessMissing(c.js.DeleteConsumer(ctx, l.resultStream(), run)),
		c.purge(ctx, l.resultStream(), l.results(run)),
		c.removeObjects(ctx, run),
	)
	if err != nil {
		return err
	}
	return c.removeLanes(ctx, run)
}

func (c *Connection) purge(ctx context.Context, name, subject string, options ...jetstream.StreamPurgeOpt) error {
	stream, err := c.js.Stream(ctx, name)
	if err == nil {
		err = stream.Purge(ctx, append(options, jetstream.WithPurgeSubject(subject))...)
	}
	return unlessMissing(err)
}

// removeObjects goes by the stream's subjects. ObjectStore.List needs a consumer, and
// never hears the end of the list if another run removes the last object meanwhile.
func (c *Connection) removeObjects(ctx context.Context, run string) error {
	store, err := c.js.ObjectStore(ctx, c.layout.bucket())
	if err != nil {
		return unlessMissing(err)
	}
	stream, err := c.js.Stream(ctx, c.layout.objectStream())
	if err != nil {
		return unlessMissing(err)
	}
	info, err := stream.Info(ctx, jetstream.WithSubjectFilter(c.layout.objectRecord(">")))
	if err != nil {
		return err
	}
	var group errgroup.Group
	group.SetLimit(transfers)
	for subject := range info.State.Subjects {
		name, err := base64.URLEncoding.DecodeString(strings.TrimPrefix(subject, c.layout.objectRecord("")))
		if err == nil && runOfName(string(name)) == run {
			group.Go(func() error { return c.removeObject(ctx, store, string(name), subject) })
		}
	}
	return group.Wait()
}

// removeObject stands in for ObjectStore.Delete, which first stores a marker, and so cannot empty a full server.
func (c *Connection) removeObject(ctx context.Context, store jetstream.ObjectStore, name, record string) error {
	object, err := store.GetInfo(ctx, name, jetstream.GetObjectInfoShowDeleted())
	if err != nil {
		return unlessMissing(err)
	}
	if err := c.purge(ctx, c.layout.objectStream(), c.layout.objectChunks(object.NUID)); err != nil {
		return err
	}
	return c.purge(ctx, c.layout.objectStream(), record)
}

func (c *Connection) removeLanes(ctx context.Context, run string) error {
	stream, err := c.js.Stream(ctx, c.layout.jobStream())
	if err != nil {
		return unlessMissing(err)
	}
	lanes := stream.ConsumerNames(ctx)
	for name := range lanes.Name() {
		if runOfName(name) == run {
			err = errors.Join(err, unlessMissing(stream.DeleteConsumer(ctx, name)))
		}
	}
	return errors.Join(err, lanes.Err())
}
