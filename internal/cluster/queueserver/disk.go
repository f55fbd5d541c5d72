package queueserver

import (
	"context"
	"crypto/rand"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"log"
	"os"
	"path/filepath"
	"time"

	"github.com/nats-io/nats-server/v2/server"
	"github.com/nats-io/nats.go"
)

const (
	// probePause is longer than a submitter's beat, so that each hears of even a brief fault.
	probePause = 2 * time.Second
	// probeSize is the room that is worth a restart: one of the server's blocks.
	probeSize = 8 << 20
)

// awaitDisk tells the submitters what is wrong until the disk takes writes again, and reports whether it does.
func awaitDisk(ctx context.Context, queue *server.Server, options *server.Options, cause string, lines *log.Logger) bool {
	trouble := fmt.Sprintf("mmsqueue cannot write to its disk (%s); it carries on by itself once %s has %d MiB of room",
		cause, options.StoreDir, probeSize>>20)
	lines.Print(trouble)
	link, err := nats.Connect("", nats.InProcessServer(queue), nats.UserInfo(options.Username, options.Password), nats.Token(options.Authorization))
	if err == nil {
		defer link.Close()
		// This answers the announcements of every namespace, as a presence of package cluster.
		answer, _ := json.Marshal(map[string]string{"trouble": trouble}) // text always can be
		_, err = link.Subscribe("*.runs", func(announcement *nats.Msg) { _ = announcement.Respond(answer) })
	}
	if err != nil {
		lines.Printf("error: cannot tell the submitters so: %v", err)
	}
	for {
		select {
		case <-ctx.Done():
			return false
		case <-time.After(probePause):
		}
		if probe(options.StoreDir) == nil {
			lines.Print("the disk takes writes again; restarting")
			return true
		}
	}
}

func probe(folder string) error {
	file, err := os.Create(filepath.Join(folder, "mmsqueue.probe"))
	if err != nil {
		return err
	}
	_, err = io.CopyN(file, rand.Reader, probeSize) // zeros would take no room where files are compressed
	return errors.Join(err, file.Sync(), file.Close(), os.Remove(file.Name()))
}
