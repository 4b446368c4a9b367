package cases

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/tarpit/tarpit/machine"
)

func parse(t *testing.T, src, types string) *File {
	t.Helper()
	file, err := Parse([]byte(src), Options{Types: types})
	if err != nil {
		t.Fatal(err)
	}
	return file
}

func TestEachKind(t *testing.T) {
	bytes, typed, registers := parse(t, "input,output\n-1,2", ""), parse(t, "input,output\n-1,200", "auto"), parse(t, "name,in1,out2\nx,3,4", "")
	for _, c := range [][2]string{
		{fmt.Sprint(bytes.Bytes()), "[{[45 49] [50]}] <nil>"},
		{fmt.Sprint(bytes.Cases(), len(bytes.Warnings())), "[{2:1  [45 49] [50] map[] map[]}] 1"},
		{fmt.Sprint(bytes.Words(0, 0)), "not typed values"},
		{fmt.Sprint(typed.Words(0, 0)), "[{[4294967295] [200]}] <nil>"},
		{fmt.Sprint(typed.Words(8, 1)), "[{[0] [201]}] <nil>"},
		{fmt.Sprint(typed.Words(8, 100)), "output1, row 2: 200 with the offset 100 does not fit"},
		{fmt.Sprint(typed.Words(33, 0)), "from 6 to 32"},
		{fmt.Sprint(typed.Words(8, 1<<40)), "an offset is"},
		{fmt.Sprint(typed.Bytes()), "not bytes"},
		{fmt.Sprint(registers.Kind(), registers.Cases()), "registers[{2:1 x [] [] map[1:3] map[2:4]}]"},
	} {
		if !strings.Contains(c[0], c[1]) {
			t.Errorf("got %s, want %s", c[0], c[1])
		}
	}
}

func TestReadFile(t *testing.T) {
	const path = "../examples/evolve/larger.csv"
	if file, err := ReadFile(path, Options{}); err != nil || file.Types() != "int,int:int" || file.Len() != 60 {
		t.Errorf("got %v, %v", file, err)
	}
	for _, types := range []string{"int:int", "float:int"} {
		_, err := ReadFile(path, Options{Types: types})
		if _, ok := errors.AsType[machine.Diagnostics](err); !ok || !strings.HasPrefix(err.Error(), path) {
			t.Errorf("%s: got %v", types, err)
		}
	}
}
