"""Optimise a Python function with Hullfront, and watch the front grow in the browser.

    from hullfront import optimize

    def beam(b, h):
        return {"mass": 7.85 * b * h, "stress": 6e3 / (b * h**2)}

    front = optimize("beam.toml", beam, budget=100)

The problem has `protocol = "manual"` under [simulator], and the server is running.
This file needs Python 3.8 or later, and nothing but the standard library.
"""

from __future__ import annotations

import http.client
import inspect
import json
import math
import os
import sys
import time
import urllib.error
import urllib.parse
import urllib.request
from collections.abc import Mapping
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from pathlib import Path
from typing import Any, Callable

DEFAULT_URL = "http://127.0.0.1:8080"
DEFAULT_BUDGET = 100
# A function that raises this often before it has once worked has a bug, and must not use up the budget.
HOPELESS = 5


class HullfrontError(Exception):
    """The server refused a request, or could not be reached."""


class Front(list):
    """The designs of a front, each a dict by column. `run` is the run's number, and `url` its page."""

    run: int
    url: str


class Server:
    """The JSON API. Once it has answered, it is waited for through a restart."""

    def __init__(self, url: str | None = None, token: str | None = None, patience: float = 600) -> None:
        self.url = (url or os.environ.get("HULLFRONT_URL") or DEFAULT_URL).rstrip("/")
        self.token = token or os.environ.get("HULLFRONT_TOKEN")
        self.patience = patience
        self.has_answered = False
        is_local = urllib.parse.urlsplit(self.url).hostname in ("localhost", "127.0.0.1", "::1")
        self.opener = urllib.request.build_opener(urllib.request.ProxyHandler({} if is_local else None))

    def call(self, path: str, body: Any = None) -> Any:
        """GET a path below /api/v1, or POST a body to it: bytes as they are, and anything else as JSON."""
        return json.loads(self.text(path, body))

    def text(self, path: str, body: Any = None) -> str:
        data = body if body is None or isinstance(body, bytes) else json.dumps(body).encode()
        headers = {"Authorization": f"Bearer {self.token}"} if self.token else {}
        request = urllib.request.Request(f"{self.url}/api/v1{path}", data, headers)
        deadline = time.monotonic() + self.patience
        while True:
            try:
                with self.opener.open(request) as response:
                    self.has_answered = True
                    return response.read().decode()
            except urllib.error.HTTPError as refusal:
                cause = _cause(refusal)
                is_passing = refusal.code >= 500  # as with a full disk, or a proxy whose server restarts
            except (OSError, http.client.HTTPException) as fault:
                cause, is_passing = f"{self.url} does not answer ({fault}); start the server, or give its url", True
            if not is_passing or not self.has_answered or time.monotonic() > deadline:
                raise HullfrontError(cause)
            time.sleep(1)


def optimize(
    problem: str | int | os.PathLike,
    function: Callable[..., Any],
    budget: int | None = None,
    *,
    workers: int = 1,
    run: int | None = None,
    url: str | None = None,
    token: str | None = None,
    **terms: Any,
) -> Front:
    """Evaluate designs with a function until the budget is spent, and return the front.

    problem   A problem file's path or text, or the id of a problem on the server.
    function  Takes the variables by name, or one dict of them. It returns the outputs as a
              dict, or in their order. An exception, None or NaN marks the design as failed.
    budget    The most evaluations in all: 100 by default, or with `run` what that run has.
    workers   Designs at once, each on a thread of its own.
    run       The number of a run to carry on with, pending designs first. The problem is then not used.
    url       The server's. The default is HULLFRONT_URL, or else port 8080 of this machine.
    token     The server's, if it has one. The default is HULLFRONT_TOKEN.
    terms     Further keys of POST /runs, such as name, seed, method or reuse.
    """
    server = Server(url, token)
    if run is None:
        run = _start(server, problem, {"budget": DEFAULT_BUDGET if budget is None else budget, **terms})
    else:
        _resume(server, run, budget or 0)
    page = f"{server.url}/runs/{run}"
    print(f"Run {run}: watch it at {page}", file=sys.stderr)
    try:
        _Search(server, run, function).work(workers)
    except BaseException:
        print(f"No result that was told is lost. Carry on with optimize(..., run={run}).", file=sys.stderr)
        raise
    report = server.call(f"/runs/{run}")
    warnings = [note["text"] for note in report.get("notes", []) if note["warning"]] + report.get("cautions", [])
    for warning in warnings + ([report["shortfall"]["message"]] if report["shortfall"] else []):
        print("Warning:", warning, file=sys.stderr)
    front = Front(server.call(f"/runs/{run}/front.json")["designs"])
    front.run, front.url = run, page
    return front


def _cause(refusal: urllib.error.HTTPError) -> str:
    try:
        return json.load(refusal)["error"]
    except (ValueError, KeyError):
        return f"the server answered with status {refusal.code}"


def _start(server: Server, problem: str | int | os.PathLike, terms: dict[str, Any]) -> int:
    if isinstance(problem, str) and "\n" in problem:
        name, edit = "Python", {"text": problem}
    elif isinstance(problem, os.PathLike) or str(problem).endswith(".toml") or os.path.isfile(str(problem)):
        name, edit = Path(problem).name, _upload(server, Path(problem))
    else:
        name, edit = str(problem), None
    text = edit["text"] if edit else server.text(f"/problems/{urllib.parse.quote(name, safe='')}/problem.toml")
    draft = server.call("/problems/check", {"text": text})["draft"]
    if draft and not any(row.get("protocol") == "manual" for row in draft["tables"]["simulator"]):
        raise HullfrontError('the problem must have a [simulator] table with protocol = "manual" and the outputs of your function')
    return server.call("/runs", {"problem": name, "edit": edit, **terms})["id"]


