package record

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"encoding/xml"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"testing"

	"github.com/tarpit/tarpit/internal/search"
)

// write logs the generations after one up to another, and returns the file.
func write(t testing.TB, path string, after, upTo uint64) []byte {
	t.Helper()
	log, err := OpenLog(path, after)
	if err != nil {
		t.Fatal(err)
	}
	for n := after + 1; n <= upTo; n++ {
		log.Add(search.Generation{Number: n})
	}
	if err := log.Close(); err != nil {
		t.Fatal(err)
	}
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func TestResumedLogHasEachGenerationOnce(t *testing.T) {
	for _, name := range []string{"log.csv", "log.jsonl"} {
		path := filepath.Join(t.TempDir(), name)
		want := write(t, path, 0, 12)
		if err := os.Truncate(path, int64(len(want)-5)); err != nil {
			t.Fatal(err)
		}
		for _, saved := range []uint64{11, 3, 0} {
			if got := write(t, path, saved, 12); !bytes.Equal(got, want) {
				t.Errorf("%s, resumed after %d:\n%s", name, saved, got)
			}
		}
	}
}

func TestResumedLogOfRunsKeepsWhatTheCheckpointHas(t *testing.T) {
	for _, name := range []string{"log.csv", "log.jsonl"} {
		path := filepath.Join(t.TempDir(), name)
		logged := func(saved map[uint64]uint64, rows ...search.Generation) string {
			log, err := OpenRunsLog(path, func(seed uint64) uint64 { return saved[seed] })
			if err != nil {
				t.Fatal(err)
			}
			for _, row := range rows {
				log.Add(row)
			}
			errClose := log.Close()
			data, err := os.ReadFile(path)
			if errClose != nil || err != nil {
				t.Fatal(errClose, err)
			}
			return string(data)
		}
		row := func(seed, number uint64) search.Generation { return search.Generation{Seed: seed, Number: number} }
		want := logged(nil, row(7, 1), row(8, 1), row(8, 2), row(7, 2))
		logged(nil, row(7, 1), row(8, 1), row(7, 2), row(9, 1), row(8, 2))
		if got := logged(map[uint64]uint64{7: 1, 8: 2}, row(7, 2)); got != want {
			t.Errorf("%s is\n%s\nwant\n%s", name, got, want)
		}
	}
}

func TestFormsOfLogAgree(t *testing.T) {
	dir := t.TempDir()
	rows, err := csv.NewReader(bytes.NewReader(write(t, filepath.Join(dir, "a.csv"), 0, 1))).ReadAll()
	if err != nil || len(rows) != 2 {
		t.Fatal(rows, err)
	}
	var object map[string]json.Number
	if err := json.Unmarshal(write(t, filepath.Join(dir, "a.jsonl"), 0, 1), &object); err != nil || len(object) != len(rows[0]) {
		t.Fatal(object, err)
	}
	for i, name := range rows[0] {
		if string(object[name]) != rows[1][i] {
			t.Errorf("%s is %s in JSON and %s in CSV", name, object[name], rows[1][i])
		}
	}
}

func FuzzResumeLog(f *testing.F) {
	f.Add([]byte("generation,x\n1,2\n2,3\n3,"), uint8(2))
	f.Fuzz(func(t *testing.T, old []byte, saved uint8) {
		path := filepath.Join(t.TempDir(), "log.csv")
		if err := os.WriteFile(path, old, 0o666); err != nil {
			t.Fatal(err)
		}
		data := write(t, path, uint64(saved), uint64(saved)+1)
		if !bytes.Contains(data, []byte("\n"+strconv.Itoa(int(saved)+1)+",0,")) {
			t.Errorf("the new row starts no line:\n%s", data)
		}
	})
}

func TestPlot(t *testing.T) {
	climb := []search.Record{{Evaluations: 1000, Error: 12345}, {Evaluations: 70_000, Passed: 9}}
	for curves, r := range map[int]search.Result{0: {}, 2: {History: climb, Sampled: 9, Evaluations: 70_000}} {
		var svg struct {
			Circles []struct{} `xml:"circle"`
			Texts   []string   `xml:"text"`
		}
		data := Plot(r)
		if err := xml.Unmarshal(data, &svg); err != nil || bytes.Contains(data, []byte("NaN")) || len(svg.Circles) != curves {
			t.Errorf("%v in\n%s", err, data)
		}
		if curves > 0 && !(slices.Contains(svg.Texts, "15k") && slices.Contains(svg.Texts, "100k")) {
			t.Errorf("the labels are %q", svg.Texts)
		}
	}
}

func TestTicksAreAbbreviatedAlike(t *testing.T) {
	for n, want := range map[uint64]string{0: "0", 500: "500", 1500: "1.5k", 2000: "2k", 10_000_000: "10M"} {
		if got := abbreviated(n); got != want {
			t.Errorf("%d: got %s, want %s", n, got, want)
		}
	}
}
