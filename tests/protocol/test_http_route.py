"""Certificates, proxies and redirects, on loopback servers."""

import os
import socket
import ssl

import pytest
import trustme
from cryptography.hazmat.primitives import serialization

from clausecheck.base.errors import UserError
from clausecheck.protocol.transport.connection import Connection
from clausecheck.protocol.transport.http_client import is_loopback
from clausecheck.protocol.transport.route import Route
from clausecheck.protocol.transport.target import Target
from tests.protocol.http_desk import http_desk
from tests.support import clausecheck

ELSEWHERE = "http://desk.invalid/rpc"  # only ever a name that a test's own proxy is given


@pytest.fixture(autouse=True)
def loopback_only(monkeypatch):
    for name in [name for name in os.environ if name.lower().endswith("_proxy")]:
        monkeypatch.delenv(name)
    look_up = socket.getaddrinfo

    def refusing(host, *rest, **named):
        if host != "127.0.0.1":
            raise socket.gaierror(f"no look-up of {host}")
        return look_up(host, *rest, **named)

    monkeypatch.setattr(socket, "getaddrinfo", refusing)


def reach(url, **route):
    with Connection(Target.named(None, url, None, Route(retry_for=0, **route))) as connection:
        return connection.description.protocol


@pytest.fixture(scope="module")
def pki(tmp_path_factory):
    folder, authority = tmp_path_factory.mktemp("pki"), trustme.CA()
    client, pem = authority.issue_cert("client.invalid"), authority.cert_pem.bytes().decode()
    key = serialization.load_pem_private_key(client.private_key_pem.bytes(), None)
    locked = serialization.BestAvailableEncryption(b"sesame")
    files = {
        "ca.pem": pem.encode(),
        "ca.der": ssl.PEM_cert_to_DER_cert(pem),
        "ca-notepad.pem": f"Société\n{pem}".replace("\n", "\r\n").encode("utf-16"),
        "other-ca.pem": trustme.CA().cert_pem.bytes(),
        "both.pem": client.private_key_and_cert_chain_pem.bytes(),
        "cert.pem": client.cert_chain_pems[0].bytes(),
        "key.pem": client.private_key_pem.bytes(),
        "locked.pem": key.private_bytes(serialization.Encoding.PEM, serialization.PrivateFormat.PKCS8, locked),
        "other-key.pem": authority.private_key_pem.bytes(),
        "empty.pem": b"",
    }
    for name, data in files.items():
        (folder / name).write_bytes(data)
    context = ssl.create_default_context(ssl.Purpose.CLIENT_AUTH, cadata=pem)
    context.verify_mode = ssl.CERT_REQUIRED
    authority.issue_cert("127.0.0.1").configure_cert(context)
    with http_desk(tls=context) as server:
        yield folder, server.url


@pytest.fixture
def secure(pki, monkeypatch):
    monkeypatch.chdir(pki[0])
    return pki[1]


@pytest.mark.parametrize("authority", ["ca.pem", "ca.der", "ca-notepad.pem"])
def test_a_private_authority_and_a_client_certificate(secure, authority):
    assert reach(secure, ca_file=authority, client_cert="both.pem") == 1


def test_the_flags_reach_a_server_that_demands_a_certificate(pki):
    folder, url = pki
    flags = ("--ca-file", folder / "ca.pem", "--client-cert", folder / "cert.pem", "--client-key", folder / "key.pem")
    assert clausecheck("smoke", "--url", url, *flags).returncode == 0


def test_an_encrypted_key_takes_its_password_from_the_environment(secure, monkeypatch):
    route = {"ca_file": "ca.pem", "client_cert": "cert.pem", "client_key": "locked.pem"}
    monkeypatch.setenv("CLAUSECHECK_KEY_PASSWORD", "sesame")
    assert reach(secure, **route) == 1
    monkeypatch.setenv("CLAUSECHECK_KEY_PASSWORD", "barley")
    with pytest.raises(UserError, match="does not open"):
        reach(secure, **route)


