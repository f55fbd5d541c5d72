package pluginhost

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/mmsrun/mmsrun/builtin"
	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/plugin/wire"
	"github.com/mmsrun/mmsrun/plugins/sdk"
)

// TestMain lets the test binary play the other processes, by its first argument.
// They run in a folder of the test's, and signal to it with files there.
func TestMain(m *testing.M) {
	role := ""
	if len(os.Args) > 1 {
		role = os.Args[1]
	}
	switch role {
	case "plugin":
		note("starts", os.Getpid())
		sdk.Serve(slices.Concat(builtin.NewRegistry().Sequencers(), faultySequencers(), probingSequencers())...)
	case "bare":
		serveBare(os.Args[2])
	case "host":
		playHost(os.Args[2:])
	default:
		m.Run()
	}
}

func note(file string, value any) {
	f, err := os.OpenFile(file, os.O_APPEND|os.O_CREATE|os.O_WRONLY, 0o600)
	if err == nil {
		_, err = fmt.Fprintln(f, value)
	}
	if err := errors.Join(err, f.Close()); err != nil {
		panic(err)
	}
}

func notes(folder, file string) []string {
	text, _ := os.ReadFile(filepath.Join(folder, file))
	return strings.Fields(string(text))
}

// playHost starts a plugin, says so, and waits to be killed.
func playHost(command []string) {
	if _, err := start(context.Background(), Spec{Path: command[0], Args: command[1:]}, testLimits()); err != nil {
		panic(err)
	}
	note("hosting", os.Getpid())
	time.Sleep(time.Hour)
}

// lots builds each product in one lot.
func lots(p *framework.Problem) framework.Sequence {
	var products []int
	for product, units := range p.Demand {
		products = append(products, slices.Repeat([]int{product}, units)...)
	}
	return p.Arrange(products)
}

// acting returns a sequencer that answers with lots, after act has had its way.
func acting(name string, act func(context.Context, framework.Request, *framework.Answer)) framework.Sequencer {
	return framework.Sequencer{Name: name, Run: func(ctx context.Context, request framework.Request) (framework.Answer, error) {
		answer := framework.Answer{Sequence: lots(request.Problem)}
		act(ctx, request, &answer)
		return answer, nil
	}}
}

func doing(name string, do func()) framework.Sequencer {
	return acting(name, func(context.Context, framework.Request, *framework.Answer) { do() })
}

func answering(name string, change func(*framework.Answer)) framework.Sequencer {
	return acting(name, func(_ context.Context, _ framework.Request, answer *framework.Answer) { change(answer) })
}

func flood() {
	fmt.Println(strings.Repeat("one long line ", 1<<16))
	for range 8 << 10 {
		fmt.Fprintln(os.Stderr, strings.Repeat("noise ", 200))
	}
}

func faultySequencers() []framework.Sequencer {
	exit := func() {
		fmt.Fprintln(os.Stderr, "the licence has expired")
		os.Exit(3)
	}
	hang := func() { time.Sleep(time.Hour) }
	reporting := func(name string, then func()) framework.Sequencer {
		return acting(name, func(_ context.Context, request framework.Request, answer *framework.Answer) {
			request.Report(answer.Sequence)
			then()
		})
	}
	checkCrash := doing("check_crash", func() {})
	checkCrash.Check = func(*framework.Problem, framework.Options) error { exit(); return nil }
	return []framework.Sequencer{
		doing("exit", exit), doing("hang", hang), doing("freeze", freeze), doing("flood", flood), checkCrash,
		doing("flood_exit", func() { flood(); exit() }),
		doing("panic", func() { panic("out of ideas") }),
		doing("stray_panic", func() { go panic("out of ideas"); hang() }),
		reporting("report_hang", hang), reporting("report_exit", exit),
		reporting("report_freeze", func() { awaitFile("reported"); freeze() }),
		{Name: "fail", Run: func(context.Context, framework.Request) (framework.Answer, error) {
			return framework.Answer{}, errors.New("no licence \xff" + strings.Repeat("!", 1e5))
		}},
		answering("short", func(a *framework.Answer) { a.Sequence.Products = a.Sequence.Products[1:] }),
		answering("wrong", func(a *framework.Answer) { a.Sequence.Products[0] = 1 << 32 }),
		answering("enormous", func(a *framework.Answer) { a.Sequence.Products = make([]int, 3_000_000) }),
		answering("empty", func(a *framework.Answer) { *a = framework.Answer{} }),
		acting("wrong_candidate", func(_ context.Context, request framework.Request, _ *framework.Answer) {
			request.Report(framework.Sequence{Products: []int{-1}})
		}),
		answering("boast", func(a *framework.Answer) { a.Optimal, a.Bounds = true, map[string]float64{"variance": 99} }),
		answering("impossible", func(a *framework.Answer) {
			*a = framework.Answer{Status: framework.StatusInfeasible, Reason: framework.ReasonProvenImpossible, Message: "trust me"}
		}),
	}
}

func awaitFile(name string) {
	for _, err := os.Stat(name); err != nil; _, err = os.Stat(name) {
		time.Sleep(5 * time.Millisecond)
	}
}

// probingSequencers tell the test what a plugin sees, as the message of a refusal.
func probingSequencers() []framework.Sequencer {
	telling := func(name string, tell func(framework.Request) any) framework.Sequencer {
		return acting(name, func(_ context.Context, request framework.Request, answer *framework.Answer) {
			*answer = framework.Decline("%v", tell(request))
		})
	}
	return []framework.Sequencer{
		doing("good", func() {}), strictGiven(), mixing(),
		doing("bystander", func() { note("waiting", os.Getpid()); awaitFile("go_on") }),
		acting("patient", func(ctx context.Context, _ framework.Request, answer *framework.Answer) {
			note("waiting", os.Getpid())
			<-ctx.Done()
			answer.Iterations = 42
		}),
		acting("fruitless", func(ctx context.Context, _ framework.Request, answer *framework.Answer) {
			<-ctx.Done()
			*answer = framework.Answer{}
		}),
		telling("environment", func(framework.Request) any {
			var names []string
			for _, variable := range os.Environ() {
				name, _, _ := strings.Cut(variable, "=")
				names = append(names, name)
			}
			return fmt.Sprint(names, " ", os.Getenv("LICENCE_KEY"))
		}),
		telling("input", func(framework.Request) any {
			text, err := io.ReadAll(os.Stdin)
			return fmt.Sprintf("%q %v", text, err)
		}),
		telling("digest", func(request framework.Request) any { return digest(request.Problem) }),
		telling("visits", func(request framework.Request) any {
			visits := framework.Cached(request.Cache, "visits", func() *int { return new(0) })
			*visits++
			return *visits
		}),
		telling("scores", func(request framework.Request) any { return fmt.Sprint(request.Evaluate(lots(request.Problem))) }),
		telling("scorer", func(request framework.Request) any {
			scorer, err := request.Scorer("variance")
			if err != nil {
				return err
			}
			return scorer.Score(lots(request.Problem))
		}),
		telling("conflicts", func(request framework.Request) any { return request.Conflicts }),
	}
}

func digest(p *framework.Problem) string {
	data, err := wire.MarshalProblem(p)
	return fmt.Sprintf("%x %v", sha256.Sum256(data), err)
}
