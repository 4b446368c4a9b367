//go:build linux

package atomicfile

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"syscall"
	"testing"
)

const owner, member, group = 60001, 60002, 60003

// sharedFile makes a file of owner's that the group may write, in a folder that anyone may.
func sharedFile(t *testing.T, folderMode fs.FileMode) string {
	dir, err := os.MkdirTemp("", "shared") // other users cannot enter t.TempDir
	must(t, err)
	t.Cleanup(func() { os.RemoveAll(dir) })
	must(t, os.Chmod(dir, folderMode))
	file := filepath.Join(dir, "marks.csv")
	must(t, os.WriteFile(file, []byte("old"), 0o660))
	must(t, os.Chmod(file, 0o660))
	if err := os.Chown(file, owner, group); err != nil {
		t.Skip("only root can act as other users:", err)
	}
	return file
}

// become makes the process a user of the group, until the test ends.
func become(t *testing.T, user int) {
	groups, err := syscall.Getgroups()
	must(t, err)
	must(t, syscall.Setgroups([]int{group}))
	must(t, syscall.Seteuid(user))
	t.Cleanup(func() {
		must(t, syscall.Seteuid(0))
		must(t, syscall.Setgroups(groups))
	})
}

func TestKeepsOwnerAndGroup(t *testing.T) {
	for name, c := range map[string]struct {
		user   int
		folder fs.FileMode
	}{
		"root":                      {0, 0o777},
		"owner":                     {owner, 0o777},
		"member":                    {member, 0o777},
		"member in a sticky folder": {member, 0o777 | fs.ModeSticky},
	} {
		t.Run(name, func(t *testing.T) {
			file := sharedFile(t, c.folder)
			become(t, c.user)
			must(t, Check(file))
			for _, content := range []string{"longer than before", "", "short"} {
				must(t, Write(file, []byte(content)))
				holds(t, file, content, 1)
			}
			err := Stream(file, func(w io.Writer) error {
				io.WriteString(w, "half")
				return syscall.ENOSPC
			})
			if !errors.Is(err, syscall.ENOSPC) {
				t.Errorf("got %v", err)
			}
			holds(t, file, "short", 1)

			var info syscall.Stat_t
			must(t, syscall.Stat(file, &info))
			if info.Uid != owner || info.Gid != group || info.Mode&0o777 != 0o660 {
				t.Errorf("the file is %d:%d, with mode %o", info.Uid, info.Gid, info.Mode)
			}
		})
	}
}
