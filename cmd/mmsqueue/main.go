// Command mmsqueue is a NATS JetStream server for mmsrun's workers, for those who have none.
package main

import (
	"os"

	"github.com/mmsrun/mmsrun/internal/cluster/queueserver"
)

func main() { os.Exit(queueserver.Main()) }
