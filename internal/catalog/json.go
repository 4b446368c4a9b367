package catalog

import (
	"bufio"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"io"

	"github.com/tarpit/tarpit/internal/cases"
	"github.com/tarpit/tarpit/machine"
)

// WriteJSON writes the line that `run --json` and the debugger's `state` print.
// The program's output, which need not fit in memory, comes from output.
func WriteJSON(w io.Writer, p Program, process Process, result machine.Result, output func(io.Writer) error) error {
	rest := struct {
		State  any      `json:"state"`
		Reason string   `json:"reason,omitempty"`
		Places []string `json:"places,omitempty"`
	}{State: process.State(), Reason: result.Reason}
	for _, place := range result.Places {
		rest.Places = append(rest.Places, p.PlaceName(place))
	}
	tail, err := json.Marshal(rest)
	if err != nil {
		return err
	}

	out := bufio.NewWriter(w)
	fmt.Fprintf(out, `{"status":%q,"steps":%v,`, result.Status, result.Steps)
	if p.Machine().Info().Cases == cases.Bytes {
		out.WriteString(`"output_hex":"`)
		err = output(hex.NewEncoder(out))
		out.WriteString(`",`)
	}
	if err == nil {
		out.Write(tail[1:])
	}
	out.WriteByte('\n')
	if failed := out.Flush(); err == nil {
		err = failed
	}
	return err
}
