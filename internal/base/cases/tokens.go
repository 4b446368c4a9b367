package cases

import (
	"encoding/json"
	"io"
	"strings"
)

// A tokenizer gives the tokens of JSON text, as a json.Decoder with UseNumber does.
type tokenizer interface {
	Token() (json.Token, error)
	InputOffset() int64
}

// newTokenizer returns a json.Decoder for text with a syntax error, which it can explain, and otherwise a faster tokenizer.
func newTokenizer(src string, valid bool) tokenizer {
	if valid {
		return &validTokens{src: src}
	}
	decoder := json.NewDecoder(strings.NewReader(src))
	decoder.UseNumber()
	return decoder
}

// isValidJSON reports whether src is a row of JSON values.
func isValidJSON(src string) bool {
	decoder := json.NewDecoder(strings.NewReader(src))
	var value json.RawMessage
	for {
		if err := decoder.Decode(&value); err != nil {
			return err == io.EOF
		}
	}
}

// validTokens is a tokenizer for text that has passed isValidJSON, and so needs no checks.
type validTokens struct {
	src    string
	offset int
}

func (v *validTokens) InputOffset() int64 { return int64(v.offset) }

func (v *validTokens) Token() (json.Token, error) {
	for v.offset < len(v.src) && strings.IndexByte(blanks+",:", v.src[v.offset]) >= 0 {
		v.offset++
	}
	rest := v.src[v.offset:]
	if rest == "" {
		return nil, io.EOF
	}
	token, length := firstToken(rest)
	v.offset += length
	return token, nil
}

func firstToken(s string) (token json.Token, length int) {
	switch s[0] {
	case '{', '}', '[', ']':
		return json.Delim(s[0]), 1
	case 't':
		return true, len("true")
	case 'f':
		return false, len("false")
	case 'n':
		return nil, len("null")
	case '"':
		length = quotedLength(s)
		return decodeString(s[:length]), length
	}
	for length < len(s) && strings.IndexByte("0123456789-+.eE", s[length]) >= 0 {
		length++
	}
	return json.Number(s[:length]), length
}

func decodeString(written string) string {
	if !strings.Contains(written, `\`) {
		return written[1 : len(written)-1]
	}
	var s string
	json.Unmarshal([]byte(written), &s) // it is valid
	return s
}
