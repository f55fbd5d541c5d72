package main

import (
	"archive/zip"
	"bytes"
	"reflect"
	"testing"
	"time"
)

// .ci/check-install unpacks and runs the archive of its own machine, which is never a zip.
func TestZipHoldsItsFilesInOneFolder(t *testing.T) {
	var packed bytes.Buffer
	files := []file{{name: "docs/reference/cli.md", content: []byte("manual")}, {name: "mmsrun.exe", content: []byte("MZ"), executable: true}}
	if err := packZip(&packed, "top", files, time.Now()); err != nil {
		t.Fatal(err)
	}
	archive, err := zip.NewReader(bytes.NewReader(packed.Bytes()), int64(packed.Len()))
	if err != nil {
		t.Fatal(err)
	}
	got, err := readTrees(archive, ".")
	want := []file{{name: "top/docs/reference/cli.md", content: []byte("manual")}, {name: "top/mmsrun.exe", content: []byte("MZ")}}
	if err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, %v; want %+v", got, err, want)
	}
}

func TestVersionMustFitAFileName(t *testing.T) {
	t.Chdir("../../..")
	if err := release("v1 -X other=x", t.TempDir(), nil); err == nil {
		t.Error("a version with spaces was accepted")
	}
}
