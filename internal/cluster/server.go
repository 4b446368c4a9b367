package cluster

import (
	"cmp"
	"errors"
	"fmt"
	"net"
	"net/netip"
	"os"
	"strconv"
	"strings"

	"github.com/nats-io/nats-server/v2/server"
	"github.com/nats-io/nats.go"
)

// An embeddedServer is a NATS server inside this process.
type embeddedServer struct {
	*server.Server
	store string // JetStream's folder
}

// listenAddress reads HOST:PORT, and refuses an address that other machines
// could reach unless there is a token. It looks up no name, so only localhost
// counts as a name for loopback.
func listenAddress(address string, haveToken bool) (host string, port int, err error) {
	host, digits, err := net.SplitHostPort(address)
	number, portErr := strconv.ParseUint(digits, 10, 16)
	if err != nil || portErr != nil {
		return "", 0, errors.New("--listen needs HOST:PORT, such as 127.0.0.1:4222")
	}
	if strings.EqualFold(host, "localhost") {
		host = "127.0.0.1"
	}
	if !isLoopback(host) && !haveToken {
		return "", 0, fmt.Errorf("other machines can reach %s, so it needs a token: put one in %s, or name a file with --token-file", address, TokenVariable)
	}
	return cmp.Or(host, "0.0.0.0"), int(number), nil
}

func isLoopback(host string) bool {
	ip, err := netip.ParseAddr(host)
	return err == nil && ip.IsLoopback()
}

func serverOptions(cfg Config, token string) (*server.Options, error) {
	host, port, err := listenAddress(cfg.Listen, token != "")
	if err := cmp.Or(err, cfg.checkKeyPair()); err != nil {
		return nil, err
	}
	options := &server.Options{
		Host:          host,
		Port:          cmp.Or(port, server.RANDOM_PORT),
		Authorization: token,
		AuthTimeout:   requestTimeout.Seconds(),
		TLSTimeout:    requestTimeout.Seconds(),
		JetStream:     true,
		NoSigs:        true,
	}
	switch {
	case cfg.Creds != "":
		return nil, errors.New("--creds is for an existing server, and --listen takes a token")
	case cfg.Cert != "":
		options.TLSConfig, err = server.GenTLSConfig(&server.TLSConfigOpts{
			CertFile: cfg.Cert, KeyFile: cfg.Key, CaFile: cfg.CA, Verify: cfg.CA != "",
		})
	case cfg.CA != "":
		return nil, errors.New("with --listen, --tls-ca also needs --tls-cert and --tls-key")
	}
	return options, err
}

// listen starts a server at cfg.Listen, and connects to it.
func listen(cfg Config) (*embeddedServer, *client, error) {
	token, err := cfg.token()
	if err != nil {
		return nil, nil, err
	}
	options, err := serverOptions(cfg, token)
	if err != nil {
		return nil, nil, err
	}
	s, err := start(options)
	if err != nil {
		return nil, nil, fmt.Errorf("cannot listen on %s: %w", cfg.Listen, err)
	}
	l, err := connect(cfg, s.url(options), nats.InProcessServer(s), nats.Token(token))
	if err != nil {
		s.stop()
		return nil, nil, err
	}
	cfg.notef("Listening. To add a worker: tarpit worker --nats %s", l.url)
	if options.TLSConfig == nil && !isLoopback(options.Host) {
		cfg.notef("Without --tls-cert and --tls-key, the token and the cases cross the network unencrypted.")
	}
	return s, l, nil
}

func start(options *server.Options) (*embeddedServer, error) {
	store, err := os.MkdirTemp("", "tarpit-nats-")
	if err != nil {
		return nil, err
	}
	// JetStream wants a folder to start in, but queues live in memory. Removing
	// it now leaves nothing behind if the process is killed.
	defer os.RemoveAll(store)
	options.StoreDir = store
	s, err := server.NewServer(options)
	if err != nil {
		return nil, err
	}
	log := fatalLog{first: make(chan error, 1)}
	s.SetLogger(log, false, false)
	s.Start() // returns once it listens, or has failed to
	e := &embeddedServer{s, store}
	select {
	case err := <-log.first:
		e.stop()
		return nil, err
	default:
		return e, nil
	}
}

// url returns the address that a worker should use.
func (e *embeddedServer) url(options *server.Options) string {
	host := options.Host
	scheme := "nats://"
	if ip, err := netip.ParseAddr(host); err == nil && ip.IsUnspecified() {
		host = hostName()
	}
	if options.TLSConfig != nil {
		scheme = "tls://"
	}
	return scheme + net.JoinHostPort(host, strconv.Itoa(e.Addr().(*net.TCPAddr).Port))
}

func hostName() string {
	name, _ := os.Hostname()
	return cmp.Or(name, "localhost")
}

func (e *embeddedServer) stop() {
	e.Shutdown()
	e.WaitForShutdown()
	os.RemoveAll(e.store) // in case a client made a stream on disk
}

// A fatalLog keeps the reason why a server could not start, and drops the rest
// of what it says.
type fatalLog struct{ first chan error }

func (l fatalLog) Fatalf(format string, args ...any) {
	err := fmt.Errorf(format, args...)
	for _, arg := range args {
		if network, ok := arg.(*net.OpError); ok {
			err = network.Err
		}
	}
	select {
	case l.first <- err:
	default:
	}
}

func (fatalLog) Errorf(string, ...any)  {}
func (fatalLog) Warnf(string, ...any)   {}
func (fatalLog) Noticef(string, ...any) {}
func (fatalLog) Debugf(string, ...any)  {}
func (fatalLog) Tracef(string, ...any)  {}