@pytest.mark.parametrize(
    ("route", "said"),
    [
        ({"client_cert": "both.pem"}, "name that with --ca-file"),
        ({"ca_file": "other-ca.pem", "client_cert": "both.pem"}, "CERTIFICATE_VERIFY_FAILED"),
        ({"ca_file": "ca.pem"}, "--client-cert"),
        ({"ca_file": "absent.pem"}, "cannot read absent.pem"),
        ({"ca_file": "."}, "cannot read"),
        ({"ca_file": "empty.pem"}, "no readable certificate"),
        ({"ca_file": "key.pem"}, "no readable certificate"),
        ({"client_cert": "absent.pem"}, "cannot read absent.pem"),
        ({"client_cert": "ca.der"}, "no certificate in PEM"),
        ({"client_cert": "cert.pem"}, "no private key"),
        ({"client_cert": "cert.pem", "client_key": "other-key.pem"}, "does not belong"),
        ({"client_cert": "cert.pem", "client_key": "locked.pem"}, "is encrypted"),
        ({"client_key": "key.pem"}, "needs --client-cert"),
        ({"rate_limit": 0}, "--rate-limit takes"),
        ({"rate_limit": float("nan")}, "--rate-limit takes"),
    ],
)
def test_what_is_wrong_with_the_route_is_named(secure, route, said):
    with pytest.raises(UserError, match=said):
        reach(secure, **route)


def test_a_bad_certificate_variable_matters_only_where_it_is_used(secure, monkeypatch):
    monkeypatch.setenv("SSL_CERT_FILE", "absent.pem")
    with pytest.raises(UserError, match="SSL_CERT_FILE"):
        reach(secure)
    with http_desk() as plain:
        assert reach(plain.url) == reach(secure, ca_file="ca.pem", client_cert="both.pem") == 1


def test_a_flag_that_would_do_nothing_is_refused():
    with pytest.raises(UserError, match="https://"):
        Target.named(None, ELSEWHERE, None, Route(ca_file="ca.pem"))
    with pytest.raises(UserError, match="--rate-limit is for"):
        Target.named("desk", None, None, Route(rate_limit=1))


def test_a_proxy_is_used_but_never_for_loopback(monkeypatch):
    with http_desk() as proxy, http_desk() as direct:
        monkeypatch.setenv("HTTP_PROXY", proxy.url)
        assert reach(direct.url) == reach(ELSEWHERE) == 1
        monkeypatch.setenv("NO_PROXY", "desk.invalid")
        with pytest.raises(UserError, match="no look-up"):
            reach(ELSEWHERE)
    assert [post.path for post in proxy.posts] == [ELSEWHERE]


def test_loopback_is_known_by_any_spelling():
    assert all(map(is_loopback, ["LOCALHOST.", "a.localhost", "127.9.9.9", "127.1", "::1", "::ffff:127.0.0.1"]))
    assert not any(map(is_loopback, ["localhost.invalid", "notlocalhost", "127.0.0.1.invalid", "192.0.2.1"]))


@pytest.mark.parametrize(
    "setting", ["ftp://me:hunter2@proxy.invalid", "http://", "http://proxy.invalid:port", "http://["]
)
def test_a_bad_proxy_setting_is_named_without_its_password(monkeypatch, setting):
    monkeypatch.setenv("ALL_PROXY", setting)
    with pytest.raises(UserError, match="ALL_PROXY must") as refusal:
        reach(ELSEWHERE)
    assert "hunter2" not in str(refusal.value)
    with http_desk() as direct:
        assert reach(direct.url) == 1


def test_a_proxy_that_is_down_is_named(monkeypatch):
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        monkeypatch.setenv("HTTP_PROXY", f"127.0.0.1:{deaf.getsockname()[1]}")
        with pytest.raises(UserError, match="reached through the proxy in HTTP_PROXY"):
            reach(ELSEWHERE)


def test_a_redirect_names_its_target_and_is_not_followed():
    with (
        http_desk(lambda post: (308, "", {"Location": "/v2/rpc?ticket=private"})) as server,
        pytest.raises(UserError, match=f"HTTP 308, a redirect to {server.url}/v2/rpc, which"),
    ):
        reach(server.url)
    assert {post.path for post in server.posts} == {"/"}
