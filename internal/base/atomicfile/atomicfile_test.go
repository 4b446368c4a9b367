//go:build unix

package atomicfile

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"syscall"
	"testing"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// holds checks the content of a file, and the number of entries in its folder.
func holds(t *testing.T, path, want string, entries int) {
	t.Helper()
	got, err := os.ReadFile(path)
	must(t, err)
	list, err := os.ReadDir(filepath.Dir(path))
	must(t, err)
	if string(got) != want || len(list) != entries {
		t.Errorf("got %q among %v, want %q among %d entries", got, list, want, entries)
	}
}

func TestKeepsModeAndLinks(t *testing.T) {
	dir := t.TempDir()
	file, link := filepath.Join(dir, "file"), filepath.Join(dir, "link")
	must(t, os.Symlink("file", link))
	must(t, Write(link, []byte("one")))
	holds(t, file, "one", 2)
	must(t, os.Chmod(file, 0o606))
	must(t, Write(link, []byte("two")))
	must(t, Check(link))
	holds(t, file, "two", 2)
	if info, _ := os.Stat(file); info.Mode().Perm() != 0o606 {
		t.Errorf("the mode became %v", info.Mode())
	}
}

func TestFailureKeepsTheFile(t *testing.T) {
	file := filepath.Join(t.TempDir(), "file")
	must(t, Write(file, []byte("old")))
	err := Stream(file, func(w io.Writer) error {
		io.WriteString(w, "half")
		return syscall.ENOSPC
	})
	if !errors.Is(err, syscall.ENOSPC) {
		t.Errorf("got %v", err)
	}
	holds(t, file, "old", 1)
}

func TestUnwritablePaths(t *testing.T) {
	dir := t.TempDir()
	must(t, os.Symlink("loop", dir+"/loop"))
	for _, path := range []string{"", dir, dir + "/missing/file", dir + "/missing/", dir + "/loop"} {
		for _, err := range []error{Check(path), Write(path, nil)} {
			var named *os.PathError
			if !errors.As(err, &named) || named.Path != path {
				t.Errorf("%q: got %v", path, err)
			}
		}
	}
}

func TestDescriptorIsNotReplaced(t *testing.T) {
	log, err := os.Create(filepath.Join(t.TempDir(), "log"))
	must(t, err)
	defer log.Close()
	log.WriteString("before ")
	must(t, Write(fmt.Sprintf("/dev/fd/%d", log.Fd()), []byte("after")))
	holds(t, log.Name(), "before after", 1)
}

func TestPipeIsNotReplaced(t *testing.T) {
	pipe := filepath.Join(t.TempDir(), "pipe")
	must(t, syscall.Mkfifo(pipe, 0o600))
	written := make(chan error)
	go func() { written <- Write(pipe, []byte("through")) }()
	holds(t, pipe, "through", 1)
	must(t, <-written)
}
