"""The desk on a loopback port, behind a gateway whose habits a test supplies."""

import json
import threading
import time
from contextlib import contextmanager, suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from types import SimpleNamespace

from tests.protocol.unruly import few_months

DROP = object()  # closes the connection with no reply


def error(request, code):
    return {"jsonrpc": "2.0", "id": request and request["id"], "error": {"code": code, "message": "no"}}


class Post:
    def __init__(self, number, handler, desk):
        self.number, self.at, self.path, self.headers = number, time.monotonic(), handler.path, handler.headers
        self.body = handler.rfile.read(int(handler.headers["Content-Length"])).decode()
        message, self._desk = json.loads(self.body), desk
        self.batched = isinstance(message, list)
        self.requests = message if self.batched else [message]

    def replies(self, instead=lambda request: None):
        """The desk's, but for those that `instead` gives. A batch is answered back to front."""
        replies = [instead(each) or json.loads(self._desk.reply(json.dumps(each))) for each in self.requests]
        return replies[::-1] if self.batched else replies[0]


@contextmanager
def http_desk(gateway=lambda post: None, tls=None):
    """`gateway` returns None to let a post through, DROP, or a status with a body and perhaps headers."""
    desk, posts = few_months(), []

    class Handler(BaseHTTPRequestHandler):
        protocol_version = "HTTP/1.1"
        disable_nagle_algorithm = True

        def do_POST(self):
            posts.append(post := Post(len(posts), self, desk))
            response = gateway(post) or (200, post.replies())
            if response is DROP:
                self.close_connection = True
                return
            status, body, *headers = response
            body = (body if isinstance(body, str) else json.dumps(body)).encode()
            with suppress(OSError):  # the client has stopped waiting
                self.send_response(status)
                for name, value in dict(*headers, **{"Content-Length": len(body)}).items():
                    self.send_header(name, str(value))
                self.end_headers()
                self.wfile.write(body)

        def log_message(self, *args):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        if tls:
            server.socket = tls.wrap_socket(server.socket, server_side=True)
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        try:
            yield SimpleNamespace(url=f"http{'s' if tls else ''}://127.0.0.1:{server.server_port}", posts=posts)
        finally:
            server.shutdown()
