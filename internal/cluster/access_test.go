package cluster_test

import (
	"crypto/ecdsa"
	"crypto/elliptic"
	"crypto/rand"
	"crypto/x509"
	"encoding/pem"
	"io/fs"
	"net"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/mmsrun/mmsrun/internal/cluster"
	"github.com/mmsrun/mmsrun/internal/cluster/queuelogin"
)

const secret = "s3cr3t"

func writeFile(tb testing.TB, path string, content []byte) string {
	check(tb, os.WriteFile(path, content, 0o600))
	return path
}

// selfSigned returns a certificate for loopback that is its own root, for a server or a client.
func selfSigned(t *testing.T) (certificate, key string) {
	private, err := ecdsa.GenerateKey(elliptic.P256(), rand.Reader)
	check(t, err)
	template := &x509.Certificate{
		NotBefore: time.Now().Add(-time.Hour), NotAfter: time.Now().Add(time.Hour), IPAddresses: []net.IP{net.IPv4(127, 0, 0, 1)},
		ExtKeyUsage: []x509.ExtKeyUsage{x509.ExtKeyUsageServerAuth, x509.ExtKeyUsageClientAuth},
	}
	signed, err := x509.CreateCertificate(rand.Reader, template, template, &private.PublicKey, private)
	check(t, err)
	encoded, err := x509.MarshalPKCS8PrivateKey(private)
	check(t, err)
	folder := t.TempDir()
	return writeFile(t, filepath.Join(folder, "certificate.pem"), pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: signed})),
		writeFile(t, filepath.Join(folder, "key.pem"), pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY", Bytes: encoded}))
}

func expectRefusal(t *testing.T, server cluster.Server, phrase string) {
	t.Helper()
	connection, err := cluster.Connect(t.Context(), server, func(string) {})
	if err == nil {
		connection.Close()
	}
	if err == nil || !strings.Contains(err.Error(), phrase) || strings.Contains(err.Error(), secret) {
		t.Errorf("%+v: got %v, want %q and no secret", server, err, phrase)
	}
}

// expectRun has a worker and a submitter use a server, and looks for the secret in all they say.
func expectRun(t *testing.T, server cluster.Server) {
	t.Helper()
	worker := startWith(t, "worker", setup{Server: server})
	submitter := startWith(t, "submitter", setup{Server: server, Seeds: 3})
	expectLocal(t, resultsOf(t, submitter), probeCase(3, nil))
	worker.kill()
	if said := worker.stderr.String() + submitter.stderr.String(); strings.Contains(said, secret) {
		t.Errorf("the secret is in:\n%s", said)
	}
}

func (r *rig) expectNoSecret() {
	r.queue.kill()
	kept := r.queue.stderr.String()
	check(r.tb, filepath.WalkDir(r.data, func(path string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			var content []byte
			content, err = os.ReadFile(path)
			kept += string(content)
		}
		return err
	}))
	if strings.Contains(kept, secret) {
		r.tb.Error("the secret is in the server's log or data")
	}
}

func TestLogins(t *testing.T) {
	t.Parallel()
	for inURL, login := range map[string]queuelogin.Login{secret: {Token: secret}, "ann:" + secret: {User: "ann", Password: secret}} {
		r := &rig{tb: t, url: "nats://127.0.0.1:0", data: t.TempDir()}
		r.startQueue([]string{
			"MMSRUN_CLUSTER_TOKEN=" + login.Token, "MMSRUN_CLUSTER_USER=" + login.User, "MMSRUN_CLUSTER_PASSWORD=" + login.Password,
		})
		with := func(login string) string { return strings.Replace(r.url, "://", "://"+login+"@", 1) }
		expectRefusal(t, cluster.Server{URL: r.url}, "MMSRUN_CLUSTER_TOKEN")
		expectRefusal(t, cluster.Server{URL: with(inURL + "x")}, "Authorization Violation")
		expectRun(t, cluster.Server{URL: with(inURL)})
		expectRun(t, cluster.Server{URL: r.url, Login: login})
		r.expectNoSecret()
	}
}

func TestTLSWithClientCertificates(t *testing.T) {
	t.Parallel()
	serverCertificate, serverKey := selfSigned(t)
	certificate, key := selfSigned(t)
	r := &rig{tb: t, url: "tls://127.0.0.1:0", data: t.TempDir()}
	r.startQueue(nil, "--tls-cert", serverCertificate, "--tls-key", serverKey, "--client-ca", certificate)
	expectRefusal(t, cluster.Server{URL: r.url, Certificate: certificate, Key: key}, "x509")
	expectRefusal(t, cluster.Server{URL: r.url, Roots: serverCertificate}, "cannot connect")
	expectRefusal(t, cluster.Server{URL: r.url, Roots: serverCertificate, Certificate: certificate}, "given together")
	expectRun(t, cluster.Server{URL: r.url, Roots: serverCertificate, Certificate: certificate, Key: key})
}

func TestUnreachableServerAndFaultyURLs(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	r.queue.kill()
	address := strings.TrimPrefix(r.url, "nats://")
	expectRefusal(t, cluster.Server{URL: "ann:" + secret + "@" + address}, "cannot connect to "+r.url)
	expectRefusal(t, cluster.Server{URL: r.url, Namespace: "a.>"}, "namespace")
	for _, url := range []string{
		"", "http://" + address, "nats://ann:" + secret,
		"nats://" + secret + "/x@" + address, "nats://ann:" + secret + "%@" + address, "nats://" + secret + ",x@" + address,
	} {
		expectRefusal(t, cluster.Server{URL: url}, "must look like")
	}
}

func TestQueueRefusesAFolderOrAPortInUse(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	sameFolder := start(t, nil, "mmsqueue", "--listen", "127.0.0.1:0", "--data", r.data)
	samePort := start(t, nil, "mmsqueue", "--listen", strings.TrimPrefix(r.url, "nats://"), "--data", t.TempDir())
	sameFolder.expectExit(1).stderr.await(t, "another mmsqueue is using")
	samePort.expectExit(1).stderr.await(t, "Error listening on port")
	r.queue.interrupt()
	r.queue.expectExit(0)
}
