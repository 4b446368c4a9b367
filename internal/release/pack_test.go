package main

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"io"
	"io/fs"
	"testing"
)

func TestArchivesOpen(t *testing.T) {
	files := []file{{"tarpit", 0o755, []byte("code")}}
	check := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}

	name, data, err := pack("top", files, true)
	check(err)
	zipped, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	check(err)
	if got, err := fs.ReadFile(zipped, "top/tarpit"); name != "top.zip" || string(got) != "code" {
		t.Errorf("%s holds %q, %v", name, got, err)
	}

	name, data, err = pack("top", files, false)
	check(err)
	plain, err := gzip.NewReader(bytes.NewReader(data))
	check(err)
	archive := tar.NewReader(plain)
	header, err := archive.Next()
	check(err)
	if got, err := io.ReadAll(archive); name != "top.tar.gz" || header.Name != "top/tarpit" || header.Mode != 0o755 || string(got) != "code" {
		t.Errorf("%s holds %+v with %q, %v", name, header, got, err)
	}
}
