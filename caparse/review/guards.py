"""Who may talk to the server: only the page that it served, in a browser that was given the token."""

import secrets

from flask import Request, Response, abort

LOOPBACK = "127.0.0.1"
TOKEN_HEADER = "X-Caparse-Token"
_READING_METHODS = ("GET", "HEAD")
_HTTP_PORT = 80
_HEADERS = {
    "Cross-Origin-Opener-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Content-Security-Policy": "frame-ancestors 'none'",  # The rest of the policy is in the page.
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
}


class RequestGuard:
    """Refuses every request that lacks the token or does not come from the server's own address."""

    def __init__(self, port: int) -> None:
        self.token = secrets.token_urlsafe(24)
        self.url = f"http://{LOOPBACK}:{port}/?token={self.token}"
        suffix = "" if port == _HTTP_PORT else f":{port}"
        self._hosts = {LOOPBACK + suffix, "localhost" + suffix}

    def check(self, request: Request) -> None:
        """Ends the request with status 403 unless it may be answered."""
        # Another Host means that some site's name has been pointed at this machine.
        host = request.headers.get("Host")
        if host not in self._hosts:
            abort(403, "This server answers only under the address that `caparse review` printed.")
        is_reading = request.method in _READING_METHODS
        origin = request.headers.get("Origin")
        if origin != f"http://{host}" and not (is_reading and origin is None):
            abort(403, "This server takes requests only from its own page.")
        # No cookie: a browser would send it to every other program on this machine, whatever its port.
        given = request.headers.get(TOKEN_HEADER) or (is_reading and request.args.get("token")) or ""
        if not secrets.compare_digest(given.encode(errors="replace"), self.token.encode()):
            abort(403, "The token is missing or out of date. Open the link that `caparse review` printed.")


def shielded(response: Response) -> Response:
    """The response with the headers that keep it out of caches, frames and other sites."""
    response.headers.update(_HEADERS)
    response.headers.setdefault("Cache-Control", "no-store")
    return response
