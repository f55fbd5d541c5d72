package cluster_test

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"os/signal"
	"path/filepath"
	"strings"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/mmsrun/mmsrun/builtin"
	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/runner"
	"github.com/mmsrun/mmsrun/internal/cluster"
	"github.com/mmsrun/mmsrun/internal/cluster/checkpoint"
	"github.com/mmsrun/mmsrun/internal/cluster/jobspec"
)

// setup is what a worker or a submitter with the probe is started with.
type setup struct {
	Server cluster.Server
	Build  string
	// Copies is how many of the role the process plays, each on its own connection.
	Copies int
	// Slots and Plugin, a checksum under which to offer the probe, are for a worker.
	Slots  int
	Plugin string
	// Fault, if set, is the error of every job of that plugin.
	Fault string
	// The rest is for a submitter.
	AckWait    time.Duration
	Replicas   int
	Checkpoint string
	Seeds      int
	Options    framework.Options
}

func (s setup) build() cluster.Build {
	return cluster.Build{Identity: "code" + s.Build, Version: "v1" + s.Build, Types: []string{`rule "ratio"`, `rule "own` + s.Build + `"`}}
}

// probe shuffles the demand by its seed, and lets a test watch and steer it through a folder.
func probe() framework.Sequencer {
	return framework.Sequencer{
		Name: "probe",
		Options: []framework.Option{
			{Name: "folder", Kind: framework.KindString, Help: "where each start is logged"},
			{Name: "hold_from", Kind: framework.KindInt, Help: "from this seed on, wait for the file open"},
			{Name: "forever", Kind: framework.KindBool, Help: "wait to be stopped"},
			{Name: "poison", Kind: framework.KindInt, Help: "the seed that kills its process"},
			{Name: "fail", Kind: framework.KindBool, Help: "return an error"},
			{Name: "padding", Kind: framework.KindString, Help: "makes the job large"},
		},
		Run: runProbe,
	}
}

func runProbe(ctx context.Context, request framework.Request) (framework.Answer, error) {
	var products []int
	for product, units := range request.Problem.Demand {
		for range units {
			products = append(products, product)
		}
	}
	folder, seed := request.Options.String("folder"), int(request.Seed)
	if folder != "" {
		if err := os.WriteFile(filepath.Join(folder, fmt.Sprintf("start-%d-%d", seed, rand.Uint64())), fmt.Append(nil, request.Cores), 0o600); err != nil {
			return framework.Answer{}, err
		}
	}
	if seed == request.Options.Int("poison") {
		// The first time, it waits for a bystander.
		for len(startsIn(folder, "*")) < 2 {
			time.Sleep(poll)
		}
		os.Exit(poisoned)
	}
	if request.Options.Bool("fail") {
		return framework.Answer{}, os.ErrInvalid
	}
	if request.Options.Bool("forever") {
		<-ctx.Done()
	}
	for request.Options.Has("hold_from") && seed >= request.Options.Int("hold_from") && !exists(filepath.Join(folder, "open")) {
		if time.Sleep(poll); ctx.Err() != nil {
			return framework.Answer{Sequence: framework.Sequence{Products: products}}, nil // unshuffled: only the best so far
		}
	}
	random := rand.New(rand.NewPCG(uint64(seed), 0))
	for range request.Iterations {
		random.Uint64()
	}
	random.Shuffle(len(products), func(i, j int) { products[i], products[j] = products[j], products[i] })
	return framework.Answer{Sequence: framework.Sequence{Products: products}, Iterations: 1}, nil
}

const poisoned = 77

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

func startsIn(folder string, seed any) []string {
	starts, _ := filepath.Glob(filepath.Join(folder, fmt.Sprintf("start-%v-*", seed))) // the pattern is well formed
	return starts
}

// smallProblem has a name long enough to send it through the object store.
func smallProblem() *framework.Problem {
	return &framework.Problem{Products: []framework.Product{{Name: "a"}, {Name: "b"}, {Name: strings.Repeat("c", 3000)}}, Demand: []int{5, 7, 9}}
}

func probeEntry(seeds int, options framework.Options) runner.Entry {
	entry := runner.Entry{Sequencer: probe(), Options: options}
	for seed := range seeds {
		entry.Seeds = append(entry.Seeds, int64(seed+1))
	}
	return entry
}

func newRegistry() *framework.Registry {
	registry := builtin.NewRegistry()
	if err := registry.AddSequencer(probe()); err != nil {
		panic(err)
	}
	return registry
}

// play runs a role in a process of its own.
func play(role func(context.Context, setup, *cluster.Connection) error) int {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()
	var s setup
	if err := json.Unmarshal([]byte(os.Args[1]), &s); err != nil {
		panic(err)
	}
	var group errgroup.Group
	for range max(1, s.Copies) {
		connection, err := cluster.Connect(ctx, s.Server, func(line string) { fmt.Fprintln(os.Stderr, line) })
		group.Go(func() error {
			if err != nil {
				return err
			}
			defer connection.Close()
			return role(ctx, s, connection)
		})
	}
	if err := group.Wait(); err != nil {
		fmt.Fprintln(os.Stderr, err)
		return 1
	}
	return 0
}

func playWorker(ctx context.Context, s setup, connection *cluster.Connection) error {
	plugin := probe()
	if s.Fault != "" {
		plugin.Run = func(context.Context, framework.Request) (framework.Answer, error) {
			return framework.Answer{}, errors.New(s.Fault)
		}
	}
	return cluster.Worker{
		Connection: connection, Build: s.build(), Registry: newRegistry(), Slots: s.Slots,
		Plugins: map[jobspec.Offer]framework.Sequencer{jobspec.OfferOf(s.Plugin, plugin): plugin},
	}.Serve(ctx)
}

func playSubmitter(ctx context.Context, s setup, connection *cluster.Connection) error {
	var executor runner.Executor = s.submitter(connection)
	if s.Checkpoint != "" {
		folder, err := checkpoint.Open(s.Checkpoint)
		if err != nil {
			return err
		}
		executor = &checkpoint.Executor{
			Folder: folder, Code: "code", Inner: executor,
			Notice: func(line string) { fmt.Fprintln(os.Stderr, line) }, Failed: func(err error) { fmt.Fprintln(os.Stderr, err) },
		}
	}
	reports, err := runner.Run(ctx, newRegistry(), probeCase(s.Seeds, s.Options), runner.Config{
		Executor: executor,
		Progress: func(finished, total int) { fmt.Fprintf(os.Stderr, "finished %d of %d\n", finished, total) },
	})
	if err != nil {
		return err
	}
	return json.NewEncoder(os.Stdout).Encode(reports[0].Results)
}

func probeCase(seeds int, options framework.Options) []runner.Case {
	return []runner.Case{{Problem: smallProblem(), Entries: []runner.Entry{probeEntry(seeds, options)}}}
}

func (s setup) submitter(connection *cluster.Connection) cluster.Submitter {
	return cluster.Submitter{Connection: connection, Build: s.build(), AckWait: s.AckWait, Replicas: s.Replicas, Status: func(string) {}}
}
