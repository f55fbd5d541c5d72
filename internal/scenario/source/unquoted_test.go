package source

import (
	"strings"
	"testing"
)

func TestDatesAndCodesNeedQuotes(t *testing.T) {
	for want, values := range map[bool]string{
		true: "2026-03-02|2026-12-15|2026-3-2|1998-12-15|9999-12-31|2026/12/15|15/12/26|3/2/2026|15-12-2026|2.3.2026|2026 - 12 - 15|" +
			`2026-03|4711-01|01-5|[1, 2026-03-02]|{ a = 2026-03-02 }|"${2026-03-02}"`,
		false: `60 - 5|60-5|480-30-15|3600/60/2|1800/2/3|30 - 5 - 10|2000 - 10 - 5|2026 - 3 - 2|(2026) - 12 - 15|1-0.5|10-0|1/2|007|1.10|"2026-03-02"`,
	} {
		for value := range strings.SplitSeq(values, "|") {
			_, found := parse([]byte("a = "+value), "a.hcl")
			if found.HasErrors() != want || want && !strings.Contains(found[0].Summary, "needs quotes") {
				t.Errorf("%s gives %v", value, found)
			}
		}
	}
}
