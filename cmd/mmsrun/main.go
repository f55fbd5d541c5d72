// Command mmsrun decides the order in which a mixed-model assembly line builds its products.
package main

import (
	"os"

	"github.com/mmsrun/mmsrun/internal/cli"
)

func main() { os.Exit(cli.Main()) }
