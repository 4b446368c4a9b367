package number

import (
	"math/big"
	"strings"
	"testing"
)

func TestParse(t *testing.T) {
	for s, want := range map[string]string{
		"0": "0", "010": "10", "1_000": "1000", "25E3": "25000", "2^32": "4294967296", "0xfe": "254",
		"10^30": "1" + strings.Repeat("0", 30), "1^999999999999": "1",
		"": "", "-1": "", "+1": "", "1.5": "", "1,000": "", "1e-3": "", "2^": "", "2^3^4": "", "ten": "",
		"10^100001": "", "9^99999999999999999999": "", strings.Repeat("1", maxDigits+1): "",
	} {
		n, err := Parse(s)
		if (err != nil) != (want == "") || err == nil && n.String() != want {
			t.Errorf("%.20q: got %v, %v; want %q", s, n, err, want)
		}
	}
}

func TestForPeople(t *testing.T) {
	huge, _ := Parse(strings.Repeat("7", 99))
	for got, want := range map[string]string{
		Count(big.NewInt(1), "step"):       "1 step",
		Count(big.NewInt(999), "step"):     "999 steps",
		Count(big.NewInt(1234567), "step"): "1,234,567 steps",
		Grouped(huge):                      strings.Repeat("7", 20) + "…" + strings.Repeat("7", 20) + " (99 digits)",
	} {
		if got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func FuzzParse(f *testing.F) {
	for _, seed := range []string{"1_0", "3e4", "2^9", "0x1f"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, s string) {
		if n, err := Parse(s); err == nil && (n.Sign() < 0 || n.BitLen() > 8*maxDigits) {
			t.Fatalf("%q gives a number of %d bits with sign %d", s, n.BitLen(), n.Sign())
		}
	})
}
