package cluster

import (
	"bytes"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"math"
	"strconv"
	"time"

	"github.com/klauspost/compress/s2"
	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
)

// The headers of jobs and results.
const (
	headerIndex = "Mmsrun-Job" // the job's place in its run
	headerKey   = "Mmsrun-Key" // the job's key
	// headerObject names the object that holds a body too large for a message.
	headerObject = "Mmsrun-Object"
)

const (
	maxObject = math.MaxInt32 // the most that protobuf can hold
	// maxPiece is the most bytes in one message, of a body or of an object.
	maxPiece = 128 << 10
)

// parcel is a job or a result, of any size.
type parcel struct {
	index int
	key   string
	body  []byte
}

// errMalformed marks what arrived whole but makes no sense, so that asking again cannot help.
var errMalformed = errors.New("malformed")

func (c *Connection) piece() int { return int(min(maxPiece, c.nats.MaxPayload()/2)) }

// pack returns the message that carries a parcel.
func (c *Connection) pack(ctx context.Context, run, subject string, p parcel) (*nats.Msg, error) {
	message := nats.NewMsg(subject)
	message.Header.Set(headerIndex, strconv.Itoa(p.index))
	message.Header.Set(headerKey, p.key)
	if len(p.body) <= c.piece() {
		message.Data = p.body
		return message, nil
	}
	name := nameWithin(run, rand.Text())
	message.Header.Set(headerObject, name)
	return message, c.upload(ctx, name, p.body)
}

// unpack undoes pack.
func (c *Connection) unpack(ctx context.Context, run string, header nats.Header, data []byte) (p parcel, err error) {
	if p.index, err = indexOf(header); err != nil {
		return p, err
	}
	p.key, p.body = header.Get(headerKey), data
	switch name := header.Get(headerObject); {
	case name == "":
	case runOfName(name) != run:
		err = fmt.Errorf("%w: its body belongs to another run", errMalformed)
	default:
		p.body, err = c.download(ctx, name)
	}
	return p, err
}

func indexOf(header nats.Header) (int, error) {
	index, err := strconv.Atoi(header.Get(headerIndex))
	if err != nil || index < 0 {
		return 0, fmt.Errorf("%w: it has no job number", errMalformed)
	}
	return index, nil
}

// transferring allows for a slow link. Without a deadline, the client library
// would give a whole object the time of one request.
func transferring(ctx context.Context, size uint64) (context.Context, context.CancelFunc) {
	const slowestBytesPerSecond = 100_000
	return context.WithTimeout(ctx, requestTimeout+time.Duration(size/slowestBytesPerSecond)*time.Second)
}

// upload stores an object, compressed: a bill of materials shrinks to a fraction.
func (c *Connection) upload(ctx context.Context, name string, data []byte) error {
	store, err := c.js.ObjectStore(ctx, c.layout.bucket())
	if err != nil {
		return err
	}
	if data = s2.Encode(nil, data); len(data) > c.piece() {
		// The library sends all the pieces at once, and the server drops what it cannot soon write.
		c.uploading.Lock()
		defer c.uploading.Unlock()
	}
	ctx, cancel := transferring(ctx, uint64(len(data)))
	defer cancel()
	meta := jetstream.ObjectMeta{Name: name, Opts: &jetstream.ObjectMetaOptions{ChunkSize: uint32(c.piece())}}
	_, err = store.Put(ctx, meta, bytes.NewReader(data))
	return err
}

// download undoes upload. It outwaits an absent server.
func (c *Connection) download(ctx context.Context, name string) (data []byte, err error) {
	err = c.persist(ctx, func(ctx context.Context) error {
		store, err := c.js.ObjectStore(ctx, c.layout.bucket())
		if err != nil {
			return err
		}
		info, err := store.GetInfo(ctx, name)
		if err != nil {
			return err
		}
		if info.Size > maxObject || info.Opts != nil && info.Opts.Link != nil {
			return fmt.Errorf("%w: an object is a link, or too large", errMalformed)
		}
		data, err = readObject(ctx, store, info)
		return err
	})
	if err != nil {
		return nil, err
	}
	if size, err := s2.DecodedLen(data); err == nil && size <= maxObject {
		if data, err = s2.Decode(nil, data); err == nil {
			return data, nil
		}
	}
	return nil, fmt.Errorf("%w: an object is damaged, or too large", errMalformed)
}

func readObject(ctx context.Context, store jetstream.ObjectStore, info *jetstream.ObjectInfo) ([]byte, error) {
	ctx, cancel := transferring(ctx, info.Size)
	defer cancel()
	object, err := store.Get(ctx, info.Name)
	if err != nil {
		return nil, err
	}
	// A blocked read heeds only the deadline, so it is left behind when ctx is cancelled.
	var data bytes.Buffer
	read := make(chan error, 1)
	go func() {
		_, err := data.ReadFrom(io.LimitReader(object, int64(info.Size)+1))
		read <- errors.Join(err, object.Close())
	}()
	select {
	case err := <-read:
		return data.Bytes(), err
	case <-ctx.Done():
		return nil, ctx.Err()
	}
}
