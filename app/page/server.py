"""The editor's server. The page holds the job's text; the server keeps the kernel warm and nothing else."""

import asyncio
import socket
import webbrowser
from collections.abc import Awaitable, Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path
from typing import Annotated, Any

from aiohttp import web
from pydantic import BaseModel, Field, ValidationError

from ...geometry.findings import InputError, refuse
from ...geometry.messages import Language, msg
from ..job_file import LARGEST_FILE
from ..language import system_language
from ..pipeline import FILES
from ..starters import TEMPLATES, template_text
from . import editing
from .form import form
from .html import EDITOR, editor_html, script_path
from .job_on_disk import JobOnDisk
from .redesign import designed
from .words import words
from .workshop import ARCHIVE, Workshop, described, opened

USUAL_PORT = 8765
LARGEST_REQUEST = 20_000_000  # bytes: a STEP file
Handler = Callable[[web.Request], Awaitable[web.StreamResponse]]


class Asked(BaseModel):
    text: Annotated[str, Field(max_length=LARGEST_FILE)] = ""
    chosen: bool = False  # the user has picked the language, so it holds for the sheet too
    half: bool = False
    optimise: bool = False
    change: editing.Change | None = None
    stamp: str = ""


def _language(request: web.Request) -> Language:
    return "en" if request.query.get("lang") == "en" else "ru"


@web.middleware
async def _only_our_page(request: web.Request, handler: Handler) -> web.StreamResponse:
    """Another site can neither call us from the user's browser, nor pose as us by its own DNS."""
    port = request.transport.get_extra_info("sockname")[1] if request.transport else 0
    host, origin = request.headers.get("Host"), request.headers.get("Origin")
    foreign = request.path != "/" and request.headers.get("Sec-Fetch-Site") in ("cross-site", "same-site")
    if host not in (f"127.0.0.1:{port}", f"localhost:{port}") or origin not in (None, f"http://{host}") or foreign:
        raise web.HTTPForbidden
    if (request.content_length or 0) > (LARGEST_REQUEST if request.path == "/api/open" else 4 * LARGEST_FILE):
        raise web.HTTPRequestEntityTooLarge(LARGEST_REQUEST, request.content_length or 0)
    response = await handler(request)
    response.headers.update(
        {"X-Frame-Options": "DENY", "X-Content-Type-Options": "nosniff", "Cache-Control": "no-cache"}
    )
    return response


@web.middleware
async def _mistakes_as_json(request: web.Request, handler: Handler) -> web.StreamResponse:
    try:
        return await handler(request)
    except ValidationError:
        raise web.HTTPBadRequest from None
    except InputError as error:
        lang = _language(request)
        problems = [{"place": p.place, "short": p.message.text(lang), "text": p.text(lang)} for p in error.problems]
        return web.json_response({"problems": problems}, status=422)


