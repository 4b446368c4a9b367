// Package docs_test holds the manual to the product.
package docs_test

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

func pages(t *testing.T) map[string]string {
	texts := map[string]string{}
	for _, pattern := range []string{"../README.md", "*.md", "../examples/*/README.md"} {
		paths, _ := filepath.Glob(pattern)
		for _, path := range paths {
			text, err := os.ReadFile(path)
			if err != nil {
				t.Fatal(err)
			}
			texts[path] = string(text)
		}
	}
	return texts
}

// blocks returns the content of a page's fenced blocks of one kind.
func blocks(page, kind string) (all []string) {
	for _, match := range regexp.MustCompile("(?ms)^```"+kind+"\n(.*?)^```$").FindAllStringSubmatch(page, -1) {
		all = append(all, match[1])
	}
	return all
}

// A use is a command of a console block, with what it prints.
type use struct{ command, output string }

func uses(block string) (all []use) {
	for line := range strings.Lines(block) {
		command, starts := strings.CutPrefix(line, "$ ")
		switch last := len(all) - 1; {
		case starts:
			all = append(all, use{command: command})
		case last >= 0 && all[last].output == "" && strings.HasSuffix(all[last].command, "\\\n"):
			all[last].command += line
		case last >= 0:
			all[last].output += line
		}
	}
	return all
}

// matches compares output with the manual's, in which "..." stands for any lines and "…" for any text in a line.
func matches(got, want string) bool {
	var pattern strings.Builder
	for line := range strings.Lines(want) {
		if line == "...\n" {
			pattern.WriteString(`(?:.*\n)*`)
		} else {
			pattern.WriteString(strings.ReplaceAll(regexp.QuoteMeta(strings.TrimRight(line, " \n")), "…", ".*") + ` *\n`)
		}
	}
	if got != "" && !strings.HasSuffix(got, "\n") {
		got += "\n"
	}
	return regexp.MustCompile(`\A` + pattern.String() + `\z`).MatchString(got)
}

// TestCommands installs the commands, and uses them as the manual does, in a
// folder that has nothing but the examples that tarpit itself puts there.
func TestCommands(t *testing.T) {
	if _, err := exec.LookPath("bash"); err != nil {
		t.Skip("the manual's commands need bash")
	}
	bin := t.TempDir()
	if out, err := exec.Command("go", "build", "-o", bin+"/", "../cmd/...").CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	for path, page := range pages(t) {
		t.Run(path, func(t *testing.T) {
			t.Parallel()
			dir := t.TempDir()
			shell := func(command string) (string, error) {
				cmd := exec.CommandContext(t.Context(), "bash", "-c", command)
				cmd.Dir, cmd.Env = dir, append(os.Environ(), fmt.Sprintf("PATH=%s%c%s", bin, os.PathListSeparator, os.Getenv("PATH")))
				out, err := cmd.CombinedOutput()
				return string(out), err
			}
			if out, err := shell("tarpit examples --copy examples"); err != nil {
				t.Fatalf("%v\n%s", err, out)
			}
			for _, block := range blocks(page, "console") {
				for _, u := range uses(block) {
					if got, _ := shell(u.command); !matches(got, u.output) {
						t.Errorf("$ %sprints\n%s\nbut the manual has\n%s", u.command, got, u.output)
					}
				}
			}
			// The commands of sh blocks start servers or take minutes, so only their flags are checked.
			for _, block := range blocks(page, "sh") {
				for _, command := range regexp.MustCompile(`(?m)\btarpit [a-z][^#|<>&;\n]*`).FindAllString(strings.ReplaceAll(block, "\\\n", ""), -1) {
					if out, err := shell(command + " --help"); err != nil {
						t.Errorf("%s: %s", command, out)
					}
				}
			}
		})
	}
}

func TestLinks(t *testing.T) {
	for path, page := range pages(t) {
		for _, link := range regexp.MustCompile(`\]\(([\w./-]*)(?:#([\w-]+))?\)`).FindAllStringSubmatch(page, -1) {
			target := path
			if link[1] != "" {
				target = filepath.Join(filepath.Dir(path), link[1])
			}
			if _, err := os.Stat(target); err != nil {
				t.Errorf("%s: %v", path, err)
			} else if text, _ := os.ReadFile(target); link[2] != "" &&
				!regexp.MustCompile(`(?mi)^#+ \W*`+strings.ReplaceAll(link[2], "-", `\W+`)+`\W*$`).Match(text) {
				t.Errorf("%s: %s has no heading for #%s", path, target, link[2])
			}
		}
	}
}
