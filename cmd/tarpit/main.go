// Tarpit runs, debugs, marks and evolves programs for three tiny machines:
// Reustmann, RodRego and Wentel. Run "tarpit help" for its commands.
package main

import (
	"os"

	"github.com/tarpit/tarpit/internal/cli"
)

func main() { os.Exit(cli.Main(os.Args[1:], os.Stdin, os.Stdout, os.Stderr)) }
