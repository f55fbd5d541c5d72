package terminal

import (
	"strings"
	"testing"
)

func TestMessagesEraseTheProgressLine(t *testing.T) {
	var screen strings.Builder
	console := &Console{to: &screen, width: func() int { return 60 }, activity: "Working"}
	console.SetProgress(1, 4)
	console.SetStatus("\x1b" + strings.Repeat("x", 99))
	console.draw(console.since)
	console.Say("careful\a")
	const line = `Working [###.........] 1/4 jobs  0s  \x1bxxxxxxxxxxxxx...`
	if want := "\r" + line + "\r" + strings.Repeat(" ", 59) + "\rcareful\\a\n"; screen.String() != want {
		t.Errorf("got  %q\nwant %q", screen.String(), want)
	}
}
