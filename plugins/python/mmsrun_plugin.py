"""The plugin's end of mmsrun's protocol, for sequencers written in Python.

Copy this file and mmsrun_plugin_v1_pb2.py next to your script. They need the
packages grpcio, protobuf and cryptography.
"""

import base64
import datetime
import os
import sys
import threading
import time
import traceback
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from typing import Any

import grpc
from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec

import mmsrun_plugin_v1_pb2 as pb

PROTOCOL_VERSION = 1


@dataclass(frozen=True)
class Sequencer:
    """A description and one function.

    The function takes a job and a test of whether to stop, which it should
    call often. It yields each better sequence, and may end with an answer.
    """

    description: pb.Sequencer
    run: Callable[[pb.Job, Callable[[], bool]], Iterator[pb.Sequence | pb.Answer]]


def serve(*sequencers: Sequencer) -> None:
    """Offer the sequencers to the host, until it has finished with them."""
    if os.environ.get("MMSRUN_PLUGIN") != "sequencer":
        sys.exit('This is a plugin for mmsrun to start. Try "mmsrun plugin check".')
    service = _Service(sequencers)
    server = grpc.server(
        # Threads start on demand. With too few, jobs would spend their time waiting.
        ThreadPoolExecutor(max_workers=1024),
        handlers=service.handlers(),
        options=[("grpc.max_receive_message_length", -1)],
    )
    credentials, certificate = _mutual_tls()
    if sys.platform == "win32":
        port = server.add_secure_port("127.0.0.1:0", credentials)
        address = f"tcp|127.0.0.1:{port}"
    else:
        path = os.path.join(os.environ["PLUGIN_UNIX_SOCKET_DIR"], "plugin")
        server.add_secure_port(f"unix:{path}", credentials)
        address = f"unix|{path}"
    server.start()
    print(f"1|{PROTOCOL_VERSION}|{address}|grpc|{certificate}", flush=True)
    service.finished.wait()
    server.stop(grace=0.1).wait()


class _Service:
    def __init__(self, sequencers: tuple[Sequencer, ...]) -> None:
        self.sequencers = {s.description.name: s for s in sequencers}
        self.finished = threading.Event()

    def handlers(self) -> list[grpc.GenericRpcHandler]:
        plugin = {
            "Describe": grpc.unary_unary_rpc_method_handler(
                self.describe, None, pb.DescribeResponse.SerializeToString
            ),
            "Run": grpc.stream_stream_rpc_method_handler(
                self.run, pb.RunRequest.FromString, pb.RunResponse.SerializeToString
            ),
        }
        controller = {"Shutdown": grpc.unary_unary_rpc_method_handler(self.shutdown)}
        return [
            grpc.method_handlers_generic_handler("mmsrun.plugin.v1.Plugin", plugin),
            grpc.method_handlers_generic_handler("plugin.GRPCController", controller),
        ]

    def describe(self, request: bytes, call: grpc.ServicerContext) -> pb.DescribeResponse:
        descriptions = [s.description for s in self.sequencers.values()]
        return pb.DescribeResponse(sequencers=descriptions)

    def shutdown(self, request: bytes, call: grpc.ServicerContext) -> bytes:
        self.finished.set()
        return b""

    def run(
        self, requests: Iterator[pb.RunRequest], call: grpc.ServicerContext
    ) -> Iterator[pb.RunResponse]:
        job = next(requests).job
        answer = pb.Answer()
        try:
            for found in self.sequencers[job.sequencer].run(job, _stop_test(job, requests)):
                if isinstance(found, pb.Answer):
                    answer = found
                    break
                yield pb.RunResponse(candidate=found)
        except Exception:
            call.abort(grpc.StatusCode.UNKNOWN, traceback.format_exc(limit=-2)[-2000:].strip())
        yield pb.RunResponse(answer=answer)


def _stop_test(job: pb.Job, requests: Iterator[pb.RunRequest]) -> Callable[[], bool]:
    """Return a test that holds at the time limit, on a Stop, or once the call is over."""
    deadline = time.monotonic() + (job.time_limit or float("inf"))
    stopped = threading.Event()

    def listen() -> None:
        try:
            any(request.HasField("stop") for request in requests)
        except grpc.RpcError:
            pass  # the host has cancelled the call
        stopped.set()

    threading.Thread(target=listen, daemon=True).start()
    return lambda: stopped.is_set() or time.monotonic() >= deadline


def _mutual_tls() -> tuple[grpc.ServerCredentials, str]:
    """Return credentials that admit only the host, and our certificate for the handshake."""
    key: Any = ec.generate_private_key(ec.SECP256R1())  # older stubs lack private_bytes
    name = x509.Name([x509.NameAttribute(x509.NameOID.COMMON_NAME, "localhost")])
    now = datetime.datetime.now(datetime.timezone.utc)
    certificate = (
        x509.CertificateBuilder()
        .subject_name(name)
        .issuer_name(name)
        .public_key(key.public_key())
        .serial_number(x509.random_serial_number())
        .not_valid_before(now - datetime.timedelta(minutes=1))
        .not_valid_after(now + datetime.timedelta(days=3650))
        .add_extension(x509.SubjectAlternativeName([x509.DNSName("localhost")]), critical=False)
        .sign(key, hashes.SHA256())
    )
    pem = serialization.Encoding.PEM
    secret = key.private_bytes(pem, serialization.PrivateFormat.PKCS8, serialization.NoEncryption())
    credentials = grpc.ssl_server_credentials(
        [(secret, certificate.public_bytes(pem))],
        root_certificates=os.environ["PLUGIN_CLIENT_CERT"].encode(),
        require_client_auth=True,
    )
    der = certificate.public_bytes(serialization.Encoding.DER)
    return credentials, base64.b64encode(der).decode().rstrip("=")
