package record

import (
	"bytes"
	"encoding/json"

	"github.com/tarpit/tarpit/internal/search"
)

type frontLine struct {
	Size    int    `json:"size"`
	Passed  int    `json:"passed"`
	Total   int    `json:"total"`
	Error   uint64 `json:"error"`
	Seed    uint64 `json:"seed"`
	Program string `json:"program"`
}

// Front writes a front as JSON Lines.
func Front(front []search.FrontPoint) []byte {
	var out bytes.Buffer
	encoder := json.NewEncoder(&out)
	encoder.SetEscapeHTML(false)
	for _, p := range front {
		_ = encoder.Encode(frontLine{p.Program.Length, p.Passed, p.Total, p.Error, p.Seed, p.Program.Source}) // numbers and a string always encode
	}
	return out.Bytes()
}
