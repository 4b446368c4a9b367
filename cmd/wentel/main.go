// Wentel runs a Wentel program, with the command line of the wentelx87 project's interpreter.
//
// Usage:
//
//	wentel [-d] [-i | FILE]
package main

import (
	"os"

	"github.com/tarpit/tarpit/internal/dropin/wentel"
)

func main() { os.Exit(wentel.Main(os.Args[1:], os.Stdin, os.Stdout, os.Stderr)) }
