package interpret

import (
	"slices"

	"github.com/tarpit/tarpit/internal/machines/reustmann/gene"
)

// A row has a word for each lane.
type row [Lanes]int32

// A block is up to Lanes cases, laid out for a kernel: a header, then the rows that it points to.
type block []row

// The header of a block. After its first two rows come rowsPerInput for each
// input column, then rowsPerOutput for each output column.
const (
	fuelRow = iota
	usedRow // −1 in the lanes that hold a case
	firstColumnRow
)

// A start is the index of a word in the block, so a sequence's next item is Lanes further on.
const (
	startRow      = iota // of the column's words. A Number has its value here instead
	lengthRow            // how many they are
	partsStartRow        // of what EachText goes through: for each part, a start and then a length
	partsRow             // how many parts there are
	sumRow               // then a row each for Least and Greatest

	rowsPerInput  = sumRow + 3
	rowsPerOutput = 2
)

func newBlock(layout *gene.Layout, cases []Case) block {
	firstOutputRow := firstColumnRow + rowsPerInput*len(layout.Inputs)
	b := make(block, firstOutputRow+rowsPerOutput*len(layout.Outputs))
	for lane, c := range cases {
		b[fuelRow][lane] = c.Fuel
		b[usedRow][lane] = -1
	}
	for column, kind := range layout.Inputs {
		header := firstColumnRow + rowsPerInput*column
		if kind == gene.Number {
			for lane, c := range cases {
				b[header+startRow][lane] = c.Inputs[column][0]
			}
			continue
		}
		b.addWords(header, len(cases), func(lane int) []int32 { return cases[lane].Inputs[column] })
		b.addWords(header+partsStartRow, len(cases), func(lane int) (words []int32) {
			for _, part := range gene.Parts(kind, cases[lane].Inputs[column]) {
				words = append(words, b[header+startRow][lane]+int32(Lanes*part.Start), int32(part.Length))
			}
			return words
		})
		for lane := range cases {
			b[header+partsRow][lane] /= 2
			for op := gene.Sum; op <= gene.Greatest; op++ {
				b[header+sumRow+int(op-gene.Sum)][lane] = layout.Summarize(op, cases[lane].Inputs[column])
			}
		}
	}
	for column := range layout.Outputs {
		b.addWords(firstOutputRow+rowsPerOutput*column, len(cases), func(lane int) []int32 { return cases[lane].Outputs[column] })
	}
	return slices.Clip(append(b, row{})) // a loop reads its first row even if it is empty
}

// addWords appends a sequence for each lane, and enters its start and length in two rows of the header.
func (b *block) addWords(header, lanes int, wordsOf func(lane int) []int32) {
	first := len(*b)
	for lane := range lanes {
		words := wordsOf(lane)
		for len(*b) < first+len(words) {
			*b = append(*b, row{})
		}
		for i, word := range words {
			(*b)[first+i][lane] = word
		}
		(*b)[header+startRow][lane] = int32(first*Lanes + lane)
		(*b)[header+lengthRow][lane] = int32(len(words))
	}
}
