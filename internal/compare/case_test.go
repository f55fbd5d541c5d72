package compare

import (
	"maps"
	"strings"
	"testing"
)

func TestParseCase(t *testing.T) {
	for text, want := range map[string]map[string]string{
		`a:takt=55`:                         {"takt": "55"},
		`late shift:from=06:00, to=14:30`:   {"from": "06:00", "to": "14:30"},
		`a:days=["mon","s]at"],n={a=1,b=2}`: {"days": `["mon","s]at"]`, "n": "{a=1,b=2}"},
		`a:label="x,y=\"z\"",when=a==b`:     {"label": `x,y="z"`, "when": "a==b"},
		`a:file=C:\plans\new.csv,note=`:     {"file": `C:\plans\new.csv`, "note": ""},
	} {
		name, _, _ := strings.Cut(text, ":")
		if c, err := ParseCase(text); err != nil || c.Name != name || !maps.Equal(c.Variables, want) {
			t.Errorf("%s gives %+v, %v", text, c, err)
		}
	}
	for text, want := range map[string]string{
		`takt=55`: "NAME:VAR=VALUE", `from=06:00`: "NAME:VAR=VALUE", `a:`: "NAME:VAR=VALUE", `:takt=55`: "NAME:VAR=VALUE",
		`a:days=mon,sat`: "Write a list", `a:takt=55,`: "Write a list", `a:b:takt=55`: "Write a list", `a:takt=55,5`: "Write a list",
		`a:days=["mon"`: "pair up", `a:size=17"`: "pair up", `a:x=],y=[`: "pair up",
		`a:x=1,x=2`: "twice", `a:x="b"c`: "enclose",
	} {
		if _, err := ParseCase(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s gives the error %v, want %q", text, err, want)
		}
	}
}
