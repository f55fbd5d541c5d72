package cluster_test

import (
	"fmt"
	"net"
	"net/url"
	"path/filepath"
	"testing"
	"time"

	"github.com/nats-io/jwt/v2"
	"github.com/nats-io/nats-server/v2/server"
	"github.com/nats-io/nats.go/jetstream"
	"github.com/nats-io/nkeys"

	"github.com/mmsrun/mmsrun/internal/cluster"
	"github.com/mmsrun/mmsrun/internal/cluster/queuelogin"
)

// These tests use NATS as others set it up, and not as mmsqueue does.

func startNATS(t *testing.T, options *server.Options) *server.Server {
	options.Host, options.Port, options.NoSigs, options.StoreDir = "127.0.0.1", server.RANDOM_PORT, true, t.TempDir()
	nats, err := server.NewServer(options)
	check(t, err)
	nats.Start()
	t.Cleanup(func() { nats.Shutdown(); nats.WaitForShutdown() })
	if !nats.ReadyForConnections(patience) {
		t.Fatal("the server did not start")
	}
	return nats
}

func TestServerWithoutJetStream(t *testing.T) {
	t.Parallel()
	expectRefusal(t, cluster.Server{URL: startNATS(t, &server.Options{}).ClientURL()}, "jetstream not enabled")
}

func TestSmallMessageLimit(t *testing.T) {
	t.Parallel()
	r := &rig{tb: t, url: startNATS(t, &server.Options{JetStream: true, MaxPayload: 16 << 10}).ClientURL()}
	r.startWorker(setup{})
	cases := probeCase(2, nil)
	cases[0].Problem.Demand = []int{50_000, 50_000, 50_000}
	expectLocal(t, r.submit(setup{}, cases).wait(), cases)
}

func TestServerThatLimitsRequests(t *testing.T) {
	t.Parallel()
	for _, batch := range []int{1, 10} {
		limits := server.JSLimitOpts{MaxRequestBatch: batch, MaxAckPending: 100}
		r := &rig{tb: t, url: startNATS(t, &server.Options{JetStream: true, JetStreamLimits: limits}).ClientURL()}
		r.startWorker(setup{})
		expectLocal(t, r.submit(setup{}, probeCase(25, nil)).wait(), probeCase(25, nil))
	}
}

func TestRefusedFetchEndsTheRun(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	js := r.inspect()
	run := r.submit(setup{}, probeCase(1, nil))
	await(t, "the job", func() bool { return state(t, js, jobStream).Msgs == 1 })
	stream, err := js.Stream(t.Context(), resultStream)
	check(t, err)
	for lease := range stream.ListConsumers(t.Context()).Info() {
		lease.Config.MaxRequestExpires = time.Millisecond
		_, err := stream.UpdateConsumer(t.Context(), lease.Config)
		check(t, err)
	}
	expectError(t, run.wait()[0], "cannot fetch results", "MaxRequestExpires")
}

// The subjects are those that docs/reference/cluster.md lists.
func TestPermissions(t *testing.T) {
	t.Parallel()
	needed := []string{"mmsrun.>", "$O.mmsrun_v1_objects.>", "$JS.API.>", "$JS.ACK.>", "$JS.FC.>", "_INBOX.>"}
	user := func(name string, denied ...string) *server.User {
		return &server.User{Username: name, Password: secret, Permissions: &server.Permissions{
			Publish: &server.SubjectPermission{Allow: needed, Deny: denied}, Subscribe: &server.SubjectPermission{Allow: needed},
		}}
	}
	nats := startNATS(t, &server.Options{JetStream: true, Users: []*server.User{user("enough"), user("short", "mmsrun.v1.jobs.>")}})
	as := func(name string) cluster.Server {
		return cluster.Server{URL: nats.ClientURL(), Login: queuelogin.Login{User: name, Password: secret}}
	}
	expectRun(t, as("enough"))
	results := (&rig{tb: t}).submit(setup{Server: as("short")}, probeCase(1, nil)).wait()
	expectError(t, results[0], "does not allow this user enough", "mmsrun.v1.jobs")
}

func newKeys(t *testing.T, create func() (nkeys.KeyPair, error)) (nkeys.KeyPair, string) {
	pair, err := create()
	check(t, err)
	public, err := pair.PublicKey()
	check(t, err)
	return pair, public
}

