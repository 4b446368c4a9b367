// Tarpit runs, debugs, marks and evolves programs for three tiny machines:
// Reustmann, RodRego and Wentel. Run "tarpit help" for its commands.
package main

import (
	"os"

	"github.com/tarpit/tarpit/internal/cli"
	"github.com/tarpit/tarpit/internal/machines"
)

func main() { os.Exit(cli.Main(machines.All(), os.Args[1:], os.Stdin, os.Stdout, os.Stderr)) }
