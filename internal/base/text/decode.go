// Package text turns the bytes that people save into lines and fields with
// positions, and makes any text safe to show. Every parser reads through it.
package text

import (
	"bytes"
	"encoding/binary"
	"unicode/utf16"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"

	"github.com/tarpit/tarpit/machine"
)

// Unmark drops a byte-order mark, and turns the UTF-16 or UTF-32 that it
// announces into UTF-8. Bytes with no mark are returned as they are. Damaged
// text is an error of type machine.Diagnostics.
func Unmark(src []byte) ([]byte, error) {
	switch {
	case bytes.HasPrefix(src, []byte("\xef\xbb\xbf")):
		return src[3:], nil
	case bytes.HasPrefix(src, []byte("\xff\xfe\x00\x00")):
		return decodeWide(src[4:], 4, binary.LittleEndian)
	case bytes.HasPrefix(src, []byte("\x00\x00\xfe\xff")):
		return decodeWide(src[4:], 4, binary.BigEndian)
	case bytes.HasPrefix(src, []byte("\xff\xfe")):
		return decodeWide(src[2:], 2, binary.LittleEndian)
	case bytes.HasPrefix(src, []byte("\xfe\xff")):
		return decodeWide(src[2:], 2, binary.BigEndian)
	}
	return src, nil
}

// decodeWide decodes units of two or four bytes. Unlike the decoders of x/text,
// it refuses damage where they would put a replacement character, which could
// change a program silently.
func decodeWide(src []byte, unit int, order binary.ByteOrder) ([]byte, error) {
	out := make([]byte, 0, len(src)/unit)
	for len(src) > 0 {
		r, size := rune(-1), unit
		switch {
		case len(src) < unit:
		case unit == 4:
			r = rune(order.Uint32(src))
		default:
			r = rune(order.Uint16(src))
			if utf16.IsSurrogate(r) && len(src) >= 4 {
				if pair := utf16.DecodeRune(r, rune(order.Uint16(src[2:]))); pair != utf8.RuneError {
					r, size = pair, 4
				}
			}
		}
		if !utf8.ValidRune(r) {
			return nil, Errorf(PositionAt(out, len(out)),
				"the file is UTF-%d text, but is damaged or cut short here; save it again as UTF-8", unit*8)
		}
		out = utf8.AppendRune(out, r)
		src = src[size:]
	}
	return out, nil
}

// Decode returns src as valid UTF-8. Beyond what Unmark does, it knows UTF-16
// that has no mark, and reads each byte that is not UTF-8 as Windows-1252. It
// refuses a source of more than MaxFile bytes, and the documents that RefuseDocument refuses.
func Decode(src []byte) (string, error) {
	if len(src) > MaxFile {
		return "", Errorf(machine.Position{}, "%v", ErrTooLarge)
	}
	if err := RefuseDocument(src); err != nil {
		return "", err
	}
	src, err := Unmark(src)
	if order := unmarkedUTF16(src); err == nil && order != nil {
		src, err = decodeWide(src, 2, order)
	}
	if err != nil {
		return "", err
	}
	return Repair(src), nil
}

// unmarkedUTF16 returns the byte order of text in which most units hold one
// zero byte, always on the same side, or nil for any other text.
func unmarkedUTF16(src []byte) binary.ByteOrder {
	if len(src) < 4 || len(src)%2 != 0 {
		return nil
	}
	head := src[:min(len(src), 256)]
	var zeros [2]int
	for i, b := range head {
		if b == 0 {
			zeros[i%2]++
		}
	}
	switch most := len(head) / 4; {
	case zeros[0] == 0 && zeros[1] > most:
		return binary.LittleEndian
	case zeros[1] == 0 && zeros[0] > most:
		return binary.BigEndian
	}
	return nil
}

// Repair returns src as valid UTF-8, reading each byte that is not as Windows-1252.
func Repair(src []byte) string {
	if utf8.Valid(src) {
		return string(src)
	}
	out := make([]byte, 0, len(src)+len(src)/8)
	for len(src) > 0 {
		r, size := utf8.DecodeRune(src)
		if r == utf8.RuneError && size == 1 {
			r = charmap.Windows1252.DecodeByte(src[0])
			if r == utf8.RuneError {
				r = rune(src[0]) // five bytes have no meaning there, and must stay distinct
			}
		}
		out = utf8.AppendRune(out, r)
		src = src[size:]
	}
	return string(out)
}
