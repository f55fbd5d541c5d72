package checkpoint

import (
	"context"
	"errors"
	"maps"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/mmsrun/mmsrun/builtin"
	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/runner"
)

// campaign runs one job for each seed from 1 to seeds.
type campaign struct {
	folder string
	seeds  int
	// answer, if set, takes the place of a sound answer.
	answer func(request framework.Request) (framework.Answer, error)
	// inner defaults to one job at a time.
	inner runner.Executor
	shops []framework.Shop
}

type trace struct {
	results []runner.Result
	ran     []int64
	said    string
}

func soundAnswer(request framework.Request) framework.Answer {
	products := []int{0, 0, 0, 0, 0, 0}
	products[request.Seed%6] = 1
	return framework.Answer{
		Sequence: framework.Sequence{Products: products}, Iterations: request.Seed,
		Optimal: request.Seed == 2, Bounds: map[string]float64{"variance": 0.1},
	}
}

func (c campaign) run(ctx context.Context, t *testing.T) (got trace) {
	t.Helper()
	var mutex sync.Mutex
	entry := runner.Entry{Sequencer: framework.Sequencer{Name: "test", Run: func(_ context.Context, request framework.Request) (framework.Answer, error) {
		mutex.Lock()
		got.ran = append(got.ran, request.Seed)
		mutex.Unlock()
		if c.answer != nil {
			return c.answer(request)
		}
		return soundAnswer(request), nil
	}}}
	for seed := range c.seeds {
		entry.Seeds = append(entry.Seeds, int64(seed+1))
	}
	if c.inner == nil {
		c.inner = runner.Local{Jobs: 1}
	}
	folder, err := Open(c.folder)
	problem := &framework.Problem{Products: []framework.Product{{Name: "a"}, {Name: "b"}}, Demand: []int{5, 1}, Shops: c.shops}
	reports, runErr := runner.Run(ctx, builtin.NewRegistry(), []runner.Case{{Problem: problem, Entries: []runner.Entry{entry}}}, runner.Config{
		Executor: &Executor{
			Folder: folder, Code: "code", Inner: c.inner,
			Notice: func(line string) { got.said += line + "\n" }, Failed: func(err error) { got.said += "failed: " + err.Error() + "\n" },
		},
	})
	if err := errors.Join(err, runErr); err != nil {
		t.Error(err)
		return got
	}
	got.results = reports[0].Results
	return got
}

func (got trace) expect(t *testing.T, phrase string, ran ...int64) {
	t.Helper()
	if !slices.Equal(got.ran, ran) || !strings.Contains(got.said, phrase) {
		t.Errorf("ran %v and said %q; want %v and %q", got.ran, got.said, ran, phrase)
	}
}

func records(t *testing.T, folder string) map[string][]byte {
	paths, err := filepath.Glob(filepath.Join(folder, "*.job"))
	contents := map[string][]byte{}
	for _, path := range paths {
		if contents[path], err = os.ReadFile(path); err != nil {
			break
		}
	}
	if err != nil {
		t.Fatal(err)
	}
	return contents
}

func overwrite(t *testing.T, path string, content []byte) {
	if err := os.WriteFile(path, content, 0o600); err != nil {
		t.Fatal(err)
	}
}

func TestResumeRunsOnlyWhatIsMissing(t *testing.T) {
	c := campaign{folder: filepath.Join(t.TempDir(), "new", "folder"), seeds: 3}
	first := c.run(t.Context(), t)
	first.expect(t, "resumed 0 of 3 jobs", 1, 2, 3)
	second := c.run(t.Context(), t)
	second.expect(t, "resumed 3 of 3 jobs")
	if !reflect.DeepEqual(first.results, second.results) {
		t.Errorf("resumed %+v, want %+v", second.results, first.results)
	}
	c.seeds = 5
	c.run(t.Context(), t).expect(t, "resumed 3 of 5 jobs", 4, 5)
}

func TestEachShopsOrderAndTheLanesAreKept(t *testing.T) {
	plan := framework.Sequence{
		Products: []int{0, 0, 1, 0, 0, 0}, Lanes: []int{3, 3, 2, 1, 3, 1}, Upstream: []framework.Sequence{{Products: []int{1, 0, 0, 0, 0, 0}}},
	}
	c := campaign{folder: t.TempDir(), seeds: 1, shops: []framework.Shop{{Name: "paint"}, {Name: "assembly", Buffer: framework.Buffer{Lanes: 3, Depth: 3}}}}
	c.answer = func(framework.Request) (framework.Answer, error) { return framework.Answer{Sequence: plan}, nil }
	c.run(t.Context(), t).expect(t, "resumed 0 of 1 jobs", 1)
	resumed := c.run(t.Context(), t)
	if resumed.expect(t, "resumed 1 of 1 jobs"); !reflect.DeepEqual(resumed.results[0].Sequence, plan) {
		t.Errorf("resumed %v, want %v", resumed.results[0].Sequence, plan)
	}
	c.shops[1].Buffer.Depth++
	c.run(t.Context(), t).expect(t, "resumed 0 of 1 jobs", 1)
}

