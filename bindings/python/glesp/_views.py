"""Maps in matplotlib's axes. matplotlib is imported only when one is drawn."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _calls
from . import _runtime as rt

_GREY = "0.6"
_LINES = {"colors": "black", "linewidths": 0.4, "linestyles": "solid", "alpha": 0.6}
_STEPS = np.array([1 / 60, 1 / 30, 1 / 12, 1 / 6, 0.5, 1, 2, 5, 10, 15, 30])


def mollview(
    grid: _calls.Grid,
    values: ArrayLike,
    ax: Any = None,
    *,
    lon: float = 0,
    lat: float = 0,
    unit: str = "",
    title: str = "",
    graticule: bool = True,
    colorbar: bool = True,
    size: int = 800,
    **style: Any,
) -> Any:
    """Draws the whole sky in Mollweide's projection. North is up, and east is left.

    Parameters
    ----------
    grid
        The grid of the map.
    values
        The map of one field. Pixels that are NaN, UNSEEN or masked are grey.
    ax
        matplotlib's axes to draw into. Without them there is a new figure.
    lon, lat
        The direction in the middle, in radians.
    unit
        The label of the colour bar. A Quantity has its own.
    title
        The title of the axes.
    graticule, colorbar
        Whether to draw parallels and meridians, and a colour bar.
    size
        The number of the image's pixels from left to right.
    style
        What else `imshow` takes, such as `vmin`, `vmax`, `cmap` and `norm`.

    Returns
    -------
    matplotlib's image. Its array is masked outside the sky and where the map is missing.
    """
    found = _project(grid, values, "mollweide", lon=lon, lat=lat, ncolumn=size)
    ax = _axes(ax, (8, 5))
    from matplotlib.patches import Ellipse

    ellipse = Ellipse((0, 0), 360, 180, facecolor=_GREY, edgecolor="none", zorder=-1)
    ax.add_patch(ellipse)
    image = _show(ax, found, (180, -180, -90, 90), 30 if graticule else 0, style)
    image.set_clip_path(ellipse)
    ax.set_axis_off()
    bar = {"orientation": "horizontal", "shrink": 0.6, "pad": 0.04} if colorbar else None
    return _labelled(image, title, rt.unit_name(unit, values), bar)


def gnomview(
    grid: _calls.Grid,
    values: ArrayLike,
    lon: float,
    lat: float,
    side: float,
    ax: Any = None,
    *,
    unit: str = "",
    title: str = "",
    graticule: bool = True,
    colorbar: bool = True,
    size: int = 500,
    **style: Any,
) -> Any:
    """Draws a square of the sky in the gnomonic projection, `side` wide about `lon` and `lat`.

    These are in radians. The axes show degrees from the centre. All else is as for `mollview`.
    """
    found = _project(grid, values, "gnomonic", lon=lon, lat=lat, side=side, ncolumn=size, nrow=size)
    lon, lat, side = (
        np.degrees(rt.in_unit(angle, "an angle", "rad")) for angle in (lon, lat, side)
    )
    ax = _axes(ax, (6, 5))
    step = _STEPS[np.abs(np.log(_STEPS * 5 / side)).argmin()] if graticule else 0
    image = _show(ax, found, (side / 2, -side / 2, -side / 2, side / 2), step, style)
    ax.set_facecolor(_GREY)
    ax.set_xlabel(f"degrees east of longitude {lon:.6g}°")
    ax.set_ylabel(f"degrees north of latitude {lat:.6g}°")
    return _labelled(image, title, rt.unit_name(unit, values), {} if colorbar else None)


def _project(grid: _calls.Grid, values: ArrayLike, projection: str, **view: Any) -> Any:
    if rt.has_fields(values):
        raise rt.ArgumentError(
            "values has several maps, but one is drawn at a time: give values[0]"
        )
    return _calls.grid_project(grid, values, projection=projection, **view)


def _axes(ax: Any, inches: tuple[float, float]) -> Any:
    if ax is not None:
        return ax
    try:
        from matplotlib import pyplot
    except ImportError as error:
        cure = "pip install matplotlib, or use draw_maps or Grid.project, which do not"
        raise ImportError(f"this view needs matplotlib: {cure}") from error
    return pyplot.subplots(figsize=inches, layout="constrained")[1]


def _show(ax: Any, found: Any, extent: tuple[float, ...], step: float, style: Any) -> Any:
    """The image, with parallels and meridians `step` degrees apart unless that is 0."""
    place = {"origin": "lower", "extent": extent}
    image = ax.imshow(np.ma.masked_invalid(found.image), **place, **style)
    if not step:
        return image
    latitude = 90 - np.degrees(found.theta)
    levels = step * np.arange(np.ceil(np.nanmin(latitude) / step), np.nanmax(latitude) / step)
    if len(levels):
        ax.contour(latitude, levels, **place, **_LINES)
    # Meridians draw together towards a pole.
    widest = np.nanmax(np.sin(found.theta))
    apart = _STEPS[min(np.searchsorted(_STEPS, step / widest / 1.5), len(_STEPS) - 1)]
    longitude = np.degrees(found.phi) % 180
    seen = np.unique(np.round(longitude[np.isfinite(longitude)] / apart) * apart % 180)
    for meridian in np.radians(seen):
        # The height above a meridian's plane has no jump, as the longitude has.
        height = np.sin(found.theta) * np.sin(found.phi - meridian)
        if np.nanmin(height) < 0 < np.nanmax(height):
            ax.contour(height, [0], **place, **_LINES)
    return image


def _labelled(image: Any, title: str, unit: str, bar: dict[str, Any] | None) -> Any:
    if title:
        image.axes.set_title(title)
    if bar is not None:
        image.axes.figure.colorbar(image, ax=image.axes, label=unit, **bar)
    return image
