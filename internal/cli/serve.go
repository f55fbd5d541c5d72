package cli

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"os"
	"time"

	"github.com/pkg/browser"
	"github.com/spf13/cobra"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/base/safetext"
	"github.com/mmsrun/mmsrun/internal/board/api"
	"github.com/mmsrun/mmsrun/internal/board/bank"
	"github.com/mmsrun/mmsrun/internal/board/session"
	"github.com/mmsrun/mmsrun/internal/report/terminal"
	"github.com/mmsrun/mmsrun/internal/scenario/load"
)

const serveHelp = `Open the planning board: see the day, move and pin orders, improve a stretch, and
publish the plan. The board opens with the plan as you left it. The first time, it
opens the plan that --plan names, or runs the scenario to get one.

The first line of standard output is the address, with its token. Every plan goes
to a history in a folder beside the scenario: monday.board for monday.hcl. So do
published plans, unless the scenario names a folder for them.
Ctrl-C ends the server, and loses nothing.`

type serveFlags struct {
	loadFlags
	plan, listen string
	noBrowser    bool
}

func newServeCommand(registry *framework.Registry) *cobra.Command {
	f := serveFlags{loadFlags: loadFlags{registry: registry}}
	command := &cobra.Command{
		Use:     "serve SCENARIO",
		Short:   "Open the planning board in a browser",
		Long:    serveHelp,
		Example: "  mmsrun serve monday.hcl\n  mmsrun serve monday.hcl --plan published.xlsx",
		Args: func(command *cobra.Command, args []string) error {
			if len(args) != 1 {
				return errors.New("name one scenario to plan")
			}
			if info, err := os.Stat(args[0]); err == nil && info.IsDir() {
				return fmt.Errorf("%s is a folder: name one scenario's file", args[0])
			}
			if command.Flags().Changed("plan") && f.plan == "" {
				return errors.New("--plan needs a file")
			}
			return nil
		},
		RunE: f.serve,
	}
	flags := command.Flags()
	flags.SortFlags = false
	flags.StringVar(&f.plan, "plan", "", "open the plan in this `file`")
	flags.StringVar(&f.listen, "listen", "127.0.0.1:0", "listen on this loopback `address`; port 0 is any")
	flags.BoolVar(&f.noBrowser, "no-browser", false, "only print the address")
	f.addTo(command)
	f.addHorizonTo(command)
	return command
}

func (f *serveFlags) serve(command *cobra.Command, paths []string) error {
	ctx, console := command.Context(), terminal.NewConsole(command.ErrOrStderr())
	listener, err := api.Listen(f.listen)
	if err != nil {
		return err
	}
	defer func() { _ = listener.Close() }() // the server may have closed it
	s, err := f.open(command, console, paths[0])
	if err != nil {
		return err
	}
	defer s.Close()
	token := rand.Text()
	address := fmt.Sprintf("http://%s/?token=%s", listener.Addr(), token)
	fmt.Fprintln(command.OutOrStdout(), address)
	for _, note := range s.State().Notes {
		f.warn(console, safetext.Line(note))
	}
	f.warn(console, "The board is open at that address. Ctrl-C ends it, and your edits are kept.")
	if !f.noBrowser {
		browser.Stdout, browser.Stderr = io.Discard, io.Discard
		go func() {
			if browser.OpenURL(address) != nil {
				f.warn(console, "No browser could be started: open the address yourself.")
			}
		}()
	}
	server := &http.Server{
		Handler: api.Handler(s, token), ReadHeaderTimeout: 10 * time.Second,
		BaseContext: func(net.Listener) context.Context { return ctx },
	}
	defer context.AfterFunc(ctx, func() { _ = server.Close() })() // closing the session waits for an edit that is under way
	if err := server.Serve(listener); !errors.Is(err, http.ErrServerClosed) {
		return &exitError{exitFailed, err}
	}
	return nil
}

func (f *serveFlags) open(command *cobra.Command, console *terminal.Console, path string) (s *session.Session, err error) {
	ctx := command.Context()
	if f.noPlugins {
		f.options.Plugins = load.RefusePlugins
	}
	config := session.Config{Registry: f.registry, Scenario: path, Options: f.options, Progress: console.SetProgress}
	if f.plan != "" {
		if config.Plan, err = readPlan(command, f.plan); err != nil {
			return nil, err
		}
	}
	hide := f.show(console, "Reading")
	reading, err := untilInterrupted(ctx, func() (*bank.Bank, error) { return config.Read(ctx) }, (*bank.Bank).Close)
	if hide(); err != nil {
		return nil, err
	}
	if reading.Warnings != "" {
		f.warn(console, reading.Warnings+"\n")
	}
	defer f.show(console, "Planning")()
	return session.Open(ctx, config, reading)
}
