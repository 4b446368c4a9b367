package handin

import (
	"archive/zip"
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"path"
	"slices"
	"strings"
	"time"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
)

// The limits. Past one of the first three, a source is refused. Past the others, one student has a Problem.
const (
	maxDownload      = 1 << 30 // bytes of a zip that holds a class
	maxDownloadFiles = 100_000 // files in it, or rows in a sheet
	maxClassBytes    = 2 << 30 // that the files of all students unpack to

	maxFile         = 32 << 20 // bytes of one file
	maxStudentBytes = 64 << 20 // that one student's archives and documents unpack to
	maxStudentFiles = 1000
	maxNesting      = 3       // of a student's archives within archives
	maxText         = 1 << 20 // bytes of a program, or of the text that it stands in
)

// classBytes counts what the files of a whole class have unpacked to.
type classBytes int64

func (total *classBytes) add(size int64) error {
	*total += classBytes(size)
	if *total > maxClassBytes {
		return fmt.Errorf("the archives unpack to more than the limit of %d GiB for a class", maxClassBytes>>30)
	}
	return nil
}

// A File is one file, or a folder if its path ends in "/".
type File struct {
	Path     string // with "/" between folders
	Size     int64
	Modified time.Time
	Read     func() ([]byte, error)

	packed bool // reading it unpacks it
}

// A Source is a zip, a sheet, a pasted list or one student's file. If it has Files, it is a folder.
type Source struct {
	File
	Files []File // all that is in and below the folder, with paths from there
}

// InMemory returns a source with a name, which may be "", and its content.
func InMemory(name string, data []byte) Source {
	return Source{File: File{Path: name, Size: int64(len(data)), Read: func() ([]byte, error) { return data, nil }}}
}

func (f File) isFolder() bool { return strings.HasSuffix(f.Path, "/") }

// extension returns the end of a file's name in small letters, with its dot.
func extension(name string) string { return strings.ToLower(path.Ext(name)) }

// readAtMost reads a file unless it is too large.
func (f File) readAtMost(limit int64) ([]byte, error) {
	if f.Size > limit {
		return nil, fmt.Errorf("the file is larger than the limit of %d MiB", limit>>20)
	}
	return f.Read()
}

func isZip(data []byte) bool {
	return bytes.HasPrefix(data, []byte("PK\x03\x04")) || bytes.HasPrefix(data, []byte("PK\x05\x06"))
}

// unzip lists the files of an archive. Each is unpacked only when it is read, and never beyond its Size.
func unzip(data []byte, mostFiles int) ([]File, error) {
	damaged := errors.New("the archive is damaged or cut short")
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) { // no path is ever opened
		return nil, damaged
	}
	if len(archive.File) > mostFiles {
		return nil, fmt.Errorf("the archive holds more than the limit of %d files", mostFiles)
	}
	var files []File
	for _, entry := range archive.File {
		read := func() ([]byte, error) {
			const encrypted = 1
			if entry.Flags&encrypted != 0 {
				return nil, errors.New("the archive is locked with a password")
			}
			content, err := entry.Open()
			if err != nil {
				return nil, errors.New("the archive is damaged, or packed in an unusual way")
			}
			defer content.Close()
			data, err := io.ReadAll(content) // the reader fails if there is more than the entry declares
			if err != nil {
				return nil, damaged
			}
			return data, nil
		}
		size := int64(min(entry.UncompressedSize64, 1<<62))
		files = append(files, File{Path: entryPath(entry), Size: size, Modified: entry.Modified, Read: read, packed: true})
	}
	return files, nil
}

// entryPath returns the name of an entry as UTF-8, with "/" between folders and no "..".
func entryPath(entry *zip.File) string {
	name := entry.Name
	if !utf8.ValidString(name) {
		name = unicodeName(entry.Extra)
	}
	if name == "" {
		name, _ = charmap.CodePage437.NewDecoder().String(entry.Name)
	}
	name = strings.ReplaceAll(name, `\`, "/")
	cleaned := strings.TrimPrefix(path.Clean("/"+name), "/")
	if strings.HasSuffix(name, "/") {
		cleaned += "/"
	}
	return cleaned
}

// unicodeName returns the name in Info-ZIP's Unicode Path field, or "".
func unicodeName(extra []byte) string {
	const unicodePath, header, versionAndChecksum = 0x7075, 4, 5
	for len(extra) >= header {
		end := min(header+int(binary.LittleEndian.Uint16(extra[2:])), len(extra))
		if binary.LittleEndian.Uint16(extra) == unicodePath && end > header+versionAndChecksum {
			return string(extra[header+versionAndChecksum : end])
		}
		extra = extra[end:]
	}
	return ""
}

// withoutHidden leaves out what systems and editors put beside people's files. A folder that holds nothing else stays.
func withoutHidden(files []File) []File {
	var shown []File
	for _, f := range files {
		parts := strings.Split(f.Path, "/")
		if i := slices.IndexFunc(parts, isHidden); i >= 0 {
			f = File{Path: strings.Join(parts[:i], "/") + "/"}
		}
		if f.Path != "/" && f.Path != "" {
			shown = append(shown, f)
		}
	}
	return shown
}

func isHidden(name string) bool {
	if strings.Contains(name, moodleMark) && !strings.HasPrefix(name, "._") {
		return false // a student with one name may have "." for the other
	}
	return strings.HasPrefix(name, ".") || strings.HasPrefix(name, "~$") ||
		slices.Contains([]string{"__MACOSX", "Thumbs.db", "desktop.ini"}, name)
}
