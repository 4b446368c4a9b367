package eval

import "bytes"

// doubts warns of lines that are scored as they stand, but may not be what their writer meant.
type doubts struct {
	warn      func(line int, message string) // or nil, to look for none
	lines     int                            // seen so far
	saidCR    bool                           // once is enough, since a search may write millions on purpose
	endsBlank bool                           // whether the last line seen is blank
}

// inspect looks at the next lines of the input, each with its LF.
func (d *doubts) inspect(lines []byte) {
	if d.warn == nil {
		return
	}
	if !d.saidCR && bytes.IndexByte(lines, '\r') >= 0 {
		d.findLoneCR(lines)
	}
	d.lines += bytes.Count(lines, []byte{'\n'})
	lastLine := lines[bytes.LastIndexByte(lines[:len(lines)-1], '\n')+1:]
	d.endsBlank = len(bytes.TrimSpace(lastLine)) == 0
}

func (d *doubts) findLoneCR(lines []byte) {
	number := d.lines
	for line := range bytes.Lines(lines) {
		number++
		if bytes.IndexByte(bytes.TrimRight(line, "\r\n"), '\r') >= 0 {
			d.saidCR = true
			d.warn(number, "a CR alone does not end a line, so this line is one program; if the file has CR line ends, save it with LF")
			return
		}
	}
}

// finish is called at the end of the input, where an editor often leaves a blank line.
func (d *doubts) finish() {
	if d.endsBlank {
		d.warn(d.lines, "the input ends in a blank line, which is scored as a program like any other")
	}
}
