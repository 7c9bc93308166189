"""The mistakes that the diagnosis has a name for, with what it should find."""

from ..fluid import Fluid
from ..wall import Wall
from . import in_data, in_fluid, in_time, in_wall, on_interface
from .mistake import INCOMPRESSIBLE, WAVE, Mistake, scaling

SLIGHT, HALF, MOST = (1.03, 1.1), (0.4, 0.7), (0.7, 0.9)
# A lag of a whole step is unstable unless the wall outweighs the fluid that it must move.
HEAVY_WALL = {"solid.density": 40, "fluid.density": 0.3}
GENTLE = {"manufactured.amplitude": 0.1}

IN_FLUID = [
    scaling("fluid-density", in_fluid.Density, "fluid.density", 1.05, SLIGHT),
    scaling("viscosity", in_fluid.Viscosity, "fluid.viscosity", 1.05, SLIGHT),
    scaling("fluid-inertia", in_fluid.Inertia, "fluid.inertia", 0.5, HALF),
    scaling("fluid-transverse", in_fluid.TransverseInertia, "fluid.inertia.transverse", 0.5, HALF),
    scaling("no-advection", in_fluid.Advection, "fluid.advection", 0),
    Mistake("advection-transposed", [in_fluid.TransposedAdvection], "fluid.advection.transposed"),
    scaling("no-mesh-velocity", in_fluid.MeshVelocity, "fluid.mesh-velocity", 0),
    scaling("mesh-velocity-sign", in_fluid.MeshVelocity, "fluid.mesh-velocity", -1),
    Mistake("mesh-velocity-transposed", [in_fluid.TransposedMeshVelocity],
            "fluid.mesh-velocity.transposed"),
    scaling("mesh-flux", in_fluid.MeshFlux, "fluid.mesh-flux", 0, (0, 0.5)),
    Mistake("unsymmetric", [in_fluid.UnsymmetricStress], "fluid.stress.unsymmetric"),
    scaling("normal-stress", in_fluid.NormalStress, "fluid.stress.normal", 0.5, HALF),
    Mistake("map-gradient", [in_fluid.UndeformedGradient], "fluid.map.gradient"),
    Mistake("map-volume", [in_fluid.UndeformedVolume], "fluid.map.volume"),
    Mistake("map-area", [in_fluid.UndeformedArea], "fluid.map.area"),
    Mistake("continuity", [in_fluid.UndeformedDivergence], "fluid.continuity.undeformed"),
    scaling("fluid-force", in_fluid.Force, "fluid.body-force", 1.3, (1.1, 1.3)),
    Mistake("force-per-volume", [in_fluid.ForcePerUndeformedVolume], "fluid.body-force"),
    Mistake("force-undeformed", [in_fluid.ForceAtUndeformedPoints], "fluid.body-force.position"),
    Mistake("force-exact-mesh", [in_fluid.ForceOnTheExactMesh], "fluid.body-force.position"),
    Mistake("upwinding", [in_fluid.Upwinding], "space.order"),
    Mistake("artificial-viscosity", [in_fluid.ArtificialViscosity], "space.order", 0.25,
            sizes=(0.2, 0.4)),
]
IN_WALL = [
    scaling("solid-density", in_wall.Density, "solid.density", 1.05, SLIGHT),
    scaling("solid-transverse", in_wall.TransverseInertia, "solid.inertia.transverse", 0.5, HALF),
    scaling("modulus", in_wall.Modulus, "solid.modulus", 1.05, SLIGHT),
    scaling("plane-stress", in_wall.Lame, "solid.lame", 4 / 7, HALF),
    Mistake("swapped-constants", [in_wall.SwappedConstants], "solid.lame", factor=2 / 3,
            synonyms={"solid.modulus": 1.5}, needs={"solid.poisson_ratio": 0.3}),
    Mistake("linear-strain", [in_wall.LinearStrain], "solid.strain.linear"),
    Mistake("left-strain", [in_wall.LeftStrain], "solid.strain.left"),
    Mistake("second-piola", [in_wall.SecondPiola], "solid.stress.second-piola"),
    Mistake("law", [in_wall.LogarithmicLaw], "solid.law"),
    # The stress at rest is λ/2, which buckles a wall with a larger Poisson ratio.
    Mistake("stress-at-rest", [in_wall.StressAtRest], "solid.stress.at-rest",
            needs={"solid.poisson_ratio": 0.1}),
    Mistake("linearised-volume", [in_wall.LinearisedVolume], "solid.volume.linearised",
            preset=INCOMPRESSIBLE),
    scaling("solid-force", in_wall.Force, "solid.body-force", 1.2, (1.1, 1.25)),
    Mistake("weak-kinematics", [in_wall.WeakKinematics], "solid.kinematics", 0.02,
            sizes=(0.015, 0.03)),
    Mistake("scaled-kinematics", [in_wall.ScaledKinematics], "solid.kinematics", 0.9, sizes=MOST),
]
IN_TIME = [
    # The wall is just light enough to be unstable, so that the finest level does not overflow.
    Mistake("explicit", [in_time.Explicit], "run.unstable", preset=WAVE,
            needs={"solid.density": 5}),
    Mistake("restart", [in_time.Restart], "run.jump", 0.6, sizes=(0.5, 0.7)),
    Mistake("restart-displacements", [in_time.RestartOfDisplacements], "run.jump", 0.6,
            sizes=(0.5, 0.7)),
    Mistake("euler", [in_time.EulerEverywhere], "time.order"),
    Mistake("euler-fluid", [in_time.EulerInFluid], "time.order"),
    Mistake("euler-wall", [in_time.EulerInWall], "time.order"),
    Mistake("early-fluid-force", [in_time.EarlyFluidForce], "time.order", 1),
    Mistake("early-wall-force", [in_time.EarlyWallForce], "time.order", 0.5),
    Mistake("stale-mesh-velocity", [in_time.StaleMeshVelocity], "time.order"),
]
ON_INTERFACE = [
    scaling("motion", on_interface.Velocity, "interface.motion", 0.8, MOST),
    scaling("wall-at-rest", on_interface.Velocity, "interface.motion", 0, preset=WAVE),
    Mistake("increment-for-total", [on_interface.IncrementForTotal], "interface.motion.increment",
            needs=GENTLE),
    Mistake("total-for-increment", [on_interface.TotalForIncrement], "interface.motion.increment",
            preset=WAVE),
    Mistake("first-order-velocity", [on_interface.FirstOrderVelocity], "interface.lag", steps=0.5),
    Mistake("motion-lag-half", [on_interface.LateMotion], "interface.lag", 0.5, steps=0.5,
            needs=HEAVY_WALL),
    Mistake("motion-lag", [on_interface.LateMotion], "interface.lag", 1, steps=1, preset=WAVE,
            needs=HEAVY_WALL),
    Mistake("load-lag-half", [on_interface.LateLoad], "interface.lag", 0.5, steps=0.5),
    Mistake("load-lag", [on_interface.LateLoad], "interface.lag", 1, steps=1, preset=WAVE,
            needs=HEAVY_WALL),
    Mistake("nearest-neighbours", [on_interface.NearestNeighbours], "interface.mapping"),
    scaling("traction", on_interface.Traction, "interface.traction", 0.8, MOST),
    Mistake("force-for-stress", [on_interface.ForceForStress], "interface.traction", needs=GENTLE),
    scaling("pressure-load", on_interface.Pressure, "interface.traction.pressure", 1 / 1.3, MOST),
    Mistake("pressure-only", [on_interface.PressureOnly], "interface.traction.pressure-only"),
    Mistake("undeformed-normal", [on_interface.UndeformedNormal], "interface.traction.undeformed"),
    Mistake("undeformed-area", [on_interface.UndeformedArea], "interface.traction.undeformed"),
]
IN_DATA = [
    Mistake(name, [part], fault, 0.8, sizes=MOST) for name, part, fault in [
        ("fluid-inlet-traction", in_data.traction_on(Fluid, "inlet"), "boundary.fluid_inlet"),
        ("fluid-inlet-velocity", in_data.InletVelocity, "boundary.fluid_inlet"),
        ("fluid-outlet-traction", in_data.traction_on(Fluid, "outlet"), "boundary.fluid_outlet"),
        ("solid-inlet-traction", in_data.traction_on(Wall, "inlet"), "boundary.solid_inlet"),
        ("solid-outlet-traction", in_data.traction_on(Wall, "outlet"), "boundary.solid_outlet"),
        ("solid-outlet-displacement", in_data.displacement_on("outlet"), "boundary.solid_outlet"),
        ("solid-wall-displacement", in_data.displacement_on("top"), "boundary.solid_wall")]
] + [
    Mistake("initial-flow", [in_data.InitialFlow], "initial", 0, preset=WAVE),
    Mistake("initial-wall-velocity", [in_data.InitialWallVelocity], "initial", 0.5, sizes=HALF,
            preset=WAVE),
]
NAMED = IN_FLUID + IN_WALL + IN_TIME + ON_INTERFACE + IN_DATA
