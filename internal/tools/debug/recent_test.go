package debug

import (
	"fmt"
	"math/big"
	"testing"

	"github.com/tarpit/tarpit/internal/machines"
	"github.com/tarpit/tarpit/internal/vm"
)

func TestRecentReplaysEditsAndLeavesTheSessionAlone(t *testing.T) {
	p, err := machines.All().Load("drain.rgo", []byte("1 DEB 1 1 2\n2 DEB 2 2 1"), vm.Options{})
	if err != nil {
		t.Fatal(err)
	}
	s, _ := New(p, Options{})
	s.Step(t.Context(), big.NewInt(1))
	s.Set("R2", "1")
	s.Step(t.Context(), big.NewInt(2))
	var told string
	for _, step := range s.Recent(5) {
		told += fmt.Sprintf("%s:%d ", step.Targets[0].Name, len(step.Changes))
	}
	if want := "R1:0 R2:1 R2:0 "; told != want || len(s.Recent(2)) != 2 || s.Steps().Int64() != 3 || s.Targets()[0].Name != "R1" {
		t.Errorf("got %q at step %v; want %q at step 3", told, s.Steps(), want)
	}
}