func TestDamageLosesOnlyThatJob(t *testing.T) {
	c := campaign{folder: t.TempDir(), seeds: 3}
	c.run(t.Context(), t)
	stored := records(t, c.folder)
	paths := slices.Sorted(maps.Keys(stored))
	sound := stored[paths[0]]
	damaged := [][]byte{stored[paths[1]], append(slices.Clone(sound), 0)}
	for at := range sound {
		flipped := slices.Clone(sound)
		flipped[at] ^= 1
		damaged = append(damaged, sound[:at], flipped)
	}
	for _, record := range damaged {
		overwrite(t, paths[0], record)
		if got := c.run(t.Context(), t); len(got.ran) != 1 || !strings.Contains(got.said, "damaged records") {
			t.Fatalf("with the record %q, ran %v and said %q", record, got.ran, got.said)
		}
	}
	overwrite(t, filepath.Join(c.folder, ".mmsrun-left.tmp"), sound[:9])
	overwrite(t, filepath.Join(c.folder, markerName), []byte("mmsrun chec"))
	c.run(t.Context(), t).expect(t, "resumed 3 of 3 jobs")
}

func TestOnlyFinishedJobsAreKept(t *testing.T) {
	ctx, interrupt := context.WithCancel(t.Context())
	defer interrupt()
	c := campaign{folder: t.TempDir(), seeds: 7}
	c.answer = func(request framework.Request) (framework.Answer, error) {
		switch request.Seed {
		case 2:
			return framework.Decline("no"), nil
		case 3:
			return framework.Answer{Status: framework.StatusInfeasible}, nil
		case 4:
			return framework.Answer{}, errors.New("broken")
		case 6:
			interrupt()
		}
		return soundAnswer(request), nil
	}
	if got := c.run(ctx, t); got.results[5].Status != framework.StatusOK {
		t.Errorf("the interrupted job is %s, want its best so far", got.results[5].Status)
	}
	c.answer = nil
	c.run(t.Context(), t).expect(t, "resumed 4 of 7 jobs", 4, 6, 7)
}

// faulty is a worker that calls a wrong sequence ok.
type faulty struct{}

func (faulty) Execute(_ context.Context, _ []runner.Job, done func(int, runner.Outcome)) error {
	done(0, runner.Outcome{Answer: framework.Answer{Status: framework.StatusOK, Sequence: framework.Sequence{Products: []int{9}}}})
	return nil
}

func TestWrongSequenceIsNotKept(t *testing.T) {
	c := campaign{folder: t.TempDir(), seeds: 1, inner: faulty{}}
	if got := c.run(t.Context(), t); got.results[0].Reason != framework.ReasonInvalidSequence || len(records(t, c.folder)) > 0 {
		t.Errorf("got %+v and the records %v", got.results[0], records(t, c.folder))
	}
}

func TestTwoRunsShareAFolder(t *testing.T) {
	c := campaign{folder: filepath.Join(t.TempDir(), "shared"), seeds: 30, inner: runner.Local{Jobs: 4}}
	var group sync.WaitGroup
	for range 2 {
		group.Go(func() {
			if got := c.run(t.Context(), t); strings.Count(got.said, "\n") != 1 {
				t.Errorf("said %q", got.said)
			}
		})
	}
	group.Wait()
	c.run(t.Context(), t).expect(t, "resumed 30 of 30 jobs")
}

func TestFolderThatVanishesCostsNoResult(t *testing.T) {
	c := campaign{folder: filepath.Join(t.TempDir(), "doomed"), seeds: 2}
	c.answer = func(request framework.Request) (framework.Answer, error) {
		return soundAnswer(request), os.RemoveAll(c.folder)
	}
	got := c.run(t.Context(), t)
	if strings.Count(got.said, "failed: the checkpoint is missing finished jobs") != 1 || got.results[1].Status != framework.StatusOK {
		t.Errorf("said %q, and got %+v", got.said, got.results)
	}
}

func TestOpenRefuses(t *testing.T) {
	folder := t.TempDir()
	marker := filepath.Join(folder, "FORMAT")
	overwrite(t, marker, []byte("mmsrun checkpoint format 2\n"))
	for path, phrase := range map[string]string{folder: "has format 2, and this mmsrun knows only format 1", marker: "cannot make"} {
		if _, err := Open(path); err == nil || !strings.Contains(err.Error(), phrase) {
			t.Errorf("%s: got %v, want %q", path, err, phrase)
		}
	}
}
