package play

import "testing"

func TestTypedProgramInChromium(t *testing.T) {
	p := openTab(t, startChromium(t), startServer(t).URL())
	p.write("reustmann", ".types int,text:int,text\nIN\nOUT\nLOOP\nIN\nBNZ\nHALT\nOUT\nENDL")
	p.mentions("#input-read", "takes 2 values (int,text)")
	p.enter("#input", "2.5")
	p.mentions("body", "2.5 is a fraction")
	p.enter("#input", `-70000 "a\\b"`)
	p.mentions("#machine-size", "types int,text:int,text")
	p.runAtFullSpeed()
	p.await(`$$("#output").map((e) => e.textContent.split("\n").join(" "))`, `-70000 "a\\b" `)
	p.counts("#bytes li", 0)
}
