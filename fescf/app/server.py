"""The local web server: its addresses, and how it starts."""

import logging
import secrets
import socket
import threading
import webbrowser
from collections.abc import Mapping
from concurrent.futures import wait
from pathlib import Path
from typing import Any

import uvicorn
from starlette.applications import Starlette
from starlette.concurrency import run_in_threadpool
from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.responses import FileResponse, HTMLResponse, JSONResponse, Response
from starlette.routing import Mount, Route
from starlette.staticfiles import StaticFiles

from fescf.app import pages, transfers
from fescf.app.actions import ACTIONS, UserAction
from fescf.app.guard import ADDRESS, TokenGuard
from fescf.app.jobs import TaskRunner
from fescf.app.outcomes import KINDS, ResultFolder, state_of
from fescf.app.project import LOADS_FILE, Project, files_in, loads_files, throw_files
from fescf.errors import InputError
from fescf.system.writing import make_folder

_PROGRESS_INTERVAL = 0.8  # seconds
# A stored page may run its own script, but it cannot reach this server or any other.
_STORED_PAGE = (
    "sandbox allow-scripts allow-downloads; default-src 'none'; script-src 'unsafe-inline'; "
    "style-src 'unsafe-inline'; img-src data:"
)


def serve(folder: Path, port: int, opens_browser: bool) -> None:
    """Print the page's address, and answer until Ctrl-C. Port 0 takes any free one."""
    make_folder(folder)
    try:
        listener = socket.create_server((ADDRESS, port))
    except OSError:
        raise InputError(f"--port {port} is in use or reserved. Give another, or none") from None
    port, token = listener.getsockname()[1], secrets.token_urlsafe(24)
    address = f"http://{ADDRESS}:{port}/?token={token}"
    print(f"fescf is at {address}", flush=True)
    print(f"The project is in {folder.resolve()}. Press Ctrl-C to stop.", flush=True)
    # The readers would repeat their warnings in the terminal after every entry.
    logging.getLogger("fescf").setLevel(logging.ERROR)
    site = ProjectSite(folder.resolve())
    if opens_browser:
        threading.Thread(target=webbrowser.open, args=(address,), daemon=True).start()
    app = TokenGuard(site.application(token), token, port)
    config = uvicorn.Config(app, log_level="warning", lifespan="off", ws="none")
    try:
        uvicorn.Server(config).run([listener])
    finally:
        site.runner.stop()


class ProjectSite:
    def __init__(self, folder: Path) -> None:
        self.folder, self.runner = folder, TaskRunner()
        self._writing = threading.Lock()

    def application(self, token: str) -> Starlette:
        routes = [
            Mount("/static", StaticFiles(packages=[("fescf.app", "static")])),
            Route("/state", self.state),
            Route("/feedback/{page}", self.feedback),
            Route("/upload", self.upload, methods=["POST"]),
            Route("/do/{action}", self.act, methods=["POST"]),
            Route("/file/{throw}/{loads}/{kind}/{name}", self.file),
            Route("/project.zip", self.archive),
            Route("/{page}", self.page),
        ]
        handlers = {InputError: self._refusal, OSError: self._refusal}
        return Starlette(routes=[Mount(f"/{token}", routes=routes)], exception_handlers=handlers)

    def page(self, request: Request) -> Response:
        project, page = self._project(request.query_params), request.path_params["page"]
        if page not in pages.PAGES:
            raise HTTPException(404)
        page = page if project.throw_name else "new"
        return HTMLResponse(pages.render(page, project, self.runner.latest))

    def feedback(self, request: Request) -> Response:
        project = self._project(request.query_params)
        return JSONResponse(pages.feedback(request.path_params["page"], project))

    def state(self, request: Request) -> Response:
        """Tell an open page whether it is out of date, and how far the task is."""
        if (task := self.runner.latest) and task.is_running:
            # The page learns of the end at once, and yet its questions take little from the task.
            wait([task.answer], _PROGRESS_INTERVAL)
        project = self._project(request.query_params)
        if task and task.is_running:
            progress = {"step": task.step}
        elif task and task.task == "measure" and not task.failure:
            progress = {"measured": pages.address("geometry", task.project)}
        else:
            progress = {"ended": task.task if task else ""}
        return JSONResponse(progress | _versions(project))

    async def act(self, request: Request) -> Response:
        if request.path_params["action"] not in ACTIONS:
            raise HTTPException(404)
        given = {key: str(value) for key, value in (await request.json()).items()}
        return JSONResponse(await run_in_threadpool(self._act, request, given))

    def _act(self, request: Request, given: Mapping[str, str]) -> dict[str, Any]:
        project = self._project(request.query_params, must_exist=True)
        with self._writing:
            action = ACTIONS[request.path_params["action"]]
            destination = action(done := UserAction(project, given, self.runner))
            answer = {"go": destination and pages.address(*destination), "notices": done.notices}
            return answer | _versions(project)

    async def upload(self, request: Request) -> Response:
        name = request.query_params.get("name", "")
        old, new = (request.query_params.getlist(each) for each in ("old", "new"))
        stored_as = dict(zip(old, new, strict=False))
        path = await transfers.received(self.folder, name, request.stream(), stored_as)
        kinds = {
            "cad": path.suffix in transfers.CAD_SUFFIXES,
            "throw": path.name in throw_files(self.folder),
            "loads": path.name in loads_files(self.folder),
        }
        kind, notices = next(filter(kinds.get, kinds), "table"), transfers.notices_on(path, new)
        return JSONResponse({"name": path.name, "kind": kind, "notices": notices})

    def file(self, request: Request) -> Response:
        """Send a file of a result, but only while that result is current."""
        named = request.path_params
        project = self._project(named, must_exist=True)
        if named["kind"] not in KINDS:
            raise HTTPException(404)
        folder = ResultFolder(project, named["kind"])
        if not folder.is_current:
            raise HTTPException(409, "The input has changed since this was made. Run it again.")
        if (path := folder.file(named["name"])) not in files_in(folder.path):
            raise HTTPException(404)
        name = None if path.suffix == ".html" else path.name
        return FileResponse(path, filename=name, headers={"Content-Security-Policy": _STORED_PAGE})

    def archive(self, request: Request) -> Response:
        content = transfers.archive(self._project(request.query_params))
        return Response(content, media_type="application/zip")

    def _project(self, named: Mapping[str, str], must_exist: bool = False) -> Project:
        """Return the throw and the loads that a request names, or else the latest throw."""
        throws, loads = throw_files(self.folder), loads_files(self.folder)
        throw, loads_name = named.get("throw", ""), named.get("loads", "")
        if throw not in throws:
            if throw and must_exist:
                raise InputError(f"{throw} is not a throw of this project. Reload the page")
            throw = max(throws, key=lambda name: (self.folder / name).stat().st_mtime, default="")
        if loads_name not in (*loads, LOADS_FILE) or (loads and loads_name not in loads):
            loads_name = next(iter(loads), LOADS_FILE)
        return Project(self.folder, throw, loads_name)

    def _refusal(self, _: Request, error: Exception) -> Response:
        return Response(Project(self.folder, "", "").shortened(str(error)), 400, None, "text/plain")


def _versions(project: Project) -> dict[str, str]:
    if not project.throw_name:
        return {"version": "", "state": ""}
    return {"version": project.version, "state": state_of(project)}
