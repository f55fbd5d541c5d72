package cli

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/base/safetext"
	"github.com/mmsrun/mmsrun/internal/base/words"
	"github.com/mmsrun/mmsrun/internal/start/starter"
)

// asker returns what puts init's questions to the user, or nil unless both ends are a terminal.
func asker(command *cobra.Command) func([]starter.Question) []int {
	for _, end := range []any{command.InOrStdin(), command.OutOrStdout()} {
		if file, ok := end.(*os.File); !ok || !term.IsTerminal(int(file.Fd())) {
			return nil
		}
	}
	typed := make(chan string)
	go func() { // so that Ctrl-C need not wait for a line
		defer close(typed)
		for lines := bufio.NewScanner(command.InOrStdin()); lines.Scan(); {
			typed <- lines.Text()
		}
	}()
	return func(questions []starter.Question) []int {
		return askAll(command.Context(), typed, command.OutOrStdout(), questions)
	}
}

// askAll takes an empty line, or the end of the input, for no answer.
func askAll(ctx context.Context, typed <-chan string, out io.Writer, questions []starter.Question) []int {
	fmt.Fprintf(out, "The tables leave %s open. Type the number of each answer, or press Enter to decide later.\n", words.Count(len(questions), "question"))
	answers := slices.Repeat([]int{-1}, len(questions))
	for i, q := range questions {
		fmt.Fprint(out, "\n", describeQuestion(q))
		for asking := true; asking; {
			fmt.Fprintf(out, "Answer (1-%d): ", len(q.Answers))
			select {
			case <-ctx.Done():
				return answers
			case line := <-typed:
				number, _ := strconv.Atoi(strings.TrimSpace(line))
				if asking = strings.TrimSpace(line) != "" && (number < 1 || number > len(q.Answers)); !asking {
					answers[i] = number - 1
				}
			}
		}
	}
	fmt.Fprintln(out)
	return answers
}

func describeQuestion(q starter.Question) string {
	text := safetext.Line(q.Doubt) + "\n"
	for i, answer := range q.Answers {
		text += fmt.Sprintf("  %d. %s\n", i+1, safetext.Line(answer))
	}
	return text
}

// leftOpen lists the questions that have no answer.
func leftOpen(command *cobra.Command, path string, draft *starter.Draft) error {
	fmt.Fprintln(command.ErrOrStderr(), strings.Join(lists.Map(draft.Questions, describeQuestion), "\n"))
	for _, f := range draft.Faults {
		fmt.Fprintln(command.ErrOrStderr(), "Error:", safetext.Line(f.Error()))
	}
	if draft.Loads {
		return fmt.Errorf("%s may have the wrong number of units. It has each answer above as a comment: remove the first # from the one that is right, if any is, then run: mmsrun %s", path, shellWord(path))
	}
	return fmt.Errorf("%s does not load yet. It has each answer above as a comment: remove the first # from each answer that is right, then run: mmsrun %s", path, shellWord(path))
}
