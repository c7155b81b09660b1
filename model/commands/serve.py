"""`serve`: run a WSGI app under gunicorn, or under waitress where gunicorn does not run."""

import contextlib
import gc
import logging
import os
import socket
import subprocess
import sys
import threading
from collections.abc import Callable, Iterator, Sequence
from typing import Any

from ..errors import InputError
from ..service.settings import Settings
from .console import note

_THREADS = 4
_FIRST_PAGE_SECONDS = 5
_TALKATIVE = ("debug", "info")
_ACCESS_LOG = (
    '%(h)s %(t)s "%(m)s %(U)s" %(s)s %(b)s %(M)sms'  # no query or referrer: they hold private tokens
)


def serve(load: Callable[[], Any], settings: Settings, background: Sequence[str] | None) -> None:
    """Serve the Flask app that `load` returns until interrupted, with a `background` command beside it."""
    host = f"[{settings.host}]" if ":" in settings.host else settings.host
    address = f"{host}:{_free_port(settings.host, settings.port)}"
    logging.basicConfig(format="[%(asctime)s] [%(process)d] [%(levelname)s] %(message)s")
    logging.getLogger("copepod_atlas").setLevel(settings.log_level.upper())
    # Loaded before the workers fork, so that they share it and start at once. It holds no garbage, and looking for
    # some would slow the start and stall a request now and then.
    gc.disable()
    app = load()
    # Dash sets itself up on its first request, with no lock, so that request comes before there are threads.
    app.test_client().get(f"{settings.url_prefix}healthz")
    gc.freeze()
    gc.enable()
    if settings.log_level in _TALKATIVE:
        note(f"Copepod Atlas is at http://{address}{settings.url_prefix} (Ctrl+C stops it)")
    with _alongside(background) if background else contextlib.nullcontext():
        if sys.platform == "win32":
            _waitress(app, address, settings)
        else:
            _gunicorn(app, address, settings)


def _free_port(host: str, port: int) -> int:
    """`port`, or any free one for 0. A server would retry a busy port for seconds before it gave up."""
    try:
        with socket.create_server(
            (host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET
        ) as probe:
            return probe.getsockname()[1]
    except (OSError, TypeError) as error:
        reason = str(getattr(error, "strerror", error)).partition(" (")[0]
        raise InputError(
            f"Cannot listen on {host}, port {port}: {reason}. Choose another --host or --port."
        ) from None


@contextlib.contextmanager
def _alongside(command: Sequence[str]) -> Iterator[None]:
    """Run a command once a first page has had time to load, at the lowest priority."""
    owner, quiet, started = os.getpid(), subprocess.DEVNULL, []

    def start() -> None:
        started.append(subprocess.Popen(command, stdin=quiet, stdout=quiet, stderr=quiet))
        if sys.platform != "win32":
            with contextlib.suppress(OSError):
                os.setpriority(os.PRIO_PROCESS, started[0].pid, 19)

    timer = threading.Timer(_FIRST_PAGE_SECONDS, start)
    timer.start()
    try:
        yield
    finally:
        if os.getpid() == owner:  # forked workers leave through here too
            timer.cancel()
            timer.join()
            for process in started:
                process.terminate()


def _gunicorn(app: Any, address: str, settings: Settings) -> None:
    from gunicorn.app.base import BaseApplication

    options = {
        "bind": address,
        "workers": settings.workers,
        "threads": _THREADS,
        "graceful_timeout": 5,
        "limit_request_line": 8_190,  # the most that gunicorn allows; a link can carry a whole species
        "loglevel": settings.log_level,
        "accesslog": "-" if settings.log_level in _TALKATIVE else None,
        "access_log_format": _ACCESS_LOG,
        "control_socket_disable": True,
    }

    class Server(BaseApplication):
        def load_config(self) -> None:
            for name, value in options.items():
                self.cfg.set(name, value)

        def load(self) -> Any:
            return app

    Server().run()


def _waitress(app: Any, address: str, settings: Settings) -> None:
    import waitress

    # Waitress would drop the proxies' headers before the app, which knows how many to trust, could see them.
    waitress.serve(
        app,
        listen=address,
        threads=_THREADS * settings.workers,
        clear_untrusted_proxy_headers=not settings.proxies,
    )
