"""The half-section of a wheel's blank, in the proportions of part II of the reliability coursework."""

from dataclasses import dataclass
from math import cos, radians, sin

import shapely
from shapely.geometry.base import BaseGeometry

from ..features import Side
from ..profile import Point
from ..spec import HUB_DIAMETER, MountSpec
from ..table import series

HUB_LENGTH = 2.0  # of the bore
RIM_WIDTH = 0.35  # of the centre distance, which is the pitch diameter while the mate is unknown
SHALLOWEST_RECESS = 2.0  # mm, beside the web
FEWEST_TEETH, MOST_TEETH = 24, 80  # only to draw a wheel whose module is not given


@dataclass(frozen=True)
class Mesh:
    """What the load calculation has settled about a wheel."""

    pitch_d: float
    apex: Side


@dataclass(frozen=True)
class Proportions:
    hub_d: float
    hub_length: float
    width: float
    rim: float
    web: float


@dataclass(frozen=True)
class Blank:
    body: BaseGeometry  # down to the axis; the bore is cut later
    teeth: BaseGeometry
    pitch_line: tuple[Point, ...]
    proportions: Proportions | None = None  # of a spur or helical wheel with a hub and a rim


def rim_and_web(bore: float, hub_d: float, module: float, width: float) -> tuple[float, float]:
    """Their thicknesses. The web's formula is as the text prints it."""
    rim = 2.2 * module + 0.05 * width
    return rim, min(0.5 * (rim + (hub_d + bore) / 2), width)


def _band(middle: float, width: float, low: float, high: float) -> BaseGeometry:
    return shapely.box(middle - width / 2, low, middle + width / 2, high)


def _module(mount: MountSpec, pitch_d: float) -> float:
    """Without a module or a number of teeth, one that looks right: 2 mm, but less on a tiny wheel, more on a large."""
    guess = max(pitch_d / MOST_TEETH, min(2, pitch_d / FEWEST_TEETH))
    if mount.teeth:
        guess = pitch_d * cos(radians(mount.helix_angle or 0)) / mount.teeth
    return mount.module or min(series("module"), key=lambda size: abs(size - guess))


def blank(mount: MountSpec, mesh: Mesh, bore: float, hub_length: float) -> Blank:
    at, r = mount.at, mesh.pitch_d / 2
    m = _module(mount, mesh.pitch_d)
    root = r - 1.25 * m
    hub_d = min(mount.hub_diameter or HUB_DIAMETER * bore, 2 * root)
    hub = _band(at, hub_length, 0, hub_d / 2)
    if mount.kind == "bevel":
        return _bevel(mount, mesh, m, hub, hub_d)
    worm_r = (mount.mate_diameter or 10 * m) / 2
    width = min(RIM_WIDTH * (r + (mount.mate_diameter or mesh.pitch_d) / 2), hub_length)
    if mount.kind == "wormwheel":
        width = min(1.5 * (worm_r + m), hub_length)  # three quarters of the worm's tip diameter
    rim, web = rim_and_web(bore, hub_d, m, width)
    is_plain = mount.kind != "wormwheel" and root - hub_d / 2 < (0.5 if mount.hub_diameter else 2) * rim
    if is_plain:  # no room for a web
        width = web = hub_length
    elif width - web < 2 * SHALLOWEST_RECESS:
        web = width
    parts = [hub, _band(at, web, 0, root), _band(at, width, max(root - rim, 0), root)]
    if mount.kind != "wormwheel":
        teeth, pitch_line = _band(at, width, root, r + m), ((at - width / 2 - 2, r), (at + width / 2 + 2, r))
        sizes = None if is_plain else Proportions(hub_d, hub_length, width, rim, web)
        return Blank(shapely.union_all([*parts, teeth]), teeth, pitch_line, sizes)
    crown = _band(at, width, root - 1e-3, r + 1.75 * m)
    tip, pitch, floor = (shapely.Point(at, r + worm_r).buffer(worm_r + more * m, 12) for more in (-1, 0, 1.2))
    line = shapely.line_merge(pitch.exterior.intersection(_band(at, width, 0, r + 2.5 * m)))
    points = tuple((x, y) for x, y in shapely.get_coordinates(line).tolist())
    return Blank(shapely.union_all([*parts, crown - tip]), (crown - tip) & floor, points)


def _bevel(mount: MountSpec, mesh: Mesh, m: float, hub: BaseGeometry, hub_d: float) -> Blank:
    """The mount's x and pitch diameter are those of the teeth's middle."""
    angle, way = radians(mount.cone_angle or 45), 1 if mesh.apex == "left" else -1
    half = mesh.pitch_d / 2 / sin(angle) / 6  # teeth a third of the mean cone distance long
    left, _, right, _ = hub.bounds
    half = min(half, max(((right - left) / 2 - 3.4 * m * sin(angle)) / cos(angle), half / 2))  # within the hub's faces

    def point(outward: float, up: float) -> Point:
        x, r = outward * cos(angle) - up * sin(angle), outward * sin(angle) + up * cos(angle)
        return mount.at + way * x, mesh.pitch_d / 2 + r

    teeth = shapely.Polygon([point(-half, m), point(half, m), point(half, -1.2 * m), point(-half, -1.2 * m)])
    under = [point(-half, -1.19 * m), point(half, -1.19 * m), point(half, -3.4 * m), point(-half, -3.4 * m)]
    disc = shapely.MultiPoint([*under, *((min(max(x, left), right), hub_d / 2 - 1) for x, _ in under)]).convex_hull
    return Blank(shapely.union_all([hub, disc, teeth]), teeth, (point(-half - 2, 0), point(half + 2, 0)))
