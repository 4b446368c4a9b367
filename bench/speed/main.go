// Speed measures Tarpit's engines against plain loops in C, as whole processes,
// after checking that both print the same; Evaluator.Screen against scoring one program at
// a time; and the search on each engine. It needs a C compiler. Run it from the root of the repository:
//
//	go run ./bench/speed [-rounds N] [-workloads DIR] [-problems FILES] [eval] [ranks] [screen] [search] [single] [folding]
//
// It prints the tables of docs/performance.md. With -breed it prints the workload bred.txt in their place.
package main

import (
	"flag"
	"fmt"
	"os"
	"slices"
	"strings"
)

// A section is one table.
type section struct {
	name  string
	print func(*workspace) error
}

func main() {
	rounds := flag.Int("rounds", 5, "run each command `N` times, and take its median time")
	workloads := flag.String("workloads", "bench/testdata", "the `DIR` that holds soup.txt, evolved.txt and cases.jsonl")
	problems := flag.String("problems", "bench/testdata/sort.jsonl", "the cases `FILES` to search on, with commas between")
	breed := flag.Bool("breed", false, "measure nothing, and print a new "+bredPrograms)
	flag.Parse()
	var err error
	if *breed {
		err = writeBred(os.Stdout)
	} else {
		err = measure(flag.Args(), max(*rounds, 1), *workloads, strings.Split(*problems, ","))
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, "speed:", err)
		os.Exit(1)
	}
}

func measure(names []string, rounds int, workloads string, problems []string) error {
	sections := []section{
		{"eval", evalTable}, {"ranks", ranksTable}, {"screen", screenTable},
		{"search", func(*workspace) error { return searchTable(problems) }},
		{"single", singleTable}, {"folding", foldingTable},
	}
	for _, name := range names {
		if !slices.ContainsFunc(sections, func(s section) bool { return s.name == name }) {
			return fmt.Errorf("there is no table %q", name)
		}
	}
	dir, err := os.MkdirTemp("", "tarpit-speed")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)
	w := &workspace{dir: dir, rounds: rounds, workloads: workloads}
	if err := w.build(); err != nil {
		return err
	}
	for _, s := range sections {
		if len(names) == 0 || slices.Contains(names, s.name) {
			if err := s.print(w); err != nil {
				return fmt.Errorf("%s: %w", s.name, err)
			}
			fmt.Println()
		}
	}
	return nil
}
