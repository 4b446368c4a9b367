package engine

import (
	"reflect"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"
)

func TestOpenDecodes(t *testing.T) {
	c := newClient(t)
	utf16, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(strings.ReplaceAll(adder, "\n", "\r\n"))
	for name, file := range map[string]struct{ data, want string }{
		"notepad.txt": {utf16, adder},
		"mark.rgo":    {"\ufeff" + adder, adder},
		"old mac.RAP": {strings.ReplaceAll(adder, "\n", "\r"), adder},
		"latin.rgo":   {"# caf\xe9\n" + adder, "# café\n" + adder},
		"wrong.rm":    {adder, adder},
		"broken.rgo":  {"1 INK\r\n", "1 INK\n"},
	} {
		o := ask[opened](c, "open", fields{"name": name, "data": []byte(file.data), "machine": "wentel"})
		if o.Project.Machine != "rodrego" || o.Project.Source != file.want || o.Note != "" {
			t.Errorf("%s opened as %+v with the note %q", name, *o.Project, o.Note)
		}
	}
}

func TestOpenKeepsAProgramWhoseBytesAreNotText(t *testing.T) {
	c := newClient(t)
	o := ask[opened](c, "open", fields{"name": "raw.rm", "data": []byte("GOOHT\xe9\x80"), "machine": "rodrego"})
	if f := c.load(*o.Project).move("run", ""); string(f.Output) != "\x24\xe9" || !strings.Contains(o.Note, "long form") {
		t.Errorf("it printed %q, with the note %q, from\n%s", f.Output, o.Note, o.Project.Source)
	}
}

func TestOpenValues(t *testing.T) {
	c := newClient(t)
	o := ask[opened](c, "open", fields{"name": "start.txt", "data": []byte("2 10\r\n3 7\r\n"), "machine": "rodrego"})
	if o.Project != nil || o.Registers["2"] != "10" || o.Registers["3"] != "7" {
		t.Errorf("got %+v", o)
	}
	c.refuses("open", fields{"name": "start.values", "data": []byte("2 10\n3 -7"), "machine": "rodrego"}, invalid, "line 2")
	c.refuses("open", fields{"name": "empty.values", "machine": "rodrego"}, invalid, "no values")
	c.refuses("open", fields{"name": "big.rgo", "data": make([]byte, maxSource+1), "machine": "rodrego"}, tooLarge, "bytes in a file")
}

func TestOpenReadsNoFileByItsName(t *testing.T) {
	if o := ask[opened](newClient(t), "open", fields{"name": "file_test.go", "machine": "rodrego"}); o.Project.Source != "" {
		t.Errorf("got %q", o.Project.Source)
	}
}

// FuzzOpen takes a file as far as a user would: opened, loaded, run, and stepped back.
func FuzzOpen(f *testing.F) {
	f.Add("a.rgo", []byte("1 DEB 1 2 3\r\n2 INC 2 9\r\n3 INC 1 1"))
	f.Add("a.rm", []byte("GOOHT\xe9"))
	f.Add("a.wentel", []byte("a: OUT1\nINC\nJEQ 0, a\n.data 12"))
	f.Add("a.txt", []byte("1 5"))
	f.Fuzz(func(t *testing.T, name string, data []byte) {
		c := newClient(t)
		o, _ := exchange[opened](t.Context(), c, "open", fields{"name": name, "data": data, "machine": "rodrego"})
		p, refused := exchange[program](t.Context(), c, "load", fields{"work": o.Project})
		p.client = c
		if refused != nil {
			return
		}
		first := p.move("goto", "3")
		exchange[seen](t.Context(), c, "run", fields{"session": p.Session, "steps": "200"})
		if again := p.move("goto", "3"); !reflect.DeepEqual(first, again) {
			t.Errorf("step 3 was %+v, and on going back is %+v", first, again)
		}
	})
}
