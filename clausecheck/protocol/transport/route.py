"""Holds the user's settings for reaching a system over HTTP."""

import msgspec

DEFAULT_RETRY_SECONDS = 30.0


class Route(msgspec.Struct, frozen=True):
    """Each field is the flag of the same name."""

    ca_file: str | None = None
    client_cert: str | None = None
    client_key: str | None = None
    rate_limit: float | None = None  # posts a second
    retry_for: float | None = None  # seconds

    @property
    def retry_seconds(self) -> float:
        return DEFAULT_RETRY_SECONDS if self.retry_for is None else self.retry_for

    def flags(self) -> list[str]:
        return [
            word
            for name, value in msgspec.structs.asdict(self).items()
            if value is not None
            for word in (f"--{name.replace('_', '-')}", value if isinstance(value, str) else f"{value:g}")
        ]

    def files(self) -> list[str]:
        return [path for path in (self.ca_file, self.client_cert, self.client_key) if path is not None]
