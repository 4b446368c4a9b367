package graph

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/tarpit/tarpit/internal/machines"
	"github.com/tarpit/tarpit/internal/tools/gallery"
	"github.com/tarpit/tarpit/internal/vm"
)

const adder = "1 DEB 1 2 3\n2 INC 2 1\n3 END\n"

// unruly has labels that mean something in XML, DOT, Mermaid or a terminal.
const unruly = "</text><b>&amp; INC 1 \"];x\\\n\"];x\\ DEB 1 `%%{a}` \x1b[2J\uffff\n`%%{a}` END\n"

func draw(t *testing.T, src string, format Format) string {
	t.Helper()
	picture, err := Draw(load(t, "a.rgo", src), format, `a "title" <here>`)
	if err != nil {
		t.Fatal(err)
	}
	return string(picture)
}

// readSVG returns the text of each element by its name or class, and the values of data-place.
func readSVG(t testing.TB, svg string) (texts map[string][]string, places []string) {
	t.Helper()
	texts = map[string][]string{}
	var within string
	for decoder := xml.NewDecoder(strings.NewReader(svg)); ; {
		token, err := decoder.Token()
		if err == io.EOF {
			return texts, places
		} else if err != nil {
			t.Fatalf("%v in:\n%s", err, svg)
		}
		switch token := token.(type) {
		case xml.StartElement:
			within = token.Name.Local
			if !slices.Contains([]string{"svg", "title", "g", "rect", "path", "text"}, within) {
				t.Errorf("the picture has the element %s", within)
			}
			for _, a := range token.Attr {
				switch a.Name.Local {
				case "style":
					t.Error("the picture has a style attribute")
				case "class":
					within = a.Value
				case "data-place":
					places = append(places, a.Value)
				case "d", "x", "y", "viewBox":
					if strings.ContainsAny(a.Value, "NI") {
						t.Errorf("%s is %s", a.Name.Local, a.Value)
					}
				}
			}
		case xml.CharData:
			if len(bytes.TrimSpace(token)) > 0 {
				texts[within] = append(texts[within], string(token))
			}
		}
	}
}

func TestSVGHasDennettsLook(t *testing.T) {
	texts, places := readSVG(t, draw(t, adder, SVG))
	for class, want := range map[string][]string{
		"title": {`a "title" <here>`}, "text": {"start", "−1", "+2", "end"}, "label": {"1", "2", "3"}, "when": {"0"},
	} {
		if !slices.Equal(texts[class], want) {
			t.Errorf("%s: got %q, want %q", class, texts[class], want)
		}
	}
	if !slices.Equal(places, []string{"0", "1", "2"}) {
		t.Errorf("the places are %q", places)
	}
}

