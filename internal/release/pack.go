package main

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"errors"
	"io/fs"
	"time"
)

// A file is one entry of an archive.
type file struct {
	name string
	mode fs.FileMode
	data []byte
}

// pack returns the name and content of an archive that holds the files in one folder.
func pack(folder string, files []file, zipped bool) (string, []byte, error) {
	var out bytes.Buffer
	date := time.Date(2000, 1, 1, 0, 0, 0, 0, time.UTC) // fixed, so that builds can be compared
	if zipped {
		archive := zip.NewWriter(&out)
		for _, f := range files {
			header := &zip.FileHeader{Name: folder + "/" + f.name, Method: zip.Deflate, Modified: date}
			header.SetMode(f.mode)
			w, err := archive.CreateHeader(header)
			if err == nil {
				_, err = w.Write(f.data)
			}
			if err != nil {
				return "", nil, err
			}
		}
		err := archive.Close()
		return folder + ".zip", out.Bytes(), err
	}

	compressed := gzip.NewWriter(&out)
	archive := tar.NewWriter(compressed)
	for _, f := range files {
		err := archive.WriteHeader(&tar.Header{Name: folder + "/" + f.name, Mode: int64(f.mode), Size: int64(len(f.data)), ModTime: date})
		if err == nil {
			_, err = archive.Write(f.data)
		}
		if err != nil {
			return "", nil, err
		}
	}
	err := errors.Join(archive.Close(), compressed.Close())
	return folder + ".tar.gz", out.Bytes(), err
}
