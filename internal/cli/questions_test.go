package cli

import (
	"slices"
	"strings"
	"testing"

	"github.com/mmsrun/mmsrun/internal/start/starter"
)

func TestAQuestionIsPutAgainUntilItsAnswerIsOneOfThose(t *testing.T) {
	typed := make(chan string, 4)
	for _, line := range []string{"7", "yes", " 2 ", ""} {
		typed <- line
	}
	close(typed)
	var shown strings.Builder
	q := starter.Question{Doubt: "Which \x1b[2J?", Answers: []string{"this", "that"}}
	if got := askAll(t.Context(), typed, &shown, []starter.Question{q, q, q}); !slices.Equal(got, []int{1, -1, -1}) {
		t.Errorf("got %v", got)
	}
	if text := shown.String(); strings.Count(text, "Answer (1-2)") != 5 || strings.Contains(text, "\x1b") {
		t.Errorf("it showed %q", text)
	}
}
