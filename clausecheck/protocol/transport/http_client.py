"""Sets up the HTTP client: certificates, the proxy and headers. Whatever is wrong with them is a UserError."""

import ipaddress
import os
import re
import socket
import ssl
from contextlib import suppress
from pathlib import Path
from urllib.parse import urlsplit
from urllib.request import getproxies, proxy_bypass

import httpx

from clausecheck.base.errors import UserError
from clausecheck.base.files import decode, read_bytes
from clausecheck.protocol.transport.route import Route
from clausecheck.protocol.transport.secrets import environment_headers

KEY_PASSWORD = "CLAUSECHECK_KEY_PASSWORD"
_CERTIFICATE = re.compile(r"-----BEGIN CERTIFICATE-----[\sA-Za-z0-9+/=]*-----END CERTIFICATE-----", re.ASCII)


def open_client(url: str, route: Route) -> tuple[httpx.Client, str]:
    """Return the client, and the name of the variable whose proxy it goes through, if any."""
    headers = {"Content-Type": "application/json", **environment_headers()}
    try:
        request = httpx.Request("POST", url, headers=headers)
    except (httpx.InvalidURL, ValueError):
        raise UserError("the URL, or a CLAUSECHECK_HEADER_ variable, holds something that HTTP forbids") from None
    tls = _tls(route) if request.url.scheme == "https" else ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
    variable, proxy = _proxy(request.url)
    try:
        return httpx.Client(headers=headers, verify=tls, proxy=proxy, trust_env=False), variable
    except ImportError:
        raise UserError(f"{variable} names a SOCKS proxy, which needs `pip install httpx[socks]`") from None


def is_loopback(host: str) -> bool:
    """Return whether the host is this machine, by its spelling alone. No name is looked up."""
    host = host.lower().rstrip(".")
    with suppress(OSError, ValueError):
        host = socket.inet_ntoa(socket.inet_aton(host))  # 127.1 and the like
    try:
        address = ipaddress.ip_address(host)
    except ValueError:
        return host.rpartition(".")[2] == "localhost"
    address = getattr(address, "ipv4_mapped", None) or address
    return address.is_loopback or address.is_unspecified


def _proxy(url: httpx.URL) -> tuple[str, httpx.Proxy | None]:
    proxies = {} if is_loopback(url.host) else getproxies()
    scheme = next((scheme for scheme in (url.scheme, "all") if proxies.get(scheme)), None)
    if scheme is None or proxy_bypass(url.netloc.decode()):
        return "", None
    variable, address = f"{scheme.upper()}_PROXY", proxies[scheme].strip()
    address = address if "://" in address else f"http://{address}"
    with suppress(httpx.InvalidURL, ValueError):
        parts = urlsplit(address)
        if parts.hostname and parts.port != 0 and " " not in parts.hostname:
            return variable, httpx.Proxy(address)
    # The value is not shown, since it may hold a password.
    raise UserError(f"{variable} must look like http://HOST:PORT; correct it, or put {url.host} in NO_PROXY")


def _tls(route: Route) -> ssl.SSLContext:
    context = _usual_authorities() if route.ca_file is None else _authorities_in(Path(route.ca_file))
    if route.client_cert is not None:
        _identify(context, route.client_cert, route.client_key)
    return context


def _usual_authorities() -> ssl.SSLContext:
    try:
        return httpx.create_ssl_context()
    except OSError as error:
        cause = "it holds no certificate in PEM" if isinstance(error, ssl.SSLError) else error.strerror
        raise UserError(f"cannot read SSL_CERT_FILE, {os.environ.get('SSL_CERT_FILE')}: {cause}") from None


def _authorities_in(path: Path) -> ssl.SSLContext:
    data = read_bytes(path)
    blocks = "\n".join(_CERTIFICATE.findall(decode(data)))
    pem = "\n".join(filter(None, map(str.strip, blocks.splitlines())))
    if data:  # with none, Python would trust the machine's authorities instead
        with suppress(ssl.SSLError, ValueError):
            return ssl.create_default_context(cadata=pem or data)
    raise UserError(f"--ca-file {path} holds no readable certificate, in PEM or DER")


def _identify(context: ssl.SSLContext, certificate: str, key: str | None) -> None:
    holder, unlocked = key or certificate, []

    def password() -> str:
        """Return the key's password, for which OpenSSL would otherwise ask at the terminal."""
        if KEY_PASSWORD not in os.environ:
            raise UserError(f"the key in {holder} is encrypted; put its password in {KEY_PASSWORD}")
        unlocked.append(holder)
        return os.environ[KEY_PASSWORD]

    if b"CERTIFICATE-----" not in read_bytes(Path(certificate)):
        raise UserError(f"--client-cert {certificate} holds no certificate in PEM; convert it, or save it as ASCII")
    if b"PRIVATE KEY-----" not in read_bytes(Path(holder)):
        raise UserError(f"{holder} holds no private key in PEM; name the file that does with --client-key")
    try:
        context.load_cert_chain(certificate, key, password)
    except (OSError, ValueError) as error:
        if "MISMATCH" in str(error):
            raise UserError(f"the key in {holder} does not belong to the certificate in {certificate}") from None
        if unlocked:
            raise UserError(f"{KEY_PASSWORD} does not open the key in {holder}") from None
        raise UserError(f"cannot use {certificate} with the key in {holder}: one is damaged ({error})") from None
