"""Stands in for `IPython.display`."""

from __future__ import annotations

import os
from typing import Any

from lectrace import _session
from lectrace.notebook.outputs import display
from lectrace.renderings.links import link
from lectrace.renderings.media import image, is_url, video
from lectrace.renderings.pixels import image_content
from lectrace.renderings.prose import text

__all__ = ["HTML", "SVG", "Code", "IFrame", "Image", "Latex", "Markdown", "Math", "Video", "YouTubeVideo"]
__all__ += ["clear_output", "display"]


class _Text:
    def __init__(
        self, data: str | None = None, url: str | None = None, filename: str | None = None, **options: Any
    ) -> None:
        filename = filename or (data if data and os.path.isfile(data) else None)
        if filename:
            with open(filename, encoding="utf-8") as file:
                data = file.read()
        self.data = data or ""
        self.options = options


class HTML(_Text):
    def _repr_html_(self) -> str:
        return self.data


class Markdown(_Text):
    def _repr_markdown_(self) -> str:
        return self.data


class Latex(_Text):
    def _repr_latex_(self) -> str:
        return self.data


class Math(_Text):
    def _repr_latex_(self) -> str:
        return f"$\\displaystyle {self.data.strip('$')}$"


class Code(_Text):
    def _ipython_display_(self) -> None:
        text(self.data, verbatim=True, language=self.options.get("language") or "python")


class Image:
    def __init__(
        self, data: Any = None, url: str | None = None, filename: Any = None, **options: Any
    ) -> None:
        self.data: Any = data or filename or url
        self.options = options

    def _ipython_display_(self) -> None:
        if self._is_content():
            if session := _session.current:
                session.emit({"type": "image", **image_content(session, self.data)})
        else:
            image(self.data, width=self.options.get("width"), alt=self.options.get("alt"))

    def _is_content(self) -> bool:
        return isinstance(self.data, bytes) or (
            isinstance(self.data, str) and self.data.lstrip().startswith("<")
        )


class SVG(Image):
    pass


class Video(Image):
    def _ipython_display_(self) -> None:
        video(self.data, width=self.options.get("width"))


class IFrame:
    """A lecture's page embeds no other, so this is a link."""

    def __init__(self, src: str, *sizes: object, **options: object) -> None:
        self.src = src

    def _ipython_display_(self) -> None:
        if is_url(self.src):
            link(self.src)
        else:
            text(self.src, verbatim=True)


class YouTubeVideo(IFrame):
    def __init__(self, id: str, *sizes: object, **options: object) -> None:
        super().__init__(f"https://www.youtube.com/watch?v={id}")


def clear_output(wait: bool = False) -> None:
    if session := _session.current:
        session.emit({"type": "clear", **({"wait": True} if wait else {})})
