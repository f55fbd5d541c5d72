package pb

import (
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/reflect/protodesc"
	"google.golang.org/protobuf/types/descriptorpb"

	"github.com/mmsrun/mmsrun/internal/dev/testrun"
)

func TestTheGeneratedCodeIsUpToDate(t *testing.T) {
	if _, err := exec.LookPath("protoc"); err != nil {
		testrun.Lack(t, "it needs protoc, as any change to the .proto file does")
	}
	built, out := protodesc.ToFileDescriptorProto(File_mmsrun_plugin_v1_proto), filepath.Join(t.TempDir(), "descriptor")
	command := exec.CommandContext(t.Context(), "protoc", "--proto_path=../../../../plugins/proto", "--descriptor_set_out="+out, built.GetName())
	if output, err := command.CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
	var written descriptorpb.FileDescriptorSet
	data, err := os.ReadFile(out)
	if err == nil {
		err = proto.Unmarshal(data, &written)
	}
	if err != nil {
		t.Fatal(err)
	}
	if !proto.Equal(written.GetFile()[0], built) {
		t.Error("the .proto file has changed: run plugins/proto/generate.sh")
	}
}