func TestLabelsStayText(t *testing.T) {
	texts, _ := readSVG(t, draw(t, unruly, SVG))
	if want := []string{"</text><b>&amp;", `"];x\`, "`%%{a}`"}; !slices.Equal(texts["label"], want) {
		t.Errorf("got the labels %q, want %q", texts["label"], want)
	}
	for format, wants := range map[Format][]string{
		DOT:     {`digraph "a \"title\" <here>" {`, `xlabel="</text><b>&amp;amp;"`, `xlabel="\"];x\\"`, `no line \\x1b[2J`},
		Mermaid: {`n0(("#60;#47;text#62;#60;b#62;#38;amp#59;: +1"))`, `"#34;#93;#59;x#92;#8288;: `, `"#96;#37;#37;#123;a#125;#96;: end"`},
	} {
		got := draw(t, unruly, format)
		for _, want := range wants {
			if !strings.Contains(got, want) || strings.Contains(got, "\x1b") {
				t.Errorf("%s lacks %s, or has an escape:\n%s", format, want, got)
			}
		}
	}
}

func TestSamePictureEveryTime(t *testing.T) {
	src := randomRodRego(rand.New(rand.NewPCG(5, 0)), 16, 8)
	if first, second := draw(t, src, SVG), draw(t, src, SVG); first != second {
		t.Error("two pictures of one program differ")
	}
}

func TestOnlySVGHasALimit(t *testing.T) {
	if testing.Short() {
		t.Skip("it lays out thousands of nodes")
	}
	r, fan := rand.New(rand.NewPCG(1, 0)), "0 END\n"
	for i := range 200 {
		fan += fmt.Sprintln(i+1, "DEB 1 0 0")
	}
	for size, src := range map[string]string{"long": randomRodRego(r, maxNodes, 1), "tangled": randomRodRego(r, maxNodes-1, maxNodes), "wide": fan} {
		p := load(t, "a.rgo", src)
		if _, err := Draw(p, SVG, ""); !errors.As(err, new(*TooLargeError)) {
			t.Errorf("%v as SVG: got the error %v", size, err)
		}
		for _, format := range []Format{DOT, Mermaid} {
			if picture, err := Draw(p, format, ""); err != nil || bytes.Count(picture, []byte("\n")) < 2*p.Len() {
				t.Errorf("%v as %s: got %d bytes and the error %v", size, format, len(picture), err)
			}
		}
	}
}

func TestLongLabelsAreClipped(t *testing.T) {
	long := strings.Repeat("&", 20_000)
	for _, format := range []Format{DOT, Mermaid} {
		picture := draw(t, long+" INC 1 "+long+"x\n", format)
		if len(picture) > 4000 || strings.Count(picture, "…") != 2 {
			t.Errorf("%s has %d bytes: %.300s", format, len(picture), picture)
		}
	}
}

func TestWarnsOfMermaidsLimits(t *testing.T) {
	for _, c := range []struct {
		label  string
		arrows int
		want   string
	}{{"a", 500, ""}, {"a", 501, "501 arrows"}, {strings.Repeat("a", 150), 400, "maxTextSize"}} {
		var src strings.Builder
		for i := 1; i < c.arrows; i++ { // one more leads from the start
			fmt.Fprintf(&src, "%s%d INC 1 %[1]s%[3]d\n", c.label, i, i+1)
		}
		fmt.Fprintf(&src, "%s%d END\n", c.label, c.arrows)
		got := MermaidWarning([]byte(draw(t, src.String(), Mermaid)))
		if !strings.Contains(got, c.want) || c.want == "" && got != "" {
			t.Errorf("%d arrows: got %q, want %q", c.arrows, got, c.want)
		}
	}
}

func TestChooseFormat(t *testing.T) {
	for given, want := range map[[2]string]Format{
		{"", ""}: SVG, {"DOT", "a.svg"}: DOT, {"", "a.GV"}: DOT, {"", "a.mmd"}: Mermaid, {"", "a.png"}: "", {"png", ""}: "",
	} {
		if got, err := ChooseFormat(given[0], given[1]); got != want || (err != nil) != (want == "") {
			t.Errorf("%q: got %q and %v, want %q", given, got, err, want)
		}
	}
}

func FuzzDraw(f *testing.F) {
	for i, src := range []string{"LIzHO]", unruly, "a: JEQ 1, a\n.print \"<\"", ""} {
		f.Add(uint8(i), []byte(src))
	}
	f.Fuzz(func(t *testing.T, which uint8, src []byte) {
		all := machines.All()
		p, err := machines.All().Parse(all[int(which)%len(all)], src, vm.Options{})
		if err != nil {
			return
		}
		if svg, err := Draw(p, SVG, string(src)); err == nil {
			readSVG(t, string(svg))
		}
	})
}

func TestManualShowsTheSameProgram(t *testing.T) {
	shown, err := os.ReadFile("../../../docs/multiply.svg")
	if err != nil {
		t.Fatal(err)
	}
	got, _ := readSVG(t, string(shown))
	want, _ := readSVG(t, draw(t, gallery.Read("course/06-multiply/solution.rgo"), SVG))
	if !slices.Equal(got["text"], want["text"]) || !slices.Equal(got["label"], want["label"]) {
		t.Error("draw docs/multiply.svg again, with the command in docs/teachers.md")
	}
}
