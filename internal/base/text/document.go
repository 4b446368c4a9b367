package text

import (
	"bytes"

	"github.com/tarpit/tarpit/machine"
)

// RefuseDocument returns an error, of type machine.Diagnostics, if src is what
// a word processor or a spreadsheet saves when it is not asked for plain text.
func RefuseDocument(src []byte) error {
	const office = "save it as plain text, or a spreadsheet as CSV"
	for _, kind := range []struct{ signature, name, advice string }{
		{"PK\x03\x04", "an office document or a ZIP archive", office},
		{"\xd0\xcf\x11\xe0", "an office document", office},
		{"%PDF-", "a PDF document", "copy its text into a plain text file"},
		{`{\rtf1`, "a rich text (RTF) document", "save it as plain text (in TextEdit: Format, Make Plain Text)"},
	} {
		if bytes.HasPrefix(src, []byte(kind.signature)) {
			return Errorf(machine.Position{Line: 1, Column: 1}, "this is %s; %s", kind.name, kind.advice)
		}
	}
	return nil
}
