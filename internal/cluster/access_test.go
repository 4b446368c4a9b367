package cluster

import (
	"crypto/ed25519"
	"crypto/rand"
	"crypto/x509"
	"encoding/pem"
	"net"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/nats-io/jwt/v2"
	"github.com/nats-io/nats-server/v2/server"
	"github.com/nats-io/nkeys"
)

const secret = "s3cret"

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func save(t *testing.T, data []byte) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "file")
	if err := os.WriteFile(path, data, 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

// wantTurnedAway wants a worker to end at once, and without a secret in what it says.
func wantTurnedAway(t *testing.T, cfg Config, words string) {
	t.Helper()
	n := record(t, &cfg)
	cfg.Threads = 1
	ended := make(chan error, 1)
	go func() { ended <- Work(t.Context(), cfg) }()
	err := receive(t, "the worker to be turned away", ended)
	wantError(t, err, words)
	wantNoSecret(t, err.Error()+n.String())
}

func wantNoSecret(t *testing.T, said string) {
	t.Helper()
	if strings.Contains(said, secret) {
		t.Errorf("the secret is in %q", said)
	}
}

// Only the decision is tested: nothing here listens or connects.
func TestListeningBeyondLoopbackNeedsAToken(t *testing.T) {
	for address, loopback := range map[string]bool{
		"127.0.0.1:4222": true, "127.8.9.1:0": true, "[::1]:4222": true, "LocalHost:4222": true,
		":4222": false, "0.0.0.0:4222": false, "[::]:4222": false, "192.0.2.1:4222": false,
		"lab:4222": false, "localhost.example:4222": false, "127.0.0.1.example:4222": false,
	} {
		_, err := serverOptions(Config{Listen: address}, "")
		if !loopback {
			wantError(t, err, "needs a token")
		} else if err != nil {
			t.Errorf("%s: %v", address, err)
		}
		if options, err := serverOptions(Config{Listen: address}, secret); err != nil || options.Authorization != secret {
			t.Errorf("%s with a token: %v", address, err)
		}
	}
	for _, address := range []string{"4222", "localhost", "localhost:http", "localhost:65536", "localhost:-1", "nats://localhost:4222"} {
		_, err := serverOptions(Config{Listen: address}, secret)
		wantError(t, err, "needs HOST:PORT")
	}
}

func TestToken(t *testing.T) {
	file := save(t, []byte("\ufeff"+secret+"\r\n"))
	c, coordinator := coordinate(t, Config{Listen: "127.0.0.1:0", TokenFile: file})
	url := c.client.url
	wantTurnedAway(t, Config{URL: url}, TokenVariable)
	wantTurnedAway(t, Config{URL: url, TokenFile: save(t, []byte(secret+"?"))}, "does not let us in")
	wantTurnedAway(t, Config{URL: url, TokenFile: save(t, []byte("\n"))}, "must hold a token")
	wantTurnedAway(t, Config{URL: url, TokenFile: save(t, []byte(secret+"\n"+secret))}, "must hold a token")

	t.Setenv(TokenVariable, secret)
	worker := work(t, Config{URL: url})
	submit(t, c, []byte("abc"))()
	wantNoSecret(t, coordinator.String()+worker.String())
}

func TestPasswordInURL(t *testing.T) {
	t.Parallel()
	s := serve(t, &server.Options{JetStream: true, Username: "ann", Password: secret})
	address := s.Addr().String()
	wantTurnedAway(t, Config{URL: "nats://bob:" + secret + "@" + address}, "the server at nats://"+address)
	c, n := coordinate(t, Config{URL: "ann:" + secret + "@" + address, Threads: 1, Run: reverse})
	submit(t, c, []byte("abc"))()
	halt(s)
	n.await(t, "Lost the server at nats://"+address)
	wantNoSecret(t, n.String())
}

func TestBadURLsAreNotQuoted(t *testing.T) {
	for _, url := range []string{
		"", "nats://", "http://a:SECRET@host", "nats://a:SECRET%@host", "nats://a:SECRET@host:port",
		"nats://a:1/SECRET@host", "nats://SECRET#1@host", "nats://a:SECRET,1@host", "nats://SECRET,1@host",
		"nats://a:1@SECRET/2@host",
	} {
		public, err := publicURL(strings.ReplaceAll(url, "SECRET", secret))
		if err == nil {
			t.Errorf("%s passes as %s", url, public)
			continue
		}
		wantNoSecret(t, err.Error())
	}
}

func TestServerWithoutJetStream(t *testing.T) {
	t.Parallel()
	url := serve(t, &server.Options{}).ClientURL()
	wantTurnedAway(t, Config{URL: url}, "offers no JetStream")
	_, err := Coordinate(t.Context(), Config{URL: url, Note: func(string) {}})
	wantError(t, err, "offers no JetStream")
}

// certificate makes a self-signed certificate for 127.0.0.1, and returns its files.
func certificate(t *testing.T) (cert, key string) {
	public, private, _ := ed25519.GenerateKey(nil)
	template := &x509.Certificate{NotAfter: time.Now().Add(time.Hour), IPAddresses: []net.IP{{127, 0, 0, 1}}}
	der := must(x509.CreateCertificate(rand.Reader, template, template, public, private))
	return save(t, pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: der})),
		save(t, pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY", Bytes: must(x509.MarshalPKCS8PrivateKey(private))}))
}

