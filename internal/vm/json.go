package vm

import (
	"bufio"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"io"

	"github.com/tarpit/tarpit/machine"
)

// maxHeld is the most output that a JSONLine holds back.
const maxHeld = 8 << 20

// A JSONLine writes the line that `run --json` and the debugger's `state` print.
// Write the program's output to it, and then call Finish.
//
// Output need not fit in memory: when there is much of it, "output_hex" becomes
// the first field, and streams.
type JSONLine struct {
	out       *bufio.Writer
	held      []byte
	streaming bool
}

// NewJSONLine returns a JSONLine that writes to w.
func NewJSONLine(w io.Writer) *JSONLine { return &JSONLine{out: bufio.NewWriter(w)} }

func (j *JSONLine) Write(p []byte) (int, error) {
	if !j.streaming {
		if len(j.held)+len(p) <= maxHeld {
			j.held = append(j.held, p...)
			return len(p), nil
		}
		j.out.WriteByte('{')
		j.beginOutput()
	}
	return hex.NewEncoder(j.out).Write(p)
}

func (j *JSONLine) beginOutput() {
	j.out.WriteString(`"output_hex":"`)
	hex.NewEncoder(j.out).Write(j.held)
	j.held = nil
	j.streaming = true
}

// Finish writes the rest of the line.
func (j *JSONLine) Finish(p Program, process Process, result machine.Result) error {
	start := "{"
	if j.streaming {
		start = `",`
	}
	fmt.Fprintf(j.out, `%s"status":%q,"steps":%v,`, start, result.Status, result.Steps)
	if !j.streaming && p.Machine().Info().HasOutput {
		j.beginOutput()
		j.out.WriteString(`",`)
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