class Api:
    def __init__(self, job: JobOnDisk, workshop: Workshop, asked: Language | None) -> None:
        self.job, self.workshop = job, workshop
        self.asked: Language | None = asked
        self.bench = ThreadPoolExecutor(1)  # the kernel does one thing at a time

    async def _slowly(self, work: Callable[..., Any], *arguments: Any) -> Any:
        return await asyncio.wrap_future(self.bench.submit(work, *arguments))

    @staticmethod
    async def _read(request: web.Request) -> Asked:
        return Asked.model_validate_json(await request.read())

    async def page(self, _: web.Request) -> web.Response:
        html = editor_html(self.asked or system_language(), chosen=bool(self.asked))
        return web.Response(text=html, content_type="text/html")

    async def script(self, request: web.Request) -> web.FileResponse:
        if (name := request.match_info["name"]) not in EDITOR:
            raise web.HTTPNotFound
        return web.FileResponse(script_path(name), headers={"Content-Type": "text/javascript; charset=utf-8"})

    async def setup(self, request: web.Request) -> web.Response:
        lang = _language(request)
        templates = {name: message.text(lang) for name, message in TEMPLATES.items()}
        files = [name for names in FILES.values() for name in names]
        return web.json_response({"words": words(lang), "form": form(lang), "templates": templates, "files": files})

    async def template(self, request: web.Request) -> web.Response:
        return web.json_response(described(template_text(request.match_info["name"])))

    async def open(self, request: web.Request) -> web.Response:
        return web.json_response(await self._slowly(opened, await request.read(), _language(request)))

    async def on_disk(self, request: web.Request) -> web.Response:
        stamp, name = self.job.stamp(), self.job.file and self.job.file.name
        if not stamp or stamp == request.query.get("stamp"):
            return web.json_response({"name": name, "stamp": stamp})
        text, stamp = self.job.read()
        return web.json_response({"name": name, "stamp": stamp, "job": described(text)})

    async def save(self, request: web.Request) -> web.Response:
        asked = await self._read(request)
        if self.job.stamp() not in ("", asked.stamp):
            raise web.HTTPConflict
        return web.json_response({"stamp": self.job.write(asked.text)})

    async def edit(self, request: web.Request) -> web.Response:
        asked = await self._read(request)
        return web.json_response(described(editing.changed(asked.text, asked.change) if asked.change else asked.text))

    async def view(self, request: web.Request) -> web.Response:
        asked = await self._read(request)
        body = await self._slowly(self.workshop.view, asked.text, _language(request), asked.chosen, asked.half)
        return web.json_response(body)

    async def design(self, request: web.Request) -> web.Response:
        asked, lang = await self._read(request), _language(request)
        text, summary = await self._slowly(designed, asked.text, asked.optimise, lang)
        return web.json_response(described(text) | {"summary": [line.text(lang) for line in summary]})

    async def file(self, request: web.Request) -> web.Response:
        asked, name = await self._read(request), request.match_info["name"]
        if name != ARCHIVE and not any(name in names for names in FILES.values()):
            raise web.HTTPNotFound
        body = await self._slowly(self.workshop.file, asked.text, name, _language(request), asked.chosen)
        return web.Response(body=body, content_type="application/octet-stream")


def application(api: Api) -> web.Application:
    app = web.Application(middlewares=[_only_our_page, _mistakes_as_json], client_max_size=LARGEST_REQUEST)
    app.add_routes(
        [
            web.get("/", api.page),
            web.get("/static/{name}", api.script),
            web.get("/api/setup", api.setup),
            web.get("/api/template/{name}", api.template),
            web.get("/api/job", api.on_disk),
            web.post("/api/save", api.save),
            web.post("/api/open", api.open),
            web.post("/api/edit", api.edit),
            web.post("/api/view", api.view),
            web.post("/api/design", api.design),
            web.post("/api/file/{name}", api.file),
        ]
    )
    return app


def _listening(port: int | None) -> socket.socket:
    try:
        return socket.create_server(("127.0.0.1", USUAL_PORT if port is None else port))
    except OSError as error:
        if port is None:
            return _listening(0)
        message = msg("port {port} cannot be used ({reason}). Name another, or none.", port=port, reason=error.strerror)
        raise refuse(message) from None


def serve(file: Path | None, port: int | None = None, browser: bool = True, lang: Language | None = None) -> None:
    """Runs until Ctrl+C. A file that does not exist yet is made by the first Save."""
    job = JobOnDisk(file)
    if job.stamp():
        job.read()
    with _listening(port) as listening, Workshop() as workshop:
        api, address = Api(job, workshop, lang), f"http://127.0.0.1:{listening.getsockname()[1]}/"
        api.bench.submit(workshop.warm_up)
        print(
            msg("The editor is at {address}. Ctrl+C stops it.", address=address).text(lang or system_language()),
            flush=True,
        )
        if browser:
            with suppress(webbrowser.Error):
                webbrowser.open(address)
        web.run_app(application(api), sock=listening, print=None, shutdown_timeout=1)
        api.bench.shutdown(cancel_futures=True)
