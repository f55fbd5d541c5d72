package cluster_test

import (
	"bytes"
	"fmt"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/runner"
	"github.com/mmsrun/mmsrun/internal/cluster"
	"github.com/mmsrun/mmsrun/internal/dev/plant"
)

// cost adds up the CPU time of the three programs.
type cost struct {
	server, submitter, workers time.Duration
}

func (c cost) report(b *testing.B, count int, unit string) {
	b.ReportMetric(milliseconds(c.server, count), "server-cpu-ms/"+unit)
	b.ReportMetric(milliseconds(c.submitter, count), "submitter-cpu-ms/"+unit)
	b.ReportMetric(milliseconds(c.workers, count), "worker-cpu-ms/"+unit)
}

func milliseconds(total time.Duration, count int) float64 {
	return total.Seconds() * 1000 / float64(count)
}

// BenchmarkSmallJobs runs jobs that take microseconds, so all of its time is overhead.
func BenchmarkSmallJobs(b *testing.B) {
	const jobs = 10_000
	var used cost
	var wall time.Duration
	for b.Loop() {
		r := newRig(b)
		worker := r.startWorker(setup{Slots: 2})
		began := time.Now()
		submitter := startWith(b, "submitter", setup{Server: cluster.Server{URL: r.url}, Seeds: jobs})
		<-submitter.exited
		wall += time.Since(began)
		expectLocal(b, resultsOf(b, submitter), probeCase(jobs, nil))
		used = cost{used.server + r.queue.cpuTime(), used.submitter + submitter.cpuTime(), used.workers + worker.cpuTime()}
	}
	b.ReportMetric(milliseconds(wall, jobs*b.N), "wall-ms/job")
	used.report(b, jobs*b.N, "job")
}

// BenchmarkThousandWorkers prices a second of a run with 1,000 workers of 8 slots, all
// in one process: when they have nothing to do, and when every slot holds a long job.
func BenchmarkThousandWorkers(b *testing.B) {
	const workers, slots, seconds = 1000, 8, 10
	for _, jobs := range []int{1, workers * slots} {
		b.Run(fmt.Sprint("running=", jobs), func(b *testing.B) {
			r := newRig(b)
			js := r.inspect()
			r.startWorker(setup{Slots: slots, Copies: workers}).stderr.await(b, `(.*is listening.*\n){1000}`)
			submitter := startWith(b, "submitter", setup{Server: cluster.Server{URL: r.url}, Seeds: jobs, Options: framework.Options{"forever": true}})
			submitter.stderr.await(b, "1000 workers")
			await(b, "every job to run", func() bool { return onlyLane(b, js).CachedInfo().NumAckPending == jobs })
			time.Sleep(seconds * time.Second / 2) // for the last workers to fetch the problem
			server, client := r.queue.cpuTimeSoFar(), submitter.cpuTimeSoFar()
			for b.Loop() {
				time.Sleep(seconds * time.Second)
			}
			b.ReportMetric(milliseconds(r.queue.cpuTimeSoFar()-server, seconds*b.N), "server-cpu-ms/s")
			b.ReportMetric(milliseconds(submitter.cpuTimeSoFar()-client, seconds*b.N), "submitter-cpu-ms/s")
			b.ReportMetric(float64(onlyLane(b, js).CachedInfo().NumRedelivered), "redelivered")
		})
	}
}

func (p *process) cpuTimeSoFar() time.Duration {
	stat, err := os.ReadFile(fmt.Sprintf("/proc/%d/stat", p.command.Process.Pid))
	if err != nil {
		p.tb.Skip("only Linux tells the CPU time of a running process")
	}
	const user, system, tick = 11, 12, 10 * time.Millisecond
	fields := strings.Fields(string(stat[bytes.LastIndexByte(stat, ')')+1:]))
	var inUser, inSystem time.Duration
	_, err = fmt.Sscan(fields[user]+" "+fields[system], &inUser, &inSystem)
	check(p.tb, err)
	return (inUser + inSystem) * tick
}

// BenchmarkTwoWorkers compares two one-core workers with one, on jobs of a second.
// Computing needs two idle cores. Waiting shows what the queue alone allows.
func BenchmarkTwoWorkers(b *testing.B) {
	const jobs, trial = 20, 200_000_000
	b.Run("computing", func(b *testing.B) {
		cases := probeCase(1, nil)
		cases[0].Entries[0].Iterations = trial
		took := runCases(b.Context(), b, cases, runner.Local{})[0].Elapsed
		cases = probeCase(jobs, nil)
		cases[0].Entries[0].Iterations = int64(trial / took.Seconds())
		compareWorkers(b, cases)
	})
	b.Run("waiting", func(b *testing.B) {
		cases := probeCase(jobs, framework.Options{"forever": true})
		cases[0].Entries[0].TimeLimit = time.Second
		compareWorkers(b, cases)
	})
}

func compareWorkers(b *testing.B, cases []runner.Case) {
	jobs := len(cases[0].Entries[0].Seeds)
	var wall [2]time.Duration
	for b.Loop() {
		r := newRig(b)
		for workers := range wall {
			r.startWorker(setup{Slots: 1}, "GOMAXPROCS=1")
			began := time.Now()
			expectOK(b, r.submit(setup{}, cases).wait())
			wall[workers] += time.Since(began)
		}
	}
	b.ReportMetric(wall[0].Seconds()/float64(jobs*b.N), "s/job-on-one")
	b.ReportMetric(wall[0].Seconds()/wall[1].Seconds(), "speedup")
}

// BenchmarkLargePlant sends the 12,000-unit plant to a worker, and its sequence back.
func BenchmarkLargePlant(b *testing.B) {
	problem := plant.Make(plant.Size{Units: 12_000, Products: 3000, Parts: 20_000, Stations: 200}).Problem()
	problem.Measures = []framework.Criterion{{Name: "variance"}}
	cases := []runner.Case{{Problem: problem, Entries: []runner.Entry{probeEntry(1, nil)}}}
	r := newRig(b)
	js := r.inspect()
	var stored uint64
	var workers time.Duration
	for b.Loop() {
		run := r.submit(setup{}, cases)
		await(b, "the job", func() bool { return state(b, js, jobStream).Msgs == 1 })
		stored = state(b, js, "OBJ_"+bucket).Bytes
		worker := r.startWorker(setup{})
		expectOK(b, run.wait())
		workers += worker.cpuTime()
	}
	b.ReportMetric(float64(stored)/1e6, "MB-stored")
	b.ReportMetric(milliseconds(r.queue.cpuTime(), b.N), "server-cpu-ms/op")
	b.ReportMetric(milliseconds(workers, b.N), "worker-cpu-ms/op")
}
