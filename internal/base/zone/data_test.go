package zone

import (
	"archive/zip"
	"bytes"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/fstest"
	"time"
)

// fixed is a zone file by RFC 8536 whose clock is always one minute ahead of UTC.
var fixed = "TZif" + strings.Repeat("\x00", 35) + "\x01\x00\x00\x00\x04" + "\x00\x00\x00\x3c\x00\x00" + "NEW\x00"

func TestZoneinfoGivesTheOnlyData(t *testing.T) {
	files := fstest.MapFS{"Europe/Prague": {Data: []byte(fixed)}, "Europe/Paris": {Data: []byte("damaged")}}
	folder := t.TempDir()
	var packed bytes.Buffer
	archive := zip.NewWriter(&packed)
	err := errors.Join(archive.AddFS(files), archive.Close(), os.WriteFile(filepath.Join(folder, "zones.zip"), packed.Bytes(), 0o666))
	files["tzdata.zi"] = &fstest.MapFile{Data: []byte("# version 2099z\n# more\n")}
	if err := errors.Join(err, os.CopyFS(filepath.Join(folder, "zones"), files)); err != nil {
		t.Fatal(err)
	}
	for name, want := range map[string]string{
		"zones": "2099z, from ", "zones.zip": "unknown version, from ", "absent": "none", ".": "none", "zones/tzdata.zi": "none",
	} {
		t.Setenv("ZONEINFO", filepath.Join(folder, name))
		if got := Data(); !strings.HasPrefix(got, want) {
			t.Errorf("%s is described as %q", name, got)
		}
		prague, err := Load("Europe/Prague")
		if (err != nil) != (want == "none") || err == nil && time.Unix(0, 0).In(prague).Format("15:04") != "00:01" {
			t.Errorf("%s gives the zone %v, and the error %v", name, prague, err)
		}
		for _, lacking := range []string{"Europe/Paris", "America/Detroit"} {
			if _, err := Load(lacking); err == nil || !strings.Contains(err.Error(), "ZONEINFO") {
				t.Errorf("%s lacks %s, and the error is %v", name, lacking, err)
			}
		}
		if location, err := Load(""); location != time.UTC {
			t.Errorf("with %s, a line without a zone fails: %v", name, err)
		}
	}
}
