"""Short ways to write assignments, and to load a plain bar with mounts."""

from shafts import mount, spec_of, step

from shaftcad.analysis.bearing_life import rate_bearings
from shaftcad.analysis.design.designer import design
from shaftcad.analysis.loading import load_shaft
from shaftcad.app import Job
from shaftcad.geometry.rules import complete_shaft


def manual_brief(left=None, wheel=None, right=None, end=None, **tables):
    """The shaft of the manual's 4.1 as an assignment states it; each of the first four adds keys to a mount."""
    gear = {"pitch_diameter": 300, "hub_length": 60, "ft": 4500, "fr": 1800, "fa": 900}
    mounts = [mount("bearing", 0), mount("helical", 70, **gear), mount("bearing", 140), mount("coupling", 220)]
    return {
        "duty": {"torque": 675, "speed": 120, "life": 10000},
        "mount": [keys | (more or {}) for keys, more in zip(mounts, (left, wheel, right, end), strict=True)],
    } | tables


def designed(brief):
    return design(Job.model_validate(brief))


def diameters(made, role):
    return [step.d for step in made.shaft.steps if step.role == role and step.main]


def on_bar(*mounts, **tables):
    """The loading and the bearings' checks. Reactions and lives do not depend on the steps."""
    spec = spec_of({"step": [step("free", 40, 600)], "mount": mounts, **tables})
    loading = load_shaft(complete_shaft(spec)[0], spec)
    return loading, rate_bearings(loading, spec)
