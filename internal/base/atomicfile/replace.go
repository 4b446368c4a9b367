package atomicfile

import (
	"bytes"
	"crypto/rand"
	"io"
	"io/fs"
	"os"
	"path/filepath"
)

// createTemp makes the file that will take the target's place. A target that
// may not be written is refused, although its folder would allow the swap.
func (t target) createTemp() (*os.File, error) {
	mode := fs.FileMode(0o666)
	if t.info != nil {
		old, err := os.OpenFile(t.path, os.O_WRONLY, 0)
		if err != nil {
			return nil, err
		}
		old.Close()
		mode = t.info.Mode().Perm()
	}
	name := filepath.Join(filepath.Dir(t.path), ".tarpit-"+rand.Text()[:12]+".tmp")
	return os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
}

func (t target) replace(fill func(io.Writer) error) error {
	temp, err := t.createTemp()
	if err != nil {
		return err
	}
	defer os.Remove(temp.Name())
	defer temp.Close()
	if t.info != nil {
		// This undoes the umask. A file system without modes refuses, which does no harm.
		_ = temp.Chmod(t.info.Mode().Perm())
		if err := copyOwner(temp, t.info); err != nil {
			return t.overwrite(fill)
		}
	}
	if err := fill(temp); err != nil {
		return err
	}
	if err := temp.Sync(); err != nil {
		return err
	}
	if err := temp.Close(); err != nil {
		return err
	}
	return os.Rename(temp.Name(), t.path)
}

// overwrite puts the new content into the old file. It has all of the content
// before it starts, and first writes the part that makes the file longer, so
// that a full disk is met while the old content is still whole.
func (t target) overwrite(fill func(io.Writer) error) error {
	var content bytes.Buffer
	if err := fill(&content); err != nil {
		return err
	}
	file, err := os.OpenFile(t.path, os.O_WRONLY, 0)
	if err != nil {
		return err
	}
	defer file.Close()
	oldSize, err := file.Seek(0, io.SeekEnd)
	if err != nil {
		return err
	}
	data := content.Bytes()
	overlap := min(oldSize, int64(len(data)))
	if _, err := file.Write(data[overlap:]); err != nil {
		_ = file.Truncate(oldSize) // the first error says more
		return err
	}
	if _, err := file.WriteAt(data[:overlap], 0); err != nil {
		return err
	}
	if err := file.Truncate(int64(len(data))); err != nil {
		return err
	}
	return file.Sync()
}
