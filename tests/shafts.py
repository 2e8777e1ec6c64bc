"""Short ways to write jobs, and to run the rules and the checks without the solid."""

import random
import tomllib
from pathlib import Path

from random_shafts import random_job

from shaftcad.analysis.spec import LoadedSpec
from shaftcad.analysis.verification import prepare, verify
from shaftcad.geometry.rules import complete_shaft

EXAMPLE = Path(__file__).parents[1] / "samples" / "output-shaft.toml"


def example():
    return tomllib.loads(EXAMPLE.read_text(encoding="utf-8"))


def step(role, d=None, length=None, **more):
    return {key: value for key, value in {"role": role, "d": d, "length": length, **more}.items() if value is not None}


def mount(kind, at, **more):
    return {"kind": kind, "at": at, **more}


def load(at, force=(0, 0, 0), moment=(0, 0, 0)):
    return {"at": at, "force": list(force), "moment": list(moment)}


def spec_of(job):
    return LoadedSpec.model_validate({key: value for key, value in job.items() if key != "drawing"})


def ruled(*steps, **tables):
    """The shaft and the rules' findings."""
    return complete_shaft(spec_of({"step": steps, **tables}))


def shaft_of(*steps, **tables):
    return ruled(*steps, **tables)[0]


def verified(job):
    """With the handbook's moduli."""
    spec = spec_of(job)
    shaft = complete_shaft(spec)[0]
    return verify(shaft, spec, prepare(shaft, spec))


def codes(findings):
    return {finding.code for finding in findings}


def loaded_job(seed):
    """A random shaft on two supports, with forces, couples and a torque at random places."""
    job, rng = random_job(seed), random.Random(seed)
    shaft = complete_shaft(spec_of(job))[0]

    def somewhere(low=0, high=1):
        return round(shaft.length * rng.uniform(low, high), 1)

    def vector(size):
        return [round(rng.uniform(-size, size)) for _ in range(3)]

    torque = rng.choice((0, 50, 400))
    job["mount"] = [mount("bearing", somewhere(0.02, 0.4)), mount("bearing", somewhere(0.6, 0.98))]
    job["load"] = [load(somewhere(), vector(4000), [turn, *vector(100)[1:]]) for turn in (torque, -torque, 0)]
    return job
