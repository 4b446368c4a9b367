package eval

import (
	"bytes"
	"cmp"
	"context"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/tarpit/tarpit/internal/base/text"
	"github.com/tarpit/tarpit/reustmann"
)

// A scorer turns one line into its answer. It writes the JSON by hand, as
// encoding/json would take about as long as the program does.
type scorer struct {
	opts      Options
	evaluator evaluator
	length    int         // the most words in a program
	wordOf    [256]uint32 // the word for each byte of short form

	decoded []byte
	words   []uint32
}

func newScorer(newEvaluator func() (evaluator, error), opts Options) (*scorer, error) {
	evaluator, err := newEvaluator()
	if err != nil {
		return nil, err
	}
	s := &scorer{opts: opts, evaluator: evaluator, length: int(min(cmp.Or(opts.Rank.Length, reustmann.DefaultLength), text.MaxFile))}
	var every [256]byte
	for c := range every {
		every[c] = byte(c)
	}
	p, err := reustmann.Parse(every[:], reustmann.ParseOptions{Raw: true, Rank: reustmann.Rank{Width: opts.Rank.Width}})
	if err != nil {
		return nil, err
	}
	copy(s.wordOf[:], p.Words())
	return s, nil
}

// longestLine returns a length beyond which a line is refused unread.
func (s *scorer) longestLine() int {
	if s.opts.Lists {
		return max(longestItem*(s.length+1), readSize)
	}
	return max(2*s.length+1, readSize)
}

// answer appends the answer to a line, which may be an error message. The only error returned is that of ctx.
func (s *scorer) answer(ctx context.Context, to []byte, line []byte) ([]byte, error) {
	answered, err := s.score(ctx, to, line)
	if err != nil {
		message, _ := json.Marshal(err.Error()) // cannot fail on a string
		return fmt.Appendf(to, "{\"error\":%s}\n", message), ctx.Err()
	}
	return append(answered, "}\n"...), nil
}

// score appends the score of a line, and leaves the JSON object open.
func (s *scorer) score(ctx context.Context, to []byte, line []byte) ([]byte, error) {
	if err := s.load(line); err != nil {
		return nil, err
	}
	if !s.opts.Outputs {
		score, err := s.evaluator.Score(ctx, s.words)
		return appendScore(to, score), err
	}
	return s.evaluator.appendRuns(ctx, to, s.words)
}

// load turns a line into words.
func (s *scorer) load(line []byte) error {
	if len(line) > s.longestLine() {
		return fmt.Errorf("the line is too long: a program can have at most %d words", s.length)
	}
	if n := len(line) - 1; n >= 0 && line[n] == '\r' && !s.opts.Raw {
		line = line[:n]
	}
	if s.opts.Lists && len(line) > 0 && line[0] == '[' {
		var err error
		s.words, err = appendList(s.words[:0], line)
		return err
	}
	if s.opts.Hex {
		var err error
		if s.decoded, err = hex.AppendDecode(s.decoded[:0], line); err != nil {
			return explainHex(line, err)
		}
		line = s.decoded
	}
	s.words = slices.Grow(s.words[:0], len(line))[:len(line)]
	words := s.words
	for i, c := range line {
		words[i] = s.wordOf[c]
	}
	return nil
}

func explainHex(line []byte, err error) error {
	if bad, ok := errors.AsType[hex.InvalidByteError](err); ok {
		return fmt.Errorf("column %d: %s is not a hex digit", bytes.IndexByte(line, byte(bad))+1, text.Quote(string([]byte{byte(bad)})))
	}
	return fmt.Errorf("the line has %s, but each byte takes two", text.Count(len(line), "hex digit"))
}

// appendScore leaves the object open.
func appendScore(to []byte, score reustmann.Score) []byte {
	to = strconv.AppendInt(append(to, `{"passed":`...), int64(score.Passed), 10)
	to = strconv.AppendInt(append(to, `,"halted":`...), int64(score.Halted), 10)
	to = strconv.AppendUint(append(to, `,"steps":`...), score.Steps, 10)
	return strconv.AppendUint(append(to, `,"output_bytes":`...), score.OutputBytes, 10)
}
