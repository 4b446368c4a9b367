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
// that is a work as JSON, compressed by zlib, in base64url with no padding. The
// checksum of zlib is what tells a damaged link from another program.
const linkVersion = 1

func writeLink(w work) (string, error) {
	if _, _, err := w.check(); err != nil {
		return "", err
	}
	var packed bytes.Buffer
	z := zlib.NewWriter(&packed)
	encoder := json.NewEncoder(z)
	encoder.SetEscapeHTML(false)
	if err := errors.Join(encoder.Encode(w), z.Close()); err != nil {
		return "", err
	}
	link := "v" + strconv.Itoa(linkVersion) + "." + base64.RawURLEncoding.EncodeToString(packed.Bytes())
	if len(link) > maxLink {
		return "", refusal(tooLarge, "this program is too long for a link; save it and send the file")
	}
	return link, nil
}

func readLink(link string) (work, error) {
	oversized := refusal(tooLarge, "this link holds more than the playground takes, so it was not opened")
	damaged := refusal(invalid, "this link is damaged or cut short, so it was not opened; ask for it again, and copy all of it")
	if len(link) > maxLink {
		return work{}, oversized
	}
	head, payload, _ := strings.Cut(link, ".")
	switch version, _ := strconv.Atoi(strings.TrimPrefix(head, "v")); {
	case version > linkVersion && head[0] == 'v':
		return work{}, refusal(invalid, "this link was made by a newer playground (format %d), so this one cannot open it", version)
	case version != linkVersion:
		return work{}, damaged
	}
	// A link that is copied out of a sentence brings its punctuation along.
	payload = strings.TrimRight(payload, ".,;:!?)]")
	z, err := zlib.NewReader(base64.NewDecoder(base64.RawURLEncoding, strings.NewReader(payload)))
	if err != nil {
		return work{}, damaged
	}
	data, err := io.ReadAll(io.LimitReader(z, MaxRequest+1))
	if len(data) > MaxRequest {
		return work{}, oversized
	}
	var w work
	if err != nil || json.Unmarshal(data, &w) != nil {
		return work{}, damaged
	}
	m, opts, err := w.check()
	if err != nil {
		return work{}, refusal(invalid, "this link was not opened: %v", err)
	}
	// A script may have made the link, and the page knows one spelling of each name.
	if w.Machine = m.Info().Name; w.Registers != nil {
		w.Registers = registersOf(opts.Registers)
	}
	return w, nil
}
