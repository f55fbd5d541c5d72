// Package queueserver is the mmsqueue command. Only it links the NATS server.
package queueserver

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/mmsrun/mmsrun/internal/base/buildinfo"
	"github.com/mmsrun/mmsrun/internal/cluster/queuelogin"
)

const defaultAddress = "127.0.0.1:4222"

const description = `mmsqueue is a NATS JetStream server for "mmsrun --cluster" and "mmsrun worker".

It listens on loopback by default. Any other address needs both TLS and
authentication: client certificates, or a login in the environment
(` + queuelogin.Help + `).`

// failure is an error that is not the command line's fault.
type failure struct{ error }

// Main runs the command. Its exit code is 0 after a signal, 1 if the server
// failed, and 2 if the command line is wrong.
func Main() int {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	err := newCommand().ExecuteContext(ctx)
	if err == nil {
		return 0
	}
	fmt.Fprintln(os.Stderr, "Error:", err)
	if errors.As(err, new(failure)) {
		return 1
	}
	return 2
}

func newCommand() *cobra.Command {
	var asked settings
	command := &cobra.Command{
		Use:     "mmsqueue --data FOLDER",
		Long:    description,
		Version: buildinfo.Version(),
		Args:    cobra.NoArgs, SilenceUsage: true, SilenceErrors: true,
		RunE: func(command *cobra.Command, _ []string) (err error) {
			if asked.login, err = queuelogin.Read(os.Getenv); err != nil {
				return err
			}
			options, err := asked.options()
			if err != nil {
				return err
			}
			if err := serve(command.Context(), options, command.ErrOrStderr()); err != nil {
				return failure{err}
			}
			return nil
		},
	}
	flags := command.Flags()
	flags.StringVar(&asked.listen, "listen", defaultAddress, "listen on this `HOST:PORT`; port 0 takes a free one")
	flags.StringVar(&asked.data, "data", "", "keep the queue in this `FOLDER`")
	flags.StringVar(&asked.certificate, "tls-cert", "", "serve TLS with the certificate in this PEM `FILE`")
	flags.StringVar(&asked.key, "tls-key", "", "the PEM `FILE` with that certificate's key")
	flags.StringVar(&asked.clients, "client-ca", "", "admit only clients certified by an authority in this PEM `FILE`")
	return command
}
