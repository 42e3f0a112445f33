"""What every widget shares: controls above one picture, which is replaced in place."""

from abc import ABC, abstractmethod
from base64 import b64encode
from html import escape
from io import BytesIO
from typing import Any

import ipywidgets  # type: ignore[import-untyped, unused-ignore]
from IPython.display import display
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from PIL import Image

from relkit.display import style
from relkit.display.widgets.controls import Control
from relkit.errors import InputError, RelkitError
from relkit.i18n import _

_SCREEN_DOTS_PER_INCH = 96
_DOTS_PER_INCH = 144  # sharp enough, with half the pixels of a still figure to encode


def _drawn_on(axes: Axes) -> list[Artist]:
    legend = axes.get_legend()
    groups = (axes.lines, axes.patches, axes.collections, axes.texts, axes.images, axes.artists)
    return [artist for group in groups for artist in group] + ([legend] if legend else [])


class Explorer(ABC):
    """A picture that follows its controls. Leave it on a cell's last line to show it.

    A subclass passes its controls by name, makes its axes once in `prepare`, and plots in `draw`.
    The axes are kept between redraws, since making them costs more than all the rest.
    """

    size: tuple[float, float] = (8.0, 3.4)  # inches

    def __init__(self, **controls: Control) -> None:
        self.controls = controls
        self.readout = ""
        self.refused = False
        self.picture = style.Picture(figsize=self.size, dpi=_DOTS_PER_INCH)
        self._canvas = FigureCanvasAgg(self.picture)
        self.prepare(self.picture)
        self._fixed = {artist for axes in self.picture.axes for artist in _drawn_on(axes)}
        self._width = round(self.picture.get_figwidth() * _SCREEN_DOTS_PER_INCH)
        look = {"width": f"{self._width}px", "max_width": "100%", "object_fit": "contain"}
        self._image = ipywidgets.Image(format="png", layout=look)
        self._text = ipywidgets.HTML()
        self._following = True
        self.redraw()
        # Axes that shifted with their tick labels would shake as a slider is dragged.
        self.picture.set_layout_engine("none")
        for control in controls.values():
            control.observe(self._changed, "value")

    @abstractmethod
    def prepare(self, picture: style.Picture) -> None:
        """Make the axes and whatever never changes."""

    @abstractmethod
    def draw(self, *args: Any, **values: Any) -> str:
        """Plot for the controls' values, given by name. Return the text to go under the picture.

        What the last call plotted is already wiped. A `RelkitError` is shown in place of the text.
        """

    @property
    def values(self) -> dict[str, Any]:
        return {name: control.value for name, control in self.controls.items()}

    @property
    def png(self) -> bytes:
        return bytes(self._image.value)

    def set(self, **values: Any) -> None:
        """Move several controls, with one redraw."""
        if unknown := values.keys() - self.controls.keys():
            message = _("There is no control {name}. The controls are {known}.")
            raise InputError(message.format(name=min(unknown), known=", ".join(self.controls)))
        self._following = False
        try:
            for name, value in values.items():
                self.controls[name].value = value
        finally:
            self._following = True
            self.redraw()

    def redraw(self) -> None:
        self._wipe()
        try:
            self.readout, self.refused = self.draw(**self.values), False
        except RelkitError as error:
            self.readout, self.refused = str(error), True
        self._canvas.draw()  # type: ignore[no-untyped-call, unused-ignore]
        pixels = self._canvas.buffer_rgba()  # type: ignore[no-untyped-call, unused-ignore]
        buffer = BytesIO()
        image = Image.frombuffer("RGBA", self._canvas.get_width_height(), pixels)
        image.convert("RGB").save(buffer, "png", compress_level=1)
        self._image.value = buffer.getvalue()
        self._text.value = self._readout_html()

    def _changed(self, _change: object) -> None:
        if self._following:
            self.redraw()

    def _wipe(self) -> None:
        for axes in self.picture.axes:
            for artist in _drawn_on(axes):
                if artist not in self._fixed:
                    artist.remove()
            axes.containers.clear()
            axes.set_prop_cycle(None)
            axes.relim()

    def _readout_html(self) -> str:
        lines = escape(self.readout).replace("\n", "<br>")
        return f'<div class="relkit-readout" style="line-height: 1.5">{lines}</div>'

    def _ipython_display_(self) -> None:
        # Two outputs: the live one hides the still, which is thus seen only without a kernel.
        still = f"relkit-still-{self._image.model_id}"
        hide = f"<style>.{still} {{display: none}}</style>"
        panel = ipywidgets.Box(list(self.controls.values()), layout={"flex_flow": "row wrap"})
        hider = ipywidgets.HTML(hide, layout={"display": "none"})
        display(ipywidgets.VBox([panel, self._image, self._text, hider]))
        png = b64encode(self.png).decode("ascii")
        note = escape(_("This is a still picture. Run the notebook to work its controls."))
        html = (
            f'<div class="{still}"><img src="data:image/png;base64,{png}" width="{self._width}" '
            f'alt="{escape(self.readout)}">{self._readout_html()}<p><em>{note}</em></p></div>'
        )
        bundle = {"text/html": html, "image/png": png, "text/plain": self.readout}
        display(bundle, metadata={"image/png": {"width": self._width}}, raw=True)
