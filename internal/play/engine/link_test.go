package engine

import (
	"bytes"
	"compress/zlib"
	"crypto/rand"
	"encoding/base64"
	"os"
	"reflect"
	"strings"
	"testing"
)

func sampleLinks(t testing.TB) []string {
	data, err := os.ReadFile("../../base/link/testdata/links-v1.txt")
	if err != nil {
		t.Fatal(err)
	}
	return strings.Fields(string(data))
}

// Links that are out in the world must open for good.
func TestVersion1Links(t *testing.T) {
	c, links := newClient(t), sampleLinks(t)
	for i, want := range []project{
		{Machine: "rodrego", Name: "Move → R2", Source: adder, Registers: map[string]string{"1": "100000000000000000001"}, Breaks: []int{2}, Exercise: "01-move"},
		{Machine: "reustmann", Name: "Echo", Source: "LIzHO]", Input: `<b>\n`, Sizes: map[string]uint64{"length": 64, "width": 16}},
	} {
		for _, link := range []string{links[i], links[i] + ").", ask[string](c, "share", fields{"work": want})} {
			if got := ask[project](c, "unshare", fields{"link": link}); !reflect.DeepEqual(got, want) {
				t.Errorf("%s holds %+v; want %+v", link, got, want)
			}
		}
	}
}

func TestADamagedLinkNeverOpensAsAnotherProgram(t *testing.T) {
	link := sampleLinks(t)[0]
	whole, _ := readLink(link)
	for i := range link {
		for _, damaged := range []string{link[:i], link[:i] + "A" + link[i+1:], link[:i] + link[i+1:]} {
			if got, err := readLink(damaged); err == nil && !reflect.DeepEqual(got, whole) {
				t.Errorf("%s opened as %+v", damaged, got)
			}
		}
	}
}

func pack(json string) string {
	var packed bytes.Buffer
	z := zlib.NewWriter(&packed)
	z.Write([]byte(json))
	z.Close()
	return "v1." + base64.RawURLEncoding.EncodeToString(packed.Bytes())
}

func TestALinkFromAScriptIsRespelt(t *testing.T) {
	proj, err := readLink(pack(`{"machine":"RodRego","registers":{"R01":"007"}}`))
	if err != nil || proj.Machine != "rodrego" || proj.Registers["1"] != "7" {
		t.Errorf("got %+v, %v", proj, err)
	}
}

func TestRefusedLinks(t *testing.T) {
	c := newClient(t)
	c.refuses("unshare", fields{"link": sampleLinks(t)[0][:40]}, invalid, "cut short")
	c.refuses("unshare", fields{"link": "v3.abc"}, invalid, "newer")
	c.refuses("unshare", fields{"link": pack(`{"machine":"turing"}`)}, invalid, "no machine")
	c.refuses("unshare", fields{"link": pack(`{"machine":"rodrego","registers":{"1":"-3"}}`)}, invalid, "not opened")
	c.refuses("unshare", fields{"link": "v1." + strings.Repeat("A", maxLink)}, tooLarge, "holds more")
	c.refuses("unshare", fields{"link": pack(strings.Repeat(" ", 4*MaxRequest))}, tooLarge, "holds more")

	noise := make([]byte, maxLink)
	rand.Read(noise)
	c.refuses("share", fields{"work": project{Machine: "reustmann", Source: base64.StdEncoding.EncodeToString(noise)}}, tooLarge, "too long for a link")
}

func FuzzLink(f *testing.F) {
	for _, link := range sampleLinks(f) {
		f.Add(link)
	}
	f.Fuzz(func(t *testing.T, link string) {
		if proj, err := readLink(link); err == nil {
			if _, _, err := proj.check(); err != nil {
				t.Errorf("a link opened a work that is not sound: %v", err)
			}
		}
	})
}
