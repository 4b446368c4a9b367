// Site builds the playground as a folder of static files for any web host:
//
//	go run ./internal/play/site [--course EXERCISES] FOLDER
package main

import (
	"context"
	"fmt"
	"os"

	"github.com/spf13/pflag"

	"github.com/tarpit/tarpit/internal/base/report"
	"github.com/tarpit/tarpit/internal/play"
)

func main() {
	course := pflag.String("course", "", "offer the exercises in this `FOLDER` in place of the built-in ones")
	pflag.Parse()
	if pflag.NArg() != 1 {
		fmt.Fprintln(os.Stderr, "usage: go run ./internal/play/site [--course EXERCISES] FOLDER")
		os.Exit(2)
	}
	if err := play.WriteSite(context.Background(), pflag.Arg(0), *course, os.Stderr); err != nil {
		report.Error(os.Stderr, "site", err)
		os.Exit(1)
	}
	fmt.Printf("Wrote the playground to %s. Put that folder on any web host.\n", pflag.Arg(0))
}
