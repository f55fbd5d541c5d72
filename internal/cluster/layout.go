package cluster

import (
	"context"
	"fmt"
	"strings"
	"time"

	"github.com/nats-io/nats.go/jetstream"
)

// retention is how long the server keeps what nobody clears away. A run that
// outlasts it queues its remaining jobs again.
const retention = 7 * 24 * time.Hour

// layout names all that one namespace has on the server. The names of streams
// carry the protocol, so that releases which differ in it never touch each other's.
type layout string

func (l layout) jobStream() string    { return fmt.Sprintf("%s_v%d_jobs", l, protocol) }
func (l layout) resultStream() string { return fmt.Sprintf("%s_v%d_results", l, protocol) }
func (l layout) bucket() string       { return fmt.Sprintf("%s_v%d_objects", l, protocol) }

func (l layout) objectStream() string { return "OBJ_" + l.bucket() }

// An object is a record under its name in base64, and chunks under its id.
func (l layout) objectRecord(name string) string { return "$O." + l.bucket() + ".M." + name }
func (l layout) objectChunks(id string) string   { return "$O." + l.bucket() + ".C." + id }

// announcements is the same in every release, so that releases can refuse each other.
func (l layout) announcements() string { return fmt.Sprintf("%s.runs", l) }

func (l layout) jobs(run, lane string) string {
	return fmt.Sprintf("%s.v%d.jobs.%s.%s", l, protocol, run, lane)
}

func (l layout) results(run string) string { return fmt.Sprintf("%s.v%d.results.%s", l, protocol, run) }

// setbacks is in no stream.
func (l layout) setbacks(run string) string {
	return fmt.Sprintf("%s.v%d.setbacks.%s", l, protocol, run)
}

// runOfSubject returns the run in a subject of jobs or of results.
func runOfSubject(subject string) string {
	if tokens := strings.Split(subject, "."); len(tokens) > 3 {
		return tokens[3]
	}
	return ""
}

// A run's lanes and objects are named after it, so that they can be found when it is dead.
func nameWithin(run string, part any) string { return fmt.Sprintf("%s-%v", run, part) }

func runOfName(name string) string {
	run, _, _ := strings.Cut(name, "-")
	return run
}

// provide makes the streams and the bucket that are missing. It leaves the others
// as an administrator may have set them, apart from replicas, if that is above 0.
func (c *Connection) provide(ctx context.Context, replicas int) error {
	stream := func(name, subject string, policy jetstream.RetentionPolicy) func() error {
		return func() error {
			_, err := c.js.CreateStream(ctx, jetstream.StreamConfig{
				Name: name, Subjects: []string{subject}, Retention: policy, Discard: jetstream.DiscardNew,
				Storage: jetstream.FileStorage, MaxAge: retention, Replicas: replicas,
			})
			return err
		}
	}
	l := c.layout
	for name, create := range map[string]func() error{
		l.jobStream():    stream(l.jobStream(), l.jobs("*", "*"), jetstream.WorkQueuePolicy),
		l.resultStream(): stream(l.resultStream(), l.results("*"), jetstream.LimitsPolicy),
		l.objectStream(): func() error {
			_, err := c.js.CreateObjectStore(ctx, jetstream.ObjectStoreConfig{Bucket: l.bucket(), TTL: retention, Replicas: replicas})
			return err
		},
	} {
		found, err := c.js.Stream(ctx, name)
		switch {
		case missing(err):
			err = create()
		case err == nil && replicas > 0 && found.CachedInfo().Config.Replicas != replicas:
			config := found.CachedInfo().Config
			config.Replicas = replicas
			_, err = c.js.UpdateStream(ctx, config)
		}
		if err != nil {
			return fmt.Errorf("cannot set up the stream %s: %w", name, err)
		}
	}
	return nil
}
