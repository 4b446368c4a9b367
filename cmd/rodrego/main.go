// Rodrego runs a RodRego program and shows every step, with the flags and the
// output of go-rodrego. Run "rodrego -help" for an example.
package main

import (
	"os"

	"github.com/tarpit/tarpit/internal/dropin/rodrego"
)

func main() { os.Exit(rodrego.Main(os.Args[1:], os.Stdin, os.Stdout, os.Stderr)) }
