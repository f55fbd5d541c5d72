// Package rule declares the built-in sequencing rules.
package rule

import (
	"fmt"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/framework/shape"
)

// count describes an option that is a whole number with a least value.
func count(name string, least float64, help string) framework.Option {
	return framework.Option{Name: name, Kind: framework.KindInt, Min: &least, Help: help}
}

func required(o framework.Option) framework.Option {
	o.Required = true
	return o
}

func attributeOption(help string) framework.Option {
	return framework.Option{Name: "attribute", Kind: framework.KindAttribute, Required: true, Help: help}
}

// needEither rejects options that have neither of two.
func needEither(options framework.Options, a, b string) error {
	if options.Has(a) || options.Has(b) {
		return nil
	}
	return &framework.OptionError{Option: a, Message: fmt.Sprintf("set %q or %q", a, b)}
}

// limits reads the options min and max. A missing one limits nothing.
func limits(options framework.Options) (least, most int, err error) {
	least, most = options.Int("min"), options.Int("max")
	if !options.Has("max") {
		most = max(least, shape.Unlimited)
	}
	if least > most {
		return 0, 0, &framework.OptionError{Option: "min", Message: fmt.Sprintf("%d is more than max, which is %d", least, most)}
	}
	return least, most, nil
}
