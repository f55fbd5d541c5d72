// Command openapi writes the description of the board's routes, from which the page's types are made.
package main

import (
	"log"
	"os"

	"github.com/mmsrun/mmsrun/internal/board/api"
	"github.com/mmsrun/mmsrun/internal/report/jsonfile"
)

func main() {
	if err := jsonfile.Write(os.Stdout, api.Description()); err != nil {
		log.Fatal(err)
	}
}
