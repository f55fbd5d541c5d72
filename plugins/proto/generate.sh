#!/bin/sh
# Regenerates the Go and Python code from the .proto file. It needs protoc 3.21
# (Debian 12's protobuf-compiler): other releases word their output differently.
set -eu
cd "$(dirname "$0")/../.."

module=$(go list -m)
proto=mmsrun_plugin_v1.proto
tools=$(mktemp -d)
trap 'rm -rf "$tools"' EXIT
go build -o "$tools/" google.golang.org/protobuf/cmd/protoc-gen-go
GOBIN=$tools go install google.golang.org/grpc/cmd/protoc-gen-go-grpc@v1.6.2

# The released go_package stays as it is, so the M options say where our code goes.
# The service goes in a package of its own, so that the messages need no gRPC.
PATH=$tools:$PATH protoc --proto_path=plugins/proto \
	--go_out=. --go_opt="module=$module,M$proto=$module/internal/plugin/wire/pb" \
	--go-grpc_out=. --go-grpc_opt="module=$module,M$proto=$module/internal/plugin/pluginrpc;pluginrpc" \
	--python_out=plugins/python --pyi_out=plugins/python \
	"$proto"

# Linters are for what people write.
for file in plugins/python/*_pb2.py plugins/python/*_pb2.pyi; do
	printf '# flake8: noqa\n# mypy: ignore-errors\n' | cat - "$file" >"$tools/marked"
	cat "$tools/marked" >"$file"
done
