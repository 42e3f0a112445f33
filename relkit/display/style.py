"""One look for every figure. The colours are Okabe and Ito's, for colour-blind readers."""

from io import BytesIO

from matplotlib.figure import Figure

BLUE = "#0072B2"
ORANGE = "#E69F00"
GREEN = "#009E73"
VERMILION = "#D55E00"
PURPLE = "#CC79A7"
SKY = "#56B4E9"
INK = "#1A1A1A"
GREY = "#8C8C8C"
PALETTE = (BLUE, VERMILION, GREEN, ORANGE, PURPLE, SKY, INK)

DOTS_PER_INCH = 192  # twice a screen's, so that text stays sharp when zoomed or printed


class Picture(Figure):
    """A figure that shows itself in a notebook once, and that pyplot never holds on to."""

    def to_png(self) -> bytes:
        buffer = BytesIO()
        self.savefig(buffer, format="png", dpi=DOTS_PER_INCH, facecolor="white")
        return buffer.getvalue()

    def _repr_png_(self) -> tuple[bytes, dict[str, int]]:
        return self.to_png(), {"width": round(self.get_figwidth() * DOTS_PER_INCH / 2)}
