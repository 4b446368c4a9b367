package cases

import (
	"encoding/binary"
	"fmt"
	"strconv"

	"github.com/tarpit/tarpit/internal/base/text"
)

// MaxWidth is the most bits in a word.
const MaxWidth = 32

const maxOffset = 1<<MaxWidth - 1

// An Encoding is all that decides which words of a machine stand for a value.
type Encoding struct {
	Types  Types
	Width  int   // W, the bits in a word
	Offset int64 // added to each int, and to each item of ints
}

// ParseOffset reads an offset.
func ParseOffset(written string) (int64, error) {
	offset, err := strconv.ParseInt(written, 10, 64)
	if err != nil || offset < -maxOffset || offset > maxOffset {
		return 0, fmt.Errorf("an offset is a whole number from %d to %d, not %s", int64(-maxOffset), int64(maxOffset), text.Quote(written))
	}
	return offset, nil
}

// Shift returns a copy of the words with the offset added.
func (e Encoding) Shift(w Words) Words {
	return Words{shift[int64](e.Types.inputWalker(), w.Input, e.Offset), shift[int64](e.Types.outputWalker(), w.Output, e.Offset)}
}

// Cut returns the words that a machine reads and should write: with the offset,
// and modulo 2^W. Check says whether that loses anything.
func (e Encoding) Cut(w Words) (input, output []uint32) {
	return e.cut(e.Types.inputWalker(), w.Input), e.cut(e.Types.outputWalker(), w.Output)
}

func (e Encoding) cut(w walker, words []int64) []uint32 {
	cut := shift[uint32](w, words, e.Offset)
	for i := range cut {
		cut[i] &= 1<<e.Width - 1
	}
	return cut
}

func shift[T int64 | uint32](w walker, words []int64, offset int64) []T {
	shifted := make([]T, len(words))
	for i, word := range words {
		if p, _ := w.take(word); p == numberPart {
			word += offset
		}
		shifted[i] = T(word)
	}
	return shifted
}

// number returns the int that a word stands for. A word can be read as signed
// or as unsigned, and the reading that gives the number nearer to 0 is taken.
func (e Encoding) number(word uint32) int64 {
	half := int64(1) << (e.Width - 1)
	n := int64(word)
	if n >= half && n-e.Offset >= half {
		n -= 2 * half
	}
	return n - e.Offset
}

// Check returns a machine.Diagnostics for the first value that fits a word neither signed nor unsigned.
func (e Encoding) Check(all []Case) error {
	for _, c := range all {
		if name, problem := e.firstMisfit(e.Types.inputWalker(), c.Words.Input); problem != "" {
			return text.Errorf(c.At, "%s", inColumn(name, c.Row, problem))
		}
		if name, problem := e.firstMisfit(e.Types.outputWalker(), c.Words.Output); problem != "" {
			return text.Errorf(c.At, "%s", inColumn(name, c.Row, problem))
		}
	}
	return nil
}

// firstMisfit returns the column of the first word that does not fit, and the reason.
func (e Encoding) firstMisfit(w walker, words []int64) (column, problem string) {
	least, most := int64(-1)<<(e.Width-1), int64(1)<<e.Width-1
	for _, word := range words {
		index := w.column
		p, _ := w.take(word)
		offset := int64(0)
		if p == numberPart {
			offset = e.Offset
		}
		if word+offset >= least && word+offset <= most {
			continue
		}
		what := strconv.FormatInt(word, 10)
		switch {
		case p == countPart:
			what = "the count " + what
		case p == letterPart:
			what = "the byte " + what
		case offset != 0:
			what += fmt.Sprintf(" with the offset %d", offset)
		}
		return columnName(w.role, index), what + " " + tooWide(e.Width)
	}
	return "", ""
}

func tooWide(width int) string {
	return fmt.Sprintf("does not fit in a word of %d bits, which holds %d to %d", width, int64(-1)<<(width-1), int64(1)<<width-1)
}

// PackedSize is the bytes of one word in a stream of packed words. The lowest byte comes first.
const PackedSize = 4

// Pack returns words as a stream of bytes.
func Pack(words []uint32) []byte {
	packed := make([]byte, 0, PackedSize*len(words))
	for _, word := range words {
		packed = binary.LittleEndian.AppendUint32(packed, word)
	}
	return packed
}

// Unpack returns the whole words in a stream of bytes.
func Unpack(packed []byte) []uint32 {
	words := make([]uint32, len(packed)/PackedSize)
	for i := range words {
		words[i] = binary.LittleEndian.Uint32(packed[PackedSize*i:])
	}
	return words
}