func TestTLS(t *testing.T) {
	t.Parallel()
	serverCert, serverKey := certificate(t)
	workerCert, workerKey := certificate(t)

	c, _ := coordinate(t, Config{Listen: "127.0.0.1:0", Cert: serverCert, Key: serverKey})
	wantTurnedAway(t, Config{URL: c.client.url, CA: workerCert}, "is not trusted")
	wantTurnedAway(t, Config{URL: c.client.url, Cert: workerCert}, "must be given together")
	work(t, Config{URL: c.client.url, CA: serverCert})
	submit(t, c, []byte("abc"))()

	mutual, _ := coordinate(t, Config{Listen: "127.0.0.1:0", Cert: serverCert, Key: serverKey, CA: workerCert})
	for range 10 { // the server's alert races with its closing of the socket
		wantTurnedAway(t, Config{URL: mutual.client.url, CA: serverCert}, "--tls-cert")
		wantTurnedAway(t, Config{URL: mutual.client.url, CA: serverCert, Cert: serverCert, Key: serverKey}, "--tls-cert")
	}
	work(t, Config{URL: mutual.client.url, CA: serverCert, Cert: workerCert, Key: workerKey})
	submit(t, mutual, []byte("abc"))()
}

// The account is like those of hosted servers: it has disk but no memory, and
// wants a bound on each stream.
func TestCredentialsFile(t *testing.T) {
	t.Parallel()
	operator, resolver := must(nkeys.CreateOperator()), new(server.MemAccResolver)
	account := func(limits jwt.JetStreamLimits) nkeys.KeyPair {
		key := must(nkeys.CreateAccount())
		claims := jwt.NewAccountClaims(must(key.PublicKey()))
		claims.Limits.JetStreamLimits = limits
		resolver.Store(claims.Subject, must(claims.Encode(operator)))
		return key
	}
	system := account(jwt.JetStreamLimits{})
	hosted := account(jwt.JetStreamLimits{DiskStorage: 1 << 30, Streams: 5, Consumer: 5, MaxAckPending: 1000, MaxBytesRequired: true})
	user := must(nkeys.CreateUser())
	creds := save(t, must(jwt.FormatUserConfig(must(jwt.NewUserClaims(must(user.PublicKey())).Encode(hosted)), must(user.Seed()))))

	url := serve(t, &server.Options{
		JetStream: true, AccountResolver: resolver, SystemAccount: must(system.PublicKey()),
		TrustedKeys: []string{must(operator.PublicKey())},
	}).ClientURL()
	wantTurnedAway(t, Config{URL: url}, "--creds")
	wantTurnedAway(t, Config{URL: url, Creds: creds + ".missing"}, "file.missing")
	c, _ := coordinate(t, Config{URL: url, Creds: creds})
	work(t, Config{URL: url, Creds: creds})
	submit(t, c, []byte("abc"))()
}
