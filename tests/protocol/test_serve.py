import json
import socket
import struct
import subprocess
import sys

import httpx
import pytest

from tests.runs import run

DAY = {"date": "2027-06-01", "settlement": "72"}
CRUDE = {"product": "crude", "month": "2027-12"}
GOOD = {"jsonrpc": "2.0", "id": "next", "method": "expiry", "params": CRUDE}


def serve(*flags):
    pipe = subprocess.PIPE
    return subprocess.Popen(
        [sys.executable, "-m", "clausecheck", "serve", *flags], stdin=pipe, stdout=pipe, stderr=pipe
    )


@pytest.fixture(scope="module")
def exchange():
    with serve() as server:

        def send(line):
            server.stdin.write(line + b"\n" + json.dumps(GOOD).encode() + b"\r\n")
            server.stdin.flush()
            reply, following = (json.loads(server.stdout.readline()) for _ in range(2))
            assert following == {"jsonrpc": "2.0", "id": "next", "result": {"date": "2027-11-16"}}
            return reply

        yield send
        assert server.communicate() == (b"", b"")


@pytest.mark.parametrize(
    ("method", "params", "code", "said"),
    [
        ("expiry", CRUDE | {"product": "tin"}, -32602, "tin"),
        ("expiry", CRUDE | {"month": "2027-13"}, -32602, "01 to 12"),
        ("expiry", CRUDE | {"month": "2027-12\n"}, -32602, "month"),
        ("expiry", CRUDE | {"month": "9999-12"}, -32602, "outside the calendar"),
        ("expiry", CRUDE | {"futures_last_trade": "0001-01-01"}, -32602, "outside the calendar"),
        ("expiry", {"product": "crude"}, -32602, "month"),
        ("expiry", [], -32602, "object"),
        ("business_day", {"product": "crude", "date": "1900-01-01"}, -32602, "outside the calendar"),
        ("check_price", {"product": "crude", "price": "NaN"}, -32602, "finite"),
        ("check_price", {"product": "crude", "price": "1e999999999"}, -32602, "1e15"),
        ("check_price", {"product": "crude", "price": "1e-999999999"}, -32602, "1e-60"),
        ("check_price", {"product": "crude", "price": "abc"}, -32602, "decimal"),
        ("check_price", {"product": "gsci", "price": "cabinet"}, -32602, "no cabinet"),
        ("fixing", {"product": "audjpy", "aud_usd": "1", "jpy_usd": "0"}, -32602, "above zero"),
        ("exercise_notice", CRUDE | {"product": "gsci", "received_at": "2027-06-01T10:00:00"}, -32602, "offset"),
        ("exercise_notice", CRUDE | {"product": "gsci", "received_at": "0001-01-01T00:00:00Z"}, -32602, "date"),
        ("exercise_notice", CRUDE | {"product": "audjpy", "received_at": "2500-01-01T00:00:00Z"}, -32602, "calendar"),
        ("strikes", CRUDE | {"days": []}, -32602, "days"),
        ("strikes", CRUDE | {"days": [DAY, DAY]}, -32602, "oldest first"),
        ("strikes", CRUDE | {"days": [DAY, {"date": "2027-06-02", "settlement": "1e12"}]}, -32602, "100,000 strikes"),
        ("strikes", CRUDE | {"days": [DAY], "resolution": {"increment": "0"}}, -32602, "above zero"),
        ("strikes", CRUDE | {"product": "copper", "days": [DAY]}, -32001, "copper"),
        ("assign", CRUDE | {"right": "put", "strike": "1", "exercised": 1, "shorts": [], "seed": 1}, -32602, "only 0"),
        ("position_status", {"product": "copper", "position": 1}, -32001, "--tables"),
        ("settle", {}, -32601, "settle"),
    ],
)
def test_bad_parameters_get_a_plain_error_and_the_server_goes_on(exchange, method, params, code, said):
    reply = exchange(json.dumps({"jsonrpc": "2.0", "id": 7, "method": method, "params": params}).encode())
    assert (reply["id"], reply["error"]["code"]) == (7, code)
    assert said in reply["error"]["message"]


@pytest.mark.parametrize(
    ("line", "code"),
    [
        (b"not json", -32700),
        (b"\xff\xfe", -32700),
        (b'{"id":1,"method":"expiry","params":{"x":NaN}}', -32700),
        (b'{"id":1,"method":"expiry","params":' + b"[" * 100_000, -32700),
        (b"[]", -32600),
        (b'{"id":1}', -32600),
        (b"x" * 17 * 2**20, -32600),
    ],
    ids=["words", "bytes", "NaN", "nesting", "batch", "no method", "too long"],
)
def test_a_line_that_is_no_request_gets_an_error_and_the_server_goes_on(exchange, line, code):
    assert exchange(line)["error"]["code"] == code


def test_unknown_fields_are_ignored(exchange):
    reply = exchange(json.dumps(GOOD | {"params": CRUDE | {"desk": [1]}, "trace": 1}).encode())
    assert reply["result"] == {"date": "2027-11-16"}


def test_http_serves_single_requests_batches_and_a_run(tmp_path):
    with serve("--http", "0", "--reading", "copper.shift=once") as server:
        try:
            url = server.stderr.readline().decode().split()[-1]
            assert url.startswith("http://127.0.0.1:")
            assert httpx.post(url, json=GOOD).json()["result"] == {"date": "2027-11-16"}
            assert ["error" in reply for reply in httpx.post(url, json=[GOOD, 5]).json()] == [False, True]
            assert httpx.post(url, content=b"{").json()["error"]["code"] == -32700
            result = run(tmp_path, "--url", url, "--clause", "117101.E", "--reading", "copper.shift=once")
            assert (result.status, result.readings()) == (0, {"copper.shift": ["once"]})
        finally:
            server.kill()


def test_http_is_quiet_when_a_client_hangs_up_and_sends_no_length_with_204():
    body = json.dumps([GOOD] * 200).encode()
    post = b"POST / HTTP/1.1\r\nContent-Length: %d\r\n\r\n%s" % (len(body), body)
    with serve("--http", "0") as server:
        try:
            url = httpx.URL(server.stderr.readline().decode().split()[-1])
            for sent in (post[:10], post[:-10], post):
                with socket.create_connection((url.host, url.port)) as client:
                    client.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, struct.pack("ii", 1, 0))  # closes by a reset
                    client.sendall(sent)
            assert len(httpx.post(url, json=[GOOD] * 2000).json()) == 2000
            response = httpx.post(url, json={"jsonrpc": "2.0", "method": "describe"})
        finally:
            server.kill()
        assert server.stderr.read() == b""
    assert response.status_code == 204 and "Content-Length" not in response.headers
