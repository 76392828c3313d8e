"""Build the site: the lab, the course, the manual and the reference.

python docs/build.py [--serve] [--port 8000] [--out docs/_site]

The files work under any path on any static host, and ask nothing of any other.
"""

import argparse
import os
import subprocess
import sys
from contextlib import suppress
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from importlib.util import find_spec
from pathlib import Path
from tempfile import TemporaryDirectory

HERE = Path(__file__).resolve().parent
sys.path.insert(0, str(HERE / "web"))


def build(out: Path) -> None:
    if not all(map(find_spec, ("swarmlab", "sphinx", "myst_parser", "furo"))):
        raise SystemExit("The site needs the 'site' extra: pip install -e '.[site]'")
    import bundling
    import publishing
    import staging

    publishing.check_folder(out)
    with TemporaryDirectory() as scratch:  # so that a failure leaves the old site whole
        source, site = Path(scratch, "source"), Path(scratch, "site")
        bundling.bundle(site / "lab", staging.stage(source))
        sphinx = ["-m", "sphinx", "-q", "-W", "-d", Path(scratch, "cache"), source, site]
        subprocess.run([sys.executable, *map(str, sphinx)], check=True)
        publishing.publish(site, out)


class Handler(SimpleHTTPRequestHandler):
    def guess_type(self, path: str | os.PathLike[str]) -> str:
        """The system's own table may lack these two, or have them wrong."""
        own = {".js": "text/javascript", ".wasm": "application/wasm"}
        return own.get(Path(path).suffix) or super().guess_type(path)

    def log_message(self, *_: object) -> None:
        pass


def server(folder: Path, port: int) -> ThreadingHTTPServer:
    return ThreadingHTTPServer(("127.0.0.1", port), partial(Handler, directory=str(folder)))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--serve", action="store_true", help="then serve it on this machine")
    parser.add_argument("--port", type=int, help="default: 8000, or any that is free")
    parser.add_argument("--out", type=Path, default=HERE / "_site", help="default: docs/_site")
    parser.add_argument("--check", action="store_true", help="only lint the JavaScript")
    options = parser.parse_args()
    options.out = options.out.expanduser()
    if options.check:
        import bundling

        bundling.install()
        bundling.node_tool("npm", "run", "--silent", "check")
        return
    print("Building the site. The first time, this takes a minute or two.", flush=True)
    try:
        build(options.out.resolve())
    except subprocess.CalledProcessError as error:
        raise SystemExit(f"The build failed in {' '.join(error.cmd[:3])}: see above.") from None
    print(f"Wrote {options.out}")
    for port in () if not options.serve else (8000, 0) if options.port is None else [options.port]:
        with suppress(OSError, OverflowError), server(options.out, port) as serving:
            address = f"http://127.0.0.1:{serving.server_port}/"
            print(
                f"The site is at {address} and the lab at {address}lab/. Ctrl-C ends it.",
                flush=True,
            )
            with suppress(KeyboardInterrupt):
                serving.serve_forever()
            return
    if options.serve:
        raise SystemExit(f"Port {options.port} cannot be used. Choose another --port.")


if __name__ == "__main__":
    main()
