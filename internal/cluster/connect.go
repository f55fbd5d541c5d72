package cluster

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net/url"
	"regexp"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/mmsrun/mmsrun/internal/cluster/queuelogin"
)

// DefaultNamespace begins the names of our subjects and streams.
const DefaultNamespace = "mmsrun"

const (
	connectTimeout = 5 * time.Second
	requestTimeout = 15 * time.Second
	retryPause     = 250 * time.Millisecond
)

// Server says how to reach NATS.
type Server struct {
	// URL is one address, or several with commas between. It may hold a login.
	URL string
	// Namespace keeps users of one account apart. Empty means DefaultNamespace.
	Namespace string
	Login     queuelogin.Login
	// These are files: NATS credentials, TLS roots, and a client's certificate and key.
	Credentials, Roots, Certificate, Key string
}

// Connection is a link to the server that mends itself.
type Connection struct {
	nats   *nats.Conn
	js     jetstream.JetStream
	layout layout
	// address is the URL without its secrets.
	address string
	notice  func(string)
	// usable ends, with the cause, when the server has turned us away for good.
	usable context.Context
	// linkMutex guards link, which ends and is replaced each time the connection drops.
	linkMutex sync.Mutex
	link      context.Context
	dropLink  context.CancelFunc
	// uploading is held while a large object is sent.
	uploading sync.Mutex
}

var namespacePattern = regexp.MustCompile(`^[A-Za-z0-9][A-Za-z0-9_-]{0,63}$`)

// Connect reaches the server, or soon says why it cannot. From then on, notice is
// told what the user should know, from any goroutine.
func Connect(ctx context.Context, server Server, notice func(string)) (*Connection, error) {
	c := &Connection{layout: layout(cmp.Or(server.Namespace, DefaultNamespace)), notice: notice}
	if !namespacePattern.MatchString(string(c.layout)) {
		return nil, fmt.Errorf(`the namespace %q must be at most 64 letters, digits, "_" and "-"`, server.Namespace)
	}
	options, err := server.options()
	if err != nil {
		return nil, err
	}
	if c.address, err = withoutSecrets(server.URL); err != nil {
		return nil, err
	}
	if c.nats, err = nats.Connect(server.URL, append(options, c.watch()...)...); err != nil {
		return nil, fmt.Errorf("cannot connect to %s: %w%s", c.address, err, connectHint(err))
	}
	if err := c.openJetStream(ctx); err != nil {
		c.nats.Close()
		return nil, fmt.Errorf("cannot use JetStream at %s: %w", c.address, err)
	}
	return c, nil
}

// Close sends what is buffered and hangs up.
func (c *Connection) Close() {
	if c.nats.IsConnected() {
		_ = c.nats.FlushTimeout(time.Second) // a lost acknowledgement only repeats a job
	}
	c.nats.Close()
}

func (s Server) options() ([]nats.Option, error) {
	options := []nats.Option{
		nats.Name("mmsrun"), nats.Timeout(connectTimeout), nats.NoCallbacksAfterClientClose(),
		// By default the client gives up after two minutes, and takes four to notice a dead link.
		nats.MaxReconnects(-1), nats.ReconnectWait(retryPause), nats.PingInterval(15 * time.Second),
		nats.UserInfo(s.Login.User, s.Login.Password), nats.Token(s.Login.Token),
	}
	if (s.Certificate == "") != (s.Key == "") {
		return nil, errors.New("a client certificate and its key must be given together")
	}
	if s.Credentials != "" {
		options = append(options, nats.UserCredentials(s.Credentials))
	}
	if s.Roots != "" {
		options = append(options, nats.RootCAs(s.Roots))
	}
	if s.Certificate != "" {
		options = append(options, nats.ClientCert(s.Certificate, s.Key))
	}
	return options, nil
}

