package jobspec

import (
	"fmt"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/plugin/pluginhost"
)

// Offer identifies a plugin's sequencer from one machine to another. The zero value
// stands for all the built-in ones.
type Offer struct {
	// Plugin is the checksum of the plugin's code.
	Plugin    string `json:"plugin,omitempty"`
	Sequencer string `json:"sequencer,omitempty"`
	// Signature is a hash of the options that the sequencer takes. It tells a real one from
	// the stand-in for a plugin that did not start, whose job has lost the user's options.
	Signature string `json:"signature,omitempty"`
}

// OfferOf names a sequencer of the plugin whose identity [pluginhost.Verify] gave.
func OfferOf(identity string, sequencer framework.Sequencer) Offer {
	signature := fmt.Append(nil, sequencer.TimeLimit)
	for _, option := range sequencer.Options {
		signature = fmt.Appendf(signature, " %q %q", option.Name, option.Kind)
	}
	return Offer{Plugin: pluginhost.Checksum(identity), Sequencer: sequencer.Name, Signature: digest(signature)[:16]}
}
