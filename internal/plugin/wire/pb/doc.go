// Package pb holds the messages of the plugin protocol. The script
// plugins/proto/generate.sh writes the rest of it.
package pb
