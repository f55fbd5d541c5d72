package dates

import (
	"errors"
	"strconv"
	"time"
)

// TimeLimit reads a length of time as it is typed on a command line. A bare number is seconds.
func TimeLimit(text string) (time.Duration, error) {
	if _, err := strconv.ParseFloat(text, 64); err == nil {
		text += "s"
	}
	limit, err := time.ParseDuration(text)
	if err != nil || limit <= 0 {
		return 0, errors.New("give a time above zero, such as 500ms, 10s or 2m")
	}
	return limit, nil
}
