package framework

import "sync"

// Cache keeps what is derived from one problem, so that its sequencers and
// measures compute it once. The zero value is ready for use.
type Cache struct {
	entries sync.Map
}

// Cached returns the value kept under key, and builds it on first use. As with a
// context, the key should be of an unexported type. A nil cache keeps nothing.
func Cached[T any](cache *Cache, key any, build func() T) T {
	if cache == nil {
		return build()
	}
	entry, ok := cache.entries.Load(key)
	if !ok {
		entry, _ = cache.entries.LoadOrStore(key, sync.OnceValue(build))
	}
	return entry.(func() T)()
}
