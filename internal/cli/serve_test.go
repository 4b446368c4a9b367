//go:build unix

package cli

import (
	"io"
	"net/http"
	"os"
	"strings"
	"testing"
)

func TestServeAnswersUntilInterrupted(t *testing.T) {
	c := startChild(t, "serve", "--addr", "127.0.0.1:0")
	c.await("The playground is at ")
	url, _ := c.lines.ReadString('\n')
	response, err := http.Post(strings.TrimSpace(url)+"api/v1", "application/json", strings.NewReader(`{"op":"contents"}`))
	if err != nil {
		t.Fatal(err)
	}
	defer response.Body.Close()
	if body, _ := io.ReadAll(response.Body); !strings.Contains(string(body), "rodrego/add.rgo") {
		t.Errorf("the server answered %.200s", body)
	}
	c.Process.Signal(os.Interrupt)
	if rest, code := c.end(); rest != "" || code != 130 {
		t.Errorf("after Ctrl-C: %q and exit code %d", rest, code)
	}
}
