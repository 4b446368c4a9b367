package reustmann

import (
	"strings"

	"github.com/tarpit/tarpit/reustmann/internal/isa"
)

// An Op is an instruction. Its value is the word that stands for it in memory.
type Op uint8

// The instructions. Below, b is the word at SP and a the word at SP+1.
const (
	Nop    Op = iota // do nothing
	Reset            // clear PC, SP and NZ
	Halt             // stop
	In               // push the next byte of input, or 0 after its end
	Out              // pop b and write its low 8 bits
	Pop              // pop b
	Dup              // push b
	PushPC           // push this instruction's address
	PopPC            // pop b and go there
	PopSP            // set SP to b
	SPTgt            // set SP to the address of the next Target
	PushNZ           // push NZ as 1 or 0
	Swap             // exchange a and b
	Push0            // push 0
	Add              // push a + b
	Sub              // push a − b
	Inc              // add 1 to b
	Dec              // take 1 from b
	Mul              // push a × b
	Div              // replace a by the quotient and b by the remainder
	Xor              // push a xor b
	And              // push a and b
	Or               // push a or b
	Shl              // shift b left by one bit
	Shr              // shift b right by one bit
	Not              // invert b
	BZ               // skip a word if NZ is false
	BNZ              // skip a word if NZ is true
	BEQ              // skip a word if a = b
	BGT              // skip a word if a > b
	BLT              // skip a word if a < b
	BGE              // skip a word if a ≥ b
	Loop             // a marker for EndL
	EndL             // go on after the previous Loop
	Bran             // go on after the next Target
	Brap             // go on after the previous Target
	Target           // a marker for SPTgt, Bran and Brap
	Skip1            // skip one word; and so on up to Skip9
	Skip2
	Skip3
	Skip4
	Skip5
	Skip6
	Skip7
	Skip8
	Skip9
)

// NumOps is the number of instructions. A word of NumOps or more runs as Nop.
const NumOps = isa.Count

const shortNames = ";RHIOpDCcYGPS0+-.,*/^&|()~Zz=>{}L]BbT123456789"

// longNames is never written to.
var longNames = [NumOps]string{
	"NOP", "RESET", "HALT", "IN", "OUT", "POP", "DUP", "PUSHPC", "POPPC", "POPSP", "SPTGT", "PUSHNZ",
	"SWAP", "PUSH0", "ADD", "SUB", "INC", "DEC", "MUL", "DIV", "XOR", "AND", "OR", "SHL", "SHR", "NOT",
	"BZ", "BNZ", "BEQ", "BGT", "BLT", "BGE", "LOOP", "ENDL", "BRAN", "BRAP", "TARGET",
	"SKIP1", "SKIP2", "SKIP3", "SKIP4", "SKIP5", "SKIP6", "SKIP7", "SKIP8", "SKIP9",
}

// Decode returns the instruction that a word runs as.
func Decode(word uint32) Op {
	if word >= NumOps {
		return Nop
	}
	return Op(word)
}

// String returns the long mnemonic, such as "PUSH0".
func (op Op) String() string { return longNames[Decode(uint32(op))] }

// Short returns the short mnemonic, such as '0'.
func (op Op) Short() byte { return shortNames[Decode(uint32(op))] }

// LookupShort returns the instruction that has the short mnemonic c, if there is one.
func LookupShort(c byte) (Op, bool) {
	if i := strings.IndexByte(shortNames, c); i >= 0 {
		return Op(i), true
	}
	return Nop, false
}

// LookupLong returns the instruction that has a long mnemonic, in any letter case, if there is one.
func LookupLong(name string) (Op, bool) {
	for i, long := range &longNames {
		if len(name) == len(long) && strings.EqualFold(name, long) {
			return Op(i), true
		}
	}
	return Nop, false
}
