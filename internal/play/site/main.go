// Site builds the playground as a folder of static files for any web host:
//
//	go run ./internal/play/site FOLDER
package main

import (
	"context"
	"fmt"
	"os"
	"strings"

	"github.com/tarpit/tarpit/internal/play"
)

func main() {
	if len(os.Args) != 2 || strings.HasPrefix(os.Args[1], "-") {
		fmt.Fprintln(os.Stderr, "usage: go run ./internal/play/site FOLDER")
		os.Exit(2)
	}
	if err := play.WriteSite(context.Background(), os.Args[1]); err != nil {
		fmt.Fprintln(os.Stderr, "site:", err)
		os.Exit(1)
	}
	fmt.Printf("Wrote the playground to %s. Put that folder on any web host.\n", os.Args[1])
}
