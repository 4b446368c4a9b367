package engine

import (
	"bytes"
	"compress/zlib"
	"encoding/base64"
	"encoding/json"
	"errors"
	"io"
	"strconv"
	"strings"
)

// A link's fragment is "v", the format's version, ".", and a payload. In version 1
// that is a project as JSON, compressed by zlib, in base64url with no padding. The
// checksum of zlib is what tells a damaged link from another program.
const linkVersion = 1

func writeLink(proj project) (string, error) {
	if _, _, err := proj.check(); err != nil {
		return "", err
	}
	var packed bytes.Buffer
	z := zlib.NewWriter(&packed)
	encoder := json.NewEncoder(z)
	encoder.SetEscapeHTML(false)
	if err := errors.Join(encoder.Encode(proj), z.Close()); err != nil {
		return "", err
	}
	link := "v" + strconv.Itoa(linkVersion) + "." + base64.RawURLEncoding.EncodeToString(packed.Bytes())
	if len(link) > maxLink {
		return "", errorf(tooLarge, "this program is too long for a link; save it and send the file")
	}
	return link, nil
}

func readLink(link string) (project, error) {
	oversized := errorf(tooLarge, "this link holds more than the playground takes, so it was not opened")
	damaged := errorf(invalid, "this link is damaged or cut short, so it was not opened; ask for it again, and copy all of it")
	if len(link) > maxLink {
		return project{}, oversized
	}
	head, payload, _ := strings.Cut(link, ".")
	version, _ := strconv.Atoi(strings.TrimPrefix(head, "v"))
	switch {
	case version > linkVersion && head[0] == 'v':
		return project{}, errorf(invalid, "this link was made by a newer playground (format %d), so this one cannot open it", version)
	case version != linkVersion:
		return project{}, damaged
	}
	// A link that is copied out of a sentence brings its punctuation along.
	payload = strings.TrimRight(payload, ".,;:!?)]")
	z, err := zlib.NewReader(base64.NewDecoder(base64.RawURLEncoding, strings.NewReader(payload)))
	if err != nil {
		return project{}, damaged
	}
	data, err := io.ReadAll(io.LimitReader(z, MaxRequest+1))
	if len(data) > MaxRequest {
		return project{}, oversized
	}
	var proj project
	if err != nil || json.Unmarshal(data, &proj) != nil {
		return project{}, damaged
	}
	m, opts, err := proj.check()
	if err != nil {
		return project{}, errorf(invalid, "this link was not opened: %v", err)
	}
	// A link made by a script may capitalise the machine's name, or say "R01" for register 1. The page needs one spelling.
	proj.Machine = m.Info().Name
	if proj.Registers != nil {
		proj.Registers = registersOf(opts.Registers)
	}
	return proj, nil
}
