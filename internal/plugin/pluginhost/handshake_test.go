package pluginhost

import (
	"crypto/ecdsa"
	"crypto/elliptic"
	"crypto/x509"
	"encoding/base64"
	"encoding/pem"
	"fmt"
	"net"
	"strings"
	"testing"
)

func hostCertificate(t *testing.T) *x509.Certificate {
	_, variable, err := mutualTLS()
	if err != nil {
		t.Fatal(err)
	}
	block, _ := pem.Decode([]byte(strings.TrimPrefix(variable, "PLUGIN_CLIENT_CERT=")))
	certificate, err := x509.ParseCertificate(block.Bytes)
	if err != nil {
		t.Fatal(err)
	}
	return certificate
}

func TestTheHostSignsOnACurveThatBoringSSLTakes(t *testing.T) {
	certificate := hostCertificate(t)
	if key, ok := certificate.PublicKey.(*ecdsa.PublicKey); !ok || key.Curve != elliptic.P256() || certificate.SignatureAlgorithm != x509.ECDSAWithSHA256 {
		t.Errorf("the certificate is signed by %v", certificate.SignatureAlgorithm)
	}
}

func TestOnlyLocalAddressesAreAccepted(t *testing.T) {
	certificate := base64.RawStdEncoding.EncodeToString(hostCertificate(t).Raw)
	for address, accepted := range map[string]bool{
		"unix|/tmp/socket": true, "tcp|127.0.0.1:1234": true, "tcp|[::1]:1234": true,
		"tcp|:1234": false, "tcp|0.0.0.0:1234": false, "udp|127.0.0.1:1234": false, "tcp|localhost.example:1234": false, "tcp|localhost": false,
	} {
		if _, err := readHandshake("1|1|" + address + "|grpc|" + certificate); (err == nil) != accepted {
			t.Errorf("%s: got %v", address, err)
		}
	}
}

func TestLocalhostIsWhereThePluginListens(t *testing.T) {
	for _, host := range []string{"127.0.0.1", "[::1]"} {
		t.Run(host, func(t *testing.T) {
			listener, err := net.Listen("tcp", host+":0")
			if err != nil {
				t.Skip("this system lacks the address:", err)
			}
			t.Cleanup(func() { _ = listener.Close() })
			want := listener.Addr().String()
			if got, local := loopback(strings.Replace(want, host, "LocalHost", 1)); got != want || !local {
				t.Errorf("got %s, %v, want %s", got, local, want)
			}
		})
	}
}

func TestACertificateInAnyBase64(t *testing.T) {
	der := hostCertificate(t).Raw
	for len(der)%3 == 0 { // such a one has no padding
		der = hostCertificate(t).Raw
	}
	const start = "1|1|unix|/tmp/socket|grpc|"
	for _, encoding := range []*base64.Encoding{base64.StdEncoding, base64.RawStdEncoding, base64.URLEncoding} {
		if got, err := readHandshake(start + encoding.EncodeToString(der)); err != nil || got != start+base64.RawStdEncoding.EncodeToString(der) {
			t.Errorf("got %q, %v", got, err)
		}
	}
	for _, text := range []string{"short", "-----BEGIN CERTIFICATE-----", base64.StdEncoding.EncodeToString(der)[:76]} {
		_, err := readHandshake(start + text)
		wantMatch(t, fmt.Sprint(err), "DER in base64 on one line")
	}
}

func TestWindowsStartsOnlyPrograms(t *testing.T) {
	for name, want := range map[string]bool{"acme.exe": true, "ACME.BAT": true, "readme.txt": false, "acme.dll": false, "acme.py": false, "acme.exe.config": false} {
		if startable("windows", name) != want || !startable("linux", name) {
			t.Errorf("%s is not taken as %v", name, want)
		}
	}
}