def _upload(server: Server, path: Path) -> dict[str, Any]:
    """Read a problem file, and send the server the tables and offsets that it names."""
    text = path.read_text(encoding="utf-8-sig")
    tables = (server.call("/problems/check", {"text": text})["draft"] or {}).get("tables", {})
    names = [row.get(key) for table, key in (("surrogate", "table"), ("hull", "offsets")) for row in tables.get(table, [])]
    return {"text": text, "files": {name: server.call("/files", (path.parent / name).read_bytes())["hash"] for name in names if name}}


def _resume(server: Server, run: int, budget: int) -> None:
    state = server.call(f"/runs/{run}")
    if budget > state["budget"] or state["status"] == "stopped":
        server.call(f"/runs/{run}/resume", {"budget": max(budget, state["budget"])})


class _Search:
    """Keeps the workers busy with one run's designs."""

    def __init__(self, server: Server, run: int, function: Callable[..., Any]) -> None:
        self.server, self.path, self.function = server, f"/runs/{run}", function
        tables = server.call("/problems/check", {"text": server.text(f"{self.path}/problem.toml")})["draft"]["tables"]
        self.outputs = [name.strip() for name in tables["simulator"][0]["outputs"].split(",")]
        variables = {row["name"] for row in tables["variable"]}
        self.takes_dict = _takes_dict(function, variables)
        self.whole = {row["name"] for row in tables["variable"] if row.get("type") == "integer" or "values" in row}
        self.waiting: list[dict[str, Any]] = server.call(self.path).get("pending", [])
        self.has_worked, self.errors = False, 0
        self.doubtful: list[dict[str, Any]] = []  # failures from before the function has once worked
        self.taken: set[int] = set()

    def work(self, workers: int) -> None:
        running: dict[Future, int] = {}
        with ThreadPoolExecutor(workers) as pool:
            try:
                while True:
                    for design in self.next(workers - len(running), is_idle=not running):
                        running[pool.submit(self.evaluate, design) if workers > 1 else _now(self.evaluate, design)] = design["id"]
                    if not running:
                        return
                    for future in wait(running, return_when=FIRST_COMPLETED).done:
                        self.report(running.pop(future), future)
            finally:  # what is under way may have taken hours
                for future, design_id in running.items():
                    if future.exception() is None and "outputs" in future.result():
                        self.tell({"id": design_id, **future.result()})

    def next(self, count: int, is_idle: bool) -> list[dict[str, Any]]:
        designs, self.waiting = self.waiting[:count], self.waiting[count:]
        if len(designs) < count:
            designs += self.server.call(f"{self.path}/ask", {"count": count - len(designs)})["designs"]
        if not designs and is_idle and self.doubtful:  # the method waits for them
            self.tell_doubtful()
            return self.next(count, is_idle)
        if not designs and is_idle:  # the answer to an ask may have been lost in a restart
            designs = [design for design in self.server.call(self.path).get("pending", []) if design["id"] not in self.taken][:count]
        self.taken.update(design["id"] for design in designs)
        return designs

    def evaluate(self, design: dict[str, Any]) -> dict[str, Any]:
        variables = {name: value if name in self.whole or isinstance(value, str) else float(value) for name, value in design["variables"].items()}
        try:
            result = self.function(variables) if self.takes_dict else self.function(**variables)
        except Exception as error:
            return {"failure": f"{type(error).__name__}: {error}"[:1000], "error": error}
        return self.statement(result)

    def statement(self, result: Any) -> dict[str, Any]:
        if result is None:
            return {"failure": "the function returned None"}
        if not isinstance(result, Mapping):
            values = list(result) if hasattr(result, "__iter__") else [result]
            if len(values) != len(self.outputs):
                raise HullfrontError(f"the function returned {len(values)} values for the outputs {', '.join(self.outputs)}")
            result = dict(zip(self.outputs, values))
        if not any(name in result for name in self.outputs):
            raise HullfrontError(f"the function returned none of the outputs {', '.join(self.outputs)}")
        outputs = {name: math.nan if result[name] is None else float(result[name]) for name in self.outputs if name in result}
        for name, value in outputs.items():
            if not math.isfinite(value):
                return {"failure": f"{name} is {value}"}
        return {"outputs": outputs}

    def report(self, design_id: int, future: Future) -> None:
        statement = {"id": design_id, **future.result()}
        self.has_worked = self.has_worked or "outputs" in statement
        if "error" in statement and not self.has_worked:
            self.doubtful.append(statement)
            self.errors += 1
            if self.errors >= HOPELESS:
                raise statement["error"]
            return
        self.tell_doubtful()
        self.tell(statement)

    def tell_doubtful(self) -> None:
        while self.doubtful:
            self.tell(self.doubtful.pop(0))

    def tell(self, statement: dict[str, Any]) -> None:
        statement.pop("error", None)
        if "failure" in statement:
            print(f"Design {statement['id']} failed: {statement['failure']}", file=sys.stderr)
        for warning in self.server.call(f"{self.path}/tell", statement).get("warnings", []):
            print("Warning:", warning, file=sys.stderr)


def _now(function: Callable[..., Any], *arguments: Any) -> Future:
    """Call on this thread, which programs with a window or a COM interface need."""
    future: Future = Future()
    future.set_result(function(*arguments))
    return future


def _takes_dict(function: Callable[..., Any], variables: set[str]) -> bool:
    try:
        inspect.signature(function).bind(**dict.fromkeys(variables))
    except (TypeError, ValueError):
        return True
    return False
