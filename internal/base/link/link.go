// Package link reads and writes the playground's share links. It knows no
// machine, so whoever reads a link must check what it holds.
package link

import (
	"bytes"
	"compress/zlib"
	"encoding/base64"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"
)

// A link's fragment is "v", the format's version, ".", and a payload: a Project as JSON,
// compressed by zlib, in base64url with no padding. The checksum of zlib is what tells a
// damaged link from another program. Version 2 adds the fields Task and Author.
const newestVersion = 2

// MaxLength is the most characters in a link's fragment.
const MaxLength = 100_000

// maxContent is the most bytes of JSON that a link may unpack to.
const maxContent = 1 << 20

// Why a link cannot be written or read.
const (
	ErrTooLong   = constError("this program is too long for a link; save it and send the file")
	ErrOversized = constError("this link holds more than the playground takes, so it was not opened")
	ErrDamaged   = constError("this link is damaged or cut short, so it was not opened; ask for it again, and copy all of it")
)

type constError string

func (e constError) Error() string { return string(e) }

// Write returns the fragment of a link to a project: what follows the "#". It
// has the oldest version that holds the project, so that older playgrounds open it too.
func Write(proj Project) (string, error) {
	version := 1
	if proj.Task != nil || proj.Author != "" {
		version = 2
	}
	var packed bytes.Buffer
	z := zlib.NewWriter(&packed)
	encoder := json.NewEncoder(z)
	encoder.SetEscapeHTML(false)
	if err := errors.Join(encoder.Encode(proj), z.Close()); err != nil {
		return "", err
	}
	fragment := "v" + strconv.Itoa(version) + "." + base64.RawURLEncoding.EncodeToString(packed.Bytes())
	if len(fragment) > MaxLength {
		return "", ErrTooLong
	}
	return fragment, nil
}

// Read returns the project in a link's fragment.
func Read(fragment string) (Project, error) {
	if len(fragment) > MaxLength {
		return Project{}, ErrOversized
	}
	head, payload, _ := strings.Cut(fragment, ".")
	version, _ := strconv.Atoi(strings.TrimPrefix(head, "v"))
	switch {
	case version > newestVersion && head[0] == 'v':
		return Project{}, fmt.Errorf("this link was made by a newer playground (format %d), so this one cannot open it", version)
	case version < 1 || version > newestVersion:
		return Project{}, ErrDamaged
	}
	// A link that is copied out of a sentence brings its punctuation along.
	payload = strings.TrimRight(payload, ".,;:!?)]")
	z, err := zlib.NewReader(base64.NewDecoder(base64.RawURLEncoding, strings.NewReader(payload)))
	if err != nil {
		return Project{}, ErrDamaged
	}
	data, err := io.ReadAll(io.LimitReader(z, maxContent+1))
	if len(data) > maxContent {
		return Project{}, ErrOversized
	}
	var proj Project
	if err != nil || json.Unmarshal(data, &proj) != nil {
		return Project{}, ErrDamaged
	}
	return proj, nil
}
