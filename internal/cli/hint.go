package cli

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/tarpit/tarpit/internal/base/text"
)

// The hints here are for people who are new to a command line. Each is the end
// of a message, starting with its semicolon, or "" if there is nothing to add.

// commandHint guesses at a first word that is no command.
func (a *app) commandHint(root *cobra.Command, word string) string {
	var names []string
	for _, cmd := range root.Commands() {
		names = append(names, cmd.Name())
	}
	if near := text.Suggest(word, names); near != "" {
		return "; did you mean " + near + "?"
	}
	if isFile(word) || a.machines.ByExtension(word) != nil {
		return "; to run a program, type: tarpit run " + shellQuoted(word)
	}
	return ""
}

// flagHint guesses at an option that is misspelt, or has one hyphen where it needs two.
func flagHint(cmd *cobra.Command, err error) string {
	unknown, ok := errors.AsType[*pflag.NotExistError](err)
	if !ok {
		return ""
	}
	word := unknown.GetSpecifiedShortnames()
	if word == "" {
		word = unknown.GetSpecifiedName()
	}
	word, _, _ = strings.Cut(word, "=")
	if len(word) < 2 {
		return ""
	}
	var names []string
	cmd.Flags().VisitAll(func(f *pflag.Flag) { names = append(names, f.Name) })
	near := text.Suggest(word, names)
	for _, name := range names {
		if near == "" && len(word) > 2 && strings.Contains(name, word) {
			near = name
		}
	}
	if near == "" {
		return ""
	}
	return "; did you mean --" + near + "?"
}

// surplusHint guesses at what was meant by the arguments from the one at index on, which are too many.
func (a *app) surplusHint(cmd *cobra.Command, args []string, index int) string {
	first := args[index]
	joined := strings.Join(args, " ")
	takesValues := cmd.Flags().Lookup("set") != nil
	switch {
	case strings.IndexAny(first, "‐‑–—−") == 0:
		return "; an option starts with two plain hyphens, --, which a word processor may have turned into a dash"
	case isFile(joined):
		return "; a name with spaces goes in quotes: " + shellQuoted(joined)
	case takesValues && isFile(first) && a.machines.ByExtension(first) == nil:
		return "; for a file of starting values, write --values " + shellQuoted(first)
	case takesValues && (strings.Contains(first, "=") || text.IsDigits(first)):
		return "; each starting value has its own --set, with no spaces round the =, as in --set 1=3 --set 2=4"
	}
	return ""
}

// withNearFile adds to an error about a missing file the name of one that is
// there: in other letter case, with an extension that a file manager hides, or a typing mistake away.
func (a *app) withNearFile(err error, path string) error {
	if !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	folder, wanted := filepath.Split(path)
	entries, _ := os.ReadDir(filepath.Clean(folder))
	var names []string
	var near string
	for _, entry := range entries {
		if name := entry.Name(); name != wanted && !entry.IsDir() {
			names = append(names, name)
			if strings.HasPrefix(strings.ToLower(name), strings.ToLower(wanted)+".") && (near == "" || a.machines.ByExtension(name) != nil) {
				near = name
			}
		}
	}
	if near == "" {
		near = text.Suggest(wanted, names)
	}
	if near == "" {
		return err
	}
	return fmt.Errorf("%w; did you mean %s?", err, shellQuoted(folder+near))
}

func isFile(path string) bool {
	info, err := os.Stat(path)
	return err == nil && !info.IsDir()
}

// shellQuoted returns a file's name as it goes on a command line.
func shellQuoted(path string) string {
	path = text.Printable(path)
	if strings.Contains(path, " ") {
		return `"` + path + `"`
	}
	return path
}
