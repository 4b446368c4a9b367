package cluster

import (
	"context"
	"errors"
	"fmt"
	"net/url"
	"os"
	"strings"

	"github.com/tarpit/tarpit/internal/base/text"
)

// TokenVariable names the environment variable that holds the token.
const TokenVariable = "TARPIT_NATS_TOKEN"

// A Config says how to reach the server, and what to run.
type Config struct {
	URL    string // of an existing server, or of several with commas between them
	Listen string // in place of URL, for a coordinator: the HOST:PORT of an embedded server

	// TokenFile holds the token. Without it, the token comes from TokenVariable.
	TokenFile string

	// Creds is a NATS credentials file, for an existing server.
	Creds string

	// Cert and Key are the PEM files with which this side proves who it is, and
	// CA the one by which it checks the other side.
	Cert, Key, CA string

	// Run does one job on one thread, and must stop when ctx ends. An error
	// refuses the job, and with it the search that it came from.
	Run func(ctx context.Context, job []byte) (result []byte, err error)

	// Measure, which only a coordinator needs, says how much work an accepted
	// result stands for, in the unit of Worker.Rate.
	Measure func(result []byte) uint64

	// Threads is how many jobs this process runs at once. A coordinator with 0
	// leaves all of them to workers.
	Threads int

	// Version identifies what Run computes. A worker refuses a search whose
	// Version is not its own.
	Version int

	// Note is given each status message for the user, from any goroutine. No line
	// holds a secret or a control character.
	Note func(line string)
}

func (c Config) notef(format string, args ...any) {
	c.Note(text.Printable(fmt.Sprintf(format, args...)))
}

// version is what must be equal between a worker and a coordinator.
func (c Config) version() string { return fmt.Sprintf("%d.%d", protocol, c.Version) }

// token returns the token, or "" if there is none.
func (c Config) token() (string, error) {
	if c.TokenFile == "" {
		return strings.TrimSpace(os.Getenv(TokenVariable)), nil
	}
	data, err := text.ReadFile(c.TokenFile)
	if err != nil {
		return "", err
	}
	token, err := text.Decode(data)
	token = strings.TrimSpace(token)
	if err != nil || token == "" || strings.ContainsAny(token, "\r\n") {
		return "", fmt.Errorf("%s must hold a token on one line, and nothing else", c.TokenFile)
	}
	return token, nil
}

func (c Config) checkKeyPair() error {
	if (c.Cert == "") != (c.Key == "") {
		return errors.New("--tls-cert and --tls-key must be given together")
	}
	return nil
}

// publicURL checks a list of URLs, and returns it without the passwords and
// tokens that it may hold. The error never quotes a URL, for the same reason.
func publicURL(list string) (string, error) {
	var public []string
	for address := range strings.SplitSeq(list, ",") {
		address = strings.TrimSpace(address)
		if !strings.Contains(address, "://") {
			address = "nats://" + address
		}
		u, err := url.Parse(address)
		// A stray @ means that a password was cut at a comma or a slash, and
		// that some of it now passes for a host.
		if err != nil || u.Hostname() == "" || (u.User != nil) != strings.Contains(list, "@") ||
			strings.Contains(u.Path+u.RawQuery+u.Fragment, "@") {
			return "", errors.New("--nats needs URLs such as nats://HOST:4222, all with a user or all without; in a password, write , / ? # and % as %2C %2F %3F %23 and %25")
		}
		switch u.Scheme {
		case "nats", "tls", "ws", "wss":
		default:
			return "", errors.New("--nats needs a URL that starts with nats://, tls://, ws:// or wss://")
		}
		public = append(public, u.Scheme+"://"+u.Host)
	}
	return strings.Join(public, ","), nil
}
