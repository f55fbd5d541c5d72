// Command mmsrun decides the order in which a mixed-model assembly line builds its products.
package main

import (
	"github.com/mmsrun/mmsrun/builtin"
	"github.com/mmsrun/mmsrun/cmd/command"
)

func main() { command.Main(builtin.NewRegistry()) }
