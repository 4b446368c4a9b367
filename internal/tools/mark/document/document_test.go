package document

import (
	"fmt"
	"strings"
	"testing"
)

func partsOf(files map[string]string) Parts {
	return func(name string) ([]byte, error) { return []byte(files[name]), nil }
}

func check(t *testing.T, d Document, err error, text, link string) {
	t.Helper()
	if got := d.Text(true); err != nil || got != text || !strings.Contains(strings.Join(d.Links, " "), link) {
		t.Errorf("got %q, %q, %v\nwant %q, %q", got, d.Links, err, text, link)
	}
}

func TestWord(t *testing.T) {
	item := func(list int, text string) string {
		return fmt.Sprintf(`<w:p><w:pPr><w:tabs><w:tab/></w:tabs><w:numPr><w:numId w:val="%d"/></w:numPr></w:pPr><w:r><w:t>%s</w:t></w:r></w:p>`, list, text)
	}
	d, err := Word(partsOf(map[string]string{
		"word/numbering.xml": `<w:numbering>
			<w:abstractNum w:abstractNumId="7"><w:lvl w:ilvl="0"><w:start w:val="0"/><w:numFmt w:val="decimal"/></w:lvl></w:abstractNum>
			<w:abstractNum w:abstractNumId="8"><w:lvl w:ilvl="0"><w:numFmt w:val="bullet"/></w:lvl></w:abstractNum>
			<w:num w:numId="1"><w:abstractNumId w:val="7"/></w:num><w:num w:numId="2"><w:abstractNumId w:val="8"/></w:num>
			<w:num w:numId="3"><w:abstractNumId w:val="7"/><w:lvlOverride w:ilvl="0"><w:startOverride w:val="5"/></w:lvlOverride></w:num></w:numbering>`,
		"word/styles.xml": `<w:styles><w:style w:styleId="List"><w:pPr><w:numPr><w:numId w:val="1"/></w:numPr></w:pPr></w:style></w:styles>`,
		"word/document.xml": `<w:body>` + item(1, "a") + item(2, "b") + `<w:p><w:pPr><w:pStyle w:val="List"/></w:pPr><w:t>c</w:t></w:p>` + item(3, "d") +
			`<w:p><w:t>“IN</w:t><w:del><w:t>K</w:t></w:del><w:ins><w:t>C”</w:t></w:ins><w:br/><w:hyperlink w:anchor="v1.x"><w:t>e</w:t></w:hyperlink></w:p>` +
			`<w:tr><w:tc><w:p><w:t>f</w:t></w:p></w:tc><w:tc><w:p><w:t>g</w:t></w:p><w:p><w:t>h</w:t></w:p></w:tc></w:tr></w:body>`,
	}))
	check(t, d, err, "0. a\nb\n1. c\n5. d\n\"INC\"\ne\nf\tg\nh\n", "#v1.x")
	if _, err := Word(partsOf(map[string]string{"word/document.xml": "<a><b></a>"})); err == nil {
		t.Error("damage went unnoticed")
	}
}

func TestOpenDocument(t *testing.T) {
	d, err := OpenDocument(partsOf(map[string]string{"content.xml": `<c>
		<text:list-style style:name="L1"><text:list-level-style-number text:level="1" text:start-value="3"/></text:list-style>
		<text:list text:style-name="L1"><text:list-item><text:p>a<text:s text:c="2"/><text:span>b</text:span></text:p></text:list-item></text:list>
		<text:p><office:annotation><text:p>no</text:p></office:annotation><text:a xlink:href="u">c</text:a><text:line-break/>d</text:p>
		<text:list text:style-name="L1" text:continue-numbering="true"><text:list-item><text:p>e</text:p></text:list-item></text:list></c>`}))
	check(t, d, err, "3. a  b\nc\nd\n4. e\n", "u")
}

func TestHTML(t *testing.T) {
	d := HTML("<title>no</title><h1>no</h1><!-- <p>no --><P>a&nbsp;-&gt; <b>b</b><br/>\nc < d</p><ol start=0>\n<li><p>e</p></li><li>f</ol>" +
		"<table><tr>\n<td><p>g</p></td>\n<td>h</td></tr></table><pre>i\n j</pre><a class=x\nhref='u?a&amp;b'>k</a>")
	check(t, d, nil, "a -> b\nc < d\n0. e\n1. f\ng\th\ni\n j\nk\n", "u?a&b")
}

func TestRTF(t *testing.T) {
	d := RTF(`{\rtf1{\fonttbl\f0 Arial;}{\*\x no}\f0 Zo\'eb \u8594? \{\par{\listtext\tab 12.\tab}a\` + "\n" +
		`{\field{\*\fldinst{HYPERLINK "u"}}{\fldrslt b}}\line\ldblquote c}`)
	check(t, d, nil, "Zoë → {\n12. a\nb\n\"c\n", `"u"`)
}

func TestExcel(t *testing.T) {
	rows, err := Excel(partsOf(map[string]string{
		"xl/sharedStrings.xml":     `<sst><si><t>a</t></si><si><r><t>b</t></r><r><t>c</t></r><rPh><t>no</t></rPh></si></sst>`,
		"xl/worksheets/sheet1.xml": `<s><row><c r="A1" t="s"><v>1</v></c><c r="C1"><f>no</f><v>0</v></c></row><row><c r="B2"><is><t>d</t></is></c></row></s>`,
	}))
	if got := fmt.Sprintf("%q", rows); err != nil || got != `[["bc" "" "0"] ["" "d"]]` {
		t.Errorf("got %s, %v", got, err)
	}
}

func FuzzDocuments(f *testing.F) {
	f.Add(`<list><list-item><p>a</p></list-item></list><row><c r="B1"><v>1</v></c></row>`)
	f.Add(`{\rtf1\u-5 ?\'e9{\listtext 1}}<ol><li><a href="x">`)
	f.Fuzz(func(t *testing.T, src string) {
		every := func(string) ([]byte, error) { return []byte(src), nil }
		word, _ := Word(every)
		open, _ := OpenDocument(every)
		Excel(every)
		for _, d := range []Document{word, open, HTML(src), RTF(src)} {
			if len(d.Text(true)) > 10*len(src)+10 {
				t.Errorf("%q gives far more text than it has", src)
			}
		}
	})
}
