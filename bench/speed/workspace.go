package main

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"
)

// A workspace is a scratch folder with the programs that are measured.
type workspace struct {
	dir       string
	rounds    int
	workloads string
}

func (w *workspace) path(name string) string { return filepath.Join(w.dir, name) }

func (w *workspace) write(name string, data []byte) (string, error) {
	return w.path(name), os.WriteFile(w.path(name), data, 0o600)
}

func (w *workspace) build() error {
	for _, args := range [][]string{
		{"go", "build", "-o", w.path("tarpit"), "./cmd/tarpit"},
		{"cc", "-O2", "-o", w.path("baseline8"), "bench/baseline.c"},
		{"cc", "-O2", "-o", w.path("baseline16"), "-DWORD=uint16_t", "bench/baseline.c"},
		{"cc", "-O2", "-o", w.path("baseline32"), "-DWORD=uint32_t", "bench/baseline.c"},
		{"cc", "-O2", "-o", w.path("rodrego"), "bench/rodrego.c"},
		{"cc", "-O2", "-o", w.path("wentel"), "bench/wentel.c"},
	} {
		if out, err := exec.Command(args[0], args[1:]...).CombinedOutput(); err != nil {
			return fmt.Errorf("%s: %w\n%s", strings.Join(args, " "), err, out)
		}
	}
	return nil
}

// A command is one of the workspace's programs, with its arguments and the file that it reads, if any.
type command struct {
	args  []string
	input string
}

// run returns how long a command takes, and what it prints.
func (w *workspace) run(c command) (time.Duration, []byte, error) {
	cmd := exec.Command(w.path(c.args[0]), c.args[1:]...)
	if c.input != "" {
		in, err := os.Open(c.input)
		if err != nil {
			return 0, nil, err
		}
		defer in.Close()
		cmd.Stdin = in
	}
	out, err := os.Create(w.path("output"))
	if err != nil {
		return 0, nil, err
	}
	defer out.Close()
	cmd.Stdout, cmd.Stderr = out, os.Stderr

	start := time.Now()
	err = cmd.Run()
	took := time.Since(start)
	const stepLimit = 3
	if exit, ok := errors.AsType[*exec.ExitError](err); err != nil && (!ok || exit.ExitCode() != stepLimit) {
		return 0, nil, fmt.Errorf("%s: %w", strings.Join(c.args, " "), err)
	}
	printed, err := os.ReadFile(out.Name())
	return took, printed, err
}

// medianTimes runs the commands in turns, so that all meet the same load, and returns
// the median time of each. What each prints must agree with what the first does.
func (w *workspace) medianTimes(rounds int, agree func(a, b []byte) bool, commands ...command) ([]time.Duration, error) {
	times := make([][]time.Duration, len(commands))
	var want []byte
	for range rounds {
		for i, c := range commands {
			took, printed, err := w.run(c)
			if err != nil {
				return nil, err
			}
			if i == 0 {
				want = printed
			} else if !agree(want, printed) {
				return nil, fmt.Errorf("the results differ:\n%s\n%s", strings.Join(commands[0].args, " "), strings.Join(c.args, " "))
			}
			times[i] = append(times[i], took)
		}
	}
	medians := make([]time.Duration, len(commands))
	for i, all := range times {
		medians[i] = median(all)
	}
	return medians, nil
}

func median(times []time.Duration) time.Duration {
	slices.Sort(times)
	return times[len(times)/2]
}

// repeated returns a file with the lines of another, repeated or cut to the given number.
func (w *workspace) repeated(path string, lines int) (string, error) {
	src, err := os.ReadFile(path)
	if err != nil {
		return "", err
	}
	if !bytes.HasSuffix(src, []byte("\n")) {
		return "", fmt.Errorf("%s does not end with a line end", path)
	}
	var out []byte
	for lines > 0 {
		for line := range bytes.Lines(src) {
			if lines > 0 {
				out = append(out, line...)
				lines--
			}
		}
	}
	return w.write(filepath.Base(path), out)
}

func header(cells ...string) {
	row(cells...)
	fmt.Println("|" + strings.Repeat("---|", len(cells)))
}

func row(cells ...string) { fmt.Println("| " + strings.Join(cells, " | ") + " |") }

func ratio(slow, fast time.Duration) string {
	if r := float64(slow) / float64(fast); r < 10 {
		return fmt.Sprintf("%.1f×", r)
	}
	return fmt.Sprintf("%.0f×", float64(slow)/float64(fast))
}

func millis(d time.Duration) string { return fmt.Sprintf("%.1f ms", d.Seconds()*1000) }
