package cases

import (
	"slices"
	"strconv"
	"strings"

	"github.com/tarpit/tarpit/internal/base/text"
)

// A role is what a column of a table, or a key of a JSON object, stands for.
type role int

const (
	unknown role = iota
	input
	output
	name   // the case's name
	remark // anything else that is there for people only
)

// A field is the meaning of a column's header or of a key.
type field struct {
	role   role
	kind   Kind   // of an input or output: Bytes for the first of each, and Values for further ones
	number uint64 // of the register, or else the index of the input or output
}

// normalize drops what people vary freely in a header: letter case, spaces and joining marks.
func normalize(header string) string {
	return strings.Map(func(r rune) rune {
		if text.IsSpace(r) || strings.ContainsRune("_-:.", r) {
			return -1
		}
		return r
	}, strings.ToLower(text.Clip(header, 100)))
}

func fieldOf(header string) field {
	word := normalize(header)
	switch word {
	case "input", "input1":
		return field{role: input, kind: Bytes}
	case "output", "output1":
		return field{role: output, kind: Bytes}
	case "name", "title", "label", "case", "test":
		return field{role: name}
	case "note", "notes", "comment", "comments", "remark", "remarks", "description", "id", "no", "nr", "#":
		return field{role: remark}
	}
	for side, stem := range [...]string{input: "input", output: "output"} {
		digits, ok := strings.CutPrefix(word, stem)
		if n, err := strconv.ParseUint(digits, 10, 64); ok && stem != "" && err == nil && n > 1 && n <= maxColumns {
			return field{role(side), Values, n - 1}
		}
	}
	role, rest := input, strings.TrimPrefix(word, "in")
	if rest == word {
		role, rest = output, strings.TrimPrefix(word, "out")
	}
	if register, ok := parseRegister(rest); ok && rest != word {
		return field{role, Registers, register}
	}
	return field{}
}

// misspelt returns the header that an unknown one was probably meant to be, or "".
// Such a column is an error, since to skip it would change what the cases ask for.
func misspelt(header string) string {
	word := normalize(header)
	stem := strings.TrimRight(word, "0123456789")
	number := word[len(stem):]
	meant := text.Suggest(stem, []string{"input", "output", "in", "out"})
	switch {
	case meant == "" && number != "" && slices.Contains([]string{"", "r", "reg", "register"}, stem):
		return "in" + number + " or out" + number
	case meant == "", number == "" && meant == "in" && stem != "in": // too many words are one letter from "in"
		return ""
	case number == "":
		return strings.TrimSuffix(meant, "put") + "put"
	case number == "0" && strings.HasSuffix(meant, "put"):
		return meant + "1, as columns count from 1, or the register " + strings.TrimSuffix(meant, "put") + number
	case number == "1" && strings.HasSuffix(meant, "put"):
		return meant + " or " + strings.TrimSuffix(meant, "put") + number
	case strings.HasSuffix(meant, "put") && meant != stem:
		return meant + number + " or " + strings.TrimSuffix(meant, "put") + number
	default:
		return strings.TrimSuffix(meant, "put") + number
	}
}

// numbered returns the field of the input or output with an index.
func numbered(side role, index uint64) field {
	if index == 0 {
		return field{role: side, kind: Bytes}
	}
	return field{side, Values, index}
}