// withoutSecrets checks a list of URLs and drops their logins. It never repeats a
// faulty one, as the client library would: there is no telling where its secret is.
func withoutSecrets(list string) (string, error) {
	var shown []string
	for text := range strings.SplitSeq(list, ",") {
		if text = strings.TrimSpace(text); !strings.Contains(text, "://") {
			text = "nats://" + text
		}
		address, err := url.Parse(text)
		valid := err == nil && address.Hostname() != "" &&
			slices.Contains([]string{"nats", "tls", "ws", "wss"}, address.Scheme) &&
			// An "@" outside the login means that a "/", "?", "#" or "," has cut a secret in two.
			!strings.Contains(address.Path+address.RawQuery+address.Fragment, "@") &&
			(address.User != nil) == strings.Contains(list, "@")
		if !valid {
			return "", errors.New("the cluster's URL must look like nats://HOST:4222 or tls://HOST:4222. " +
				"A login in it must be percent-encoded, and in every address of a list; or set " + queuelogin.Help)
		}
		shown = append(shown, address.Scheme+"://"+address.Host)
	}
	return strings.Join(shown, ","), nil
}

func connectHint(err error) string {
	switch {
	case errors.Is(err, nats.ErrNoServers):
		return "; is mmsqueue or a NATS server running there?"
	case errors.Is(err, nats.ErrAuthorization):
		return "; give --cluster-creds, or set " + queuelogin.Help
	}
	return ""
}

// watch returns the options that report what happens to the link.
func (c *Connection) watch() []nats.Option {
	var fail context.CancelCauseFunc
	c.usable, fail = context.WithCancelCause(context.Background())
	c.link, c.dropLink = context.WithCancel(context.Background())
	return []nats.Option{
		nats.DisconnectErrHandler(func(*nats.Conn, error) {
			c.noticef("lost the connection to %s; waiting for it", c.address)
			c.linkMutex.Lock()
			defer c.linkMutex.Unlock()
			c.dropLink()
			c.link, c.dropLink = context.WithCancel(context.Background())
		}),
		nats.ReconnectHandler(func(*nats.Conn) { c.noticef("connected to %s again", c.address) }),
		nats.ClosedHandler(func(link *nats.Conn) {
			fail(fmt.Errorf("%s closed the connection: %w", c.address, cmp.Or(link.LastError(), nats.ErrConnectionClosed)))
		}),
		// The server drops a forbidden message and says so only here. To its sender it is a time-out.
		nats.ErrorHandler(func(_ *nats.Conn, _ *nats.Subscription, err error) {
			if errors.Is(err, nats.ErrPermissionViolation) {
				fail(fmt.Errorf("%s does not allow this user enough: %w", c.address, err))
			}
		}),
	}
}

func (c *Connection) openJetStream(ctx context.Context) (err error) {
	var major, minor int
	version := c.nats.ConnectedServerVersion()
	if _, err := fmt.Sscanf(version, "%d.%d", &major, &minor); err == nil && major*1000+minor < 2010 {
		return fmt.Errorf("the server is version %.20s, and mmsrun needs 2.10 or later", version)
	}
	c.js, err = jetstream.New(c.nats, jetstream.WithDefaultTimeout(requestTimeout), jetstream.WithPublishAsyncTimeout(requestTimeout))
	if err != nil {
		return err
	}
	ctx, cancel := both(ctx, c.usable)
	defer cancel()
	_, err = c.js.AccountInfo(ctx)
	return cmp.Or(context.Cause(c.usable), err)
}

// whileLinked returns a context that also ends when the connection drops. The client
// library would leave a request to wait out its time for an answer that cannot come.
func (c *Connection) whileLinked(parent context.Context) (context.Context, context.CancelFunc) {
	c.linkMutex.Lock()
	defer c.linkMutex.Unlock()
	return both(parent, c.link)
}

// both returns a context that ends as soon as either does.
func both(parent, other context.Context) (context.Context, context.CancelFunc) {
	ctx, cancel := context.WithCancel(parent)
	stop := context.AfterFunc(other, cancel)
	return ctx, func() { stop(); cancel() }
}

func (c *Connection) noticef(format string, args ...any) { c.notice(fmt.Sprintf(format, args...)) }
