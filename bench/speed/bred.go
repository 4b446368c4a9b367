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
	open := func(p search.Problem) (search.Space, error) {
		space, err := adapted.Machine{}.Space(p)
		return recordedSpace{space, &lines}, err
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

// A recordedSpace grades as its Space does, and keeps the short form of what it grades on several cases.
type recordedSpace struct {
	search.Space
	lines *[][]byte
}

func (s recordedSpace) Grader(chosen []int, view search.View) search.Grader {
	grade := s.Space.Grader(chosen, view)
	if len(chosen) == 1 {
		return grade
	}
	return func(ctx context.Context, programs [][]uint32, errors []uint32) search.Work {
		for _, genes := range programs {
			s.record(s.Program(genes).Words)
		}
		return grade(ctx, programs, errors)
	}
}

// record keeps a program, unless short form cannot hold it.
func (s recordedSpace) record(words []uint32) {
	p, err := reustmann.NewProgram(words, reustmann.Rank{})
	if err != nil {
		return
	}
	line, err := p.Format(reustmann.Short)
	if err == nil && len(p.Losses(reustmann.Short)) == 0 {
		*s.lines = append(*s.lines, line)
	}
}
