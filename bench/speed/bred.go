package main

// This file makes the workload bred.txt.

import (
	"context"
	"fmt"
	"io"

	adapted "github.com/tarpit/tarpit/internal/machines/reustmann"
	"github.com/tarpit/tarpit/internal/search"
	"github.com/tarpit/tarpit/reustmann"
)

const (
	bredPrograms = "bench/testdata/bred.txt"
	bredCases    = "bench/testdata/sort.jsonl"
	bredLines    = 2000
)

// writeBred runs a seeded search with single instructions, and writes an even sample of the programs that got past its screen.
func writeBred(to io.Writer) error {
	problem, err := readProblem(bredCases)
	if err != nil {
		return err
	}
	var lines [][]byte
	record := func(_ context.Context, space search.Space, genes []uint32, chosen []int) {
		if len(chosen) > 1 { // the screen has one case
			lines = appendShortForm(lines, space.Program(genes).Words)
		}
	}
	open := func(p search.Problem) (search.Space, error) {
		space, err := adapted.Machine{}.Space(p)
		return watchedSpace{space, record}, err
	}
	if _, err := lastGeneration(open, problem, true); err != nil {
		return err
	}
	if len(lines) < bredLines {
		return fmt.Errorf("only %d programs got past the screen", len(lines))
	}
	for i := range bredLines {
		if _, err := to.Write(lines[i*len(lines)/bredLines]); err != nil {
			return err
		}
	}
	return nil
}

// appendShortForm appends a program's line, unless short form cannot hold it.
func appendShortForm(lines [][]byte, words []uint32) [][]byte {
	p, err := reustmann.NewProgram(words, reustmann.Rank{})
	if err != nil {
		return lines
	}
	line, err := p.Format(reustmann.Short)
	if err != nil || len(p.Losses(reustmann.Short)) > 0 {
		return lines
	}
	return append(lines, line)
}
