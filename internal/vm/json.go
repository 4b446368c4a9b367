package vm

import (
	"bufio"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/tarpit/tarpit/internal/base/cases"
	"github.com/tarpit/tarpit/machine"
)

// maxHeld is the most output that a JSONLine holds back.
const maxHeld = 8 << 20

// maxKept is the most output whose values a JSONLine lists.
const maxKept = 64 << 20

// A JSONLine writes the line that `run --json` and the debugger's `state` print.
// Write the program's output to it, and then call Finish.
//
// Output need not fit in memory: when there is much of it, its field becomes
// the first, and streams. The output of a program with types must be packed words.
type JSONLine struct {
	out       *bufio.Writer
	held      []byte
	streaming bool

	words   bool // the output is "output_words", and not "output_hex"
	anyWord bool // one has been written

	keepValues bool
	kept       []byte // all output so far, if keepValues is set
}

// NewJSONLine returns a JSONLine that writes to w about a run of p.
func NewJSONLine(w io.Writer, p Program) *JSONLine {
	_, typed := EncodingOf(p)
	return &JSONLine{out: bufio.NewWriter(w), words: typed}
}

// KeepValues adds the field "values" for a program with types. Call it before Write.
func (j *JSONLine) KeepValues() { j.keepValues = j.words }

func (j *JSONLine) Write(p []byte) (int, error) {
	if j.keepValues {
		if len(j.kept)+len(p) > maxKept {
			return 0, fmt.Errorf("the values of more than %d MiB of words cannot be listed; stop the program with --max-steps", maxKept>>20)
		}
		j.kept = append(j.kept, p...)
	}
	if !j.streaming {
		if len(j.held)+len(p) <= maxHeld {
			j.held = append(j.held, p...)
			return len(p), nil
		}
		j.out.WriteByte('{')
		j.beginOutput()
	}
	return j.writeOutput(p)
}

func (j *JSONLine) writeOutput(p []byte) (int, error) {
	if !j.words {
		return hex.NewEncoder(j.out).Write(p)
	}
	for _, word := range cases.Unpack(p) { // a process writes whole words
		digits := j.out.AvailableBuffer()
		if j.anyWord {
			digits = append(digits, ',')
		}
		j.anyWord = true
		if _, err := j.out.Write(strconv.AppendUint(digits, uint64(word), 10)); err != nil {
			return 0, err
		}
	}
	return len(p), nil
}

// field returns what stands before and after the output.
func (j *JSONLine) field() (opening, closing string) {
	if j.words {
		return `"output_words":[`, `],`
	}
	return `"output_hex":"`, `",`
}

func (j *JSONLine) beginOutput() {
	opening, _ := j.field()
	j.out.WriteString(opening)
	j.writeOutput(j.held)
	j.held = nil
	j.streaming = true
}

// Finish writes the rest of the line.
func (j *JSONLine) Finish(p Program, process Process, result machine.Result) error {
	_, closing := j.field()
	start := "{"
	if j.streaming {
		start = closing
	}
	fmt.Fprintf(j.out, `%s"status":%q,"steps":%v,`, start, result.Status, result.Steps)
	if !j.streaming && p.Machine().Info().HasOutput {
		j.beginOutput()
		j.out.WriteString(closing)
	}
	if j.keepValues {
		encoding, _ := EncodingOf(p)
		fmt.Fprintf(j.out, `"values":[%s],`, strings.Join(encoding.WrittenValues(cases.Unpack(j.kept)), ","))
	}
	j.out.WriteString(`"state":`)
	process.WriteState(j.out)
	if result.Reason != "" {
		j.out.WriteString(`,"reason":`)
		writeValue(j.out, result.Reason)
	}
	if len(result.Places) > 0 {
		var names []string
		for _, place := range result.Places {
			names = append(names, p.PlaceName(place))
		}
		j.out.WriteString(`,"places":`)
		writeValue(j.out, names)
	}
	j.out.WriteString("}\n")
	return j.out.Flush() // reports the first error of any write above
}

// writeValue writes a value made of strings and numbers, which cannot fail to marshal.
func writeValue(w *bufio.Writer, value any) {
	data, _ := json.Marshal(value)
	w.Write(data)
}