func TestCredentialsFile(t *testing.T) {
	t.Parallel()
	sign := func(claims jwt.Claims, by nkeys.KeyPair) string {
		token, err := claims.Encode(by)
		check(t, err)
		return token
	}
	operator, operatorKey := newKeys(t, nkeys.CreateOperator)
	account, accountKey := newKeys(t, nkeys.CreateAccount)
	_, systemKey := newKeys(t, nkeys.CreateAccount)
	user, userKey := newKeys(t, nkeys.CreateUser)
	rights := jwt.NewAccountClaims(accountKey)
	rights.Limits.JetStreamLimits = jwt.JetStreamLimits{DiskStorage: jwt.NoLimit, Streams: 3, Consumer: jwt.NoLimit}
	accounts := new(server.MemAccResolver)
	check(t, accounts.Store(accountKey, sign(rights, operator)))
	check(t, accounts.Store(systemKey, sign(jwt.NewAccountClaims(systemKey), operator)))
	seed, err := user.Seed()
	check(t, err)
	credentials, err := jwt.FormatUserConfig(sign(jwt.NewUserClaims(userKey), account), seed)
	check(t, err)

	nats := startNATS(t, &server.Options{JetStream: true, TrustedKeys: []string{operatorKey}, AccountResolver: accounts, SystemAccount: systemKey})
	expectRefusal(t, cluster.Server{URL: nats.ClientURL()}, "--cluster-creds")
	expectRefusal(t, cluster.Server{URL: nats.ClientURL(), Credentials: filepath.Join(t.TempDir(), "absent.creds")}, "absent.creds")
	expectRun(t, cluster.Server{URL: nats.ClientURL(), Credentials: writeFile(t, filepath.Join(t.TempDir(), "user.creds"), credentials)})
}

func startThreeServers(t *testing.T) []*server.Server {
	var servers []*server.Server
	// The first must name a route too. Its own is ignored.
	free, err := net.Listen("tcp", "127.0.0.1:0")
	check(t, err)
	check(t, free.Close())
	route := &url.URL{Scheme: "nats", Host: free.Addr().String()}
	for number := range 3 {
		options := &server.Options{
			ServerName: fmt.Sprint("n", number), JetStream: true, Routes: []*url.URL{route},
			Cluster: server.ClusterOpts{Name: "three", Host: "127.0.0.1", Port: server.RANDOM_PORT},
		}
		if number == 0 {
			options.Cluster.Port = free.Addr().(*net.TCPAddr).Port
		}
		servers = append(servers, startNATS(t, options))
	}
	await(t, "a leader that knows all three", func() bool {
		peers, links := 0, 0
		for _, member := range servers {
			peers, links = peers+len(member.JetStreamClusterPeers()), links+member.NumRemotes()
		}
		return peers == 3 && links == 6
	})
	return servers
}

// replicated counts the streams and consumers whose two followers have caught up.
func replicated(t *testing.T, js jetstream.JetStream) (count int) {
	add := func(group *jetstream.ClusterInfo) {
		if group != nil && len(group.Replicas) == 2 && group.Replicas[0].Current && group.Replicas[1].Current {
			count++
		}
	}
	for info := range js.ListStreams(t.Context()).Info() {
		add(info.Cluster)
		if stream, err := js.Stream(t.Context(), info.Config.Name); err == nil {
			for consumer := range stream.ListConsumers(t.Context()).Info() {
				add(consumer.Cluster)
			}
		}
	}
	return count
}

func TestReplicasOutliveAServer(t *testing.T) {
	t.Parallel()
	servers := startThreeServers(t)
	r := &rig{tb: t, url: servers[0].ClientURL(), folder: t.TempDir()}
	r.startWorker(setup{Slots: 2})
	run := r.submit(setup{Replicas: 3, AckWait: 2 * shortWait}, probeCase(10, r.holdFrom(4)))
	r.awaitStarts("*", 5)
	js := r.inspect()
	await(t, "three copies of three streams and two consumers", func() bool { return replicated(t, js) >= 5 })
	servers[0].Shutdown()
	r.release()
	expectLocal(t, run.wait(), probeCase(10, nil))
}
