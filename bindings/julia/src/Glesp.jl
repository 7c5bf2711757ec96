"""
Gauss-Legendre Sky Pixelization for CMB temperature and polarization.

    plan = Plan(Grid(:N, 65, 130), 32)
    t, q, u = polmap(plan, simulate(lcdm(32), 42))
    cl = spectra(polalm(plan, (t, q, u)))

A sky is one vector (T), two (Q, U or E, B) or three (T, Q, U or T, E, B): in a tuple, in a vector,
or as the columns of a matrix. Contiguous arrays of floats go to the library without a copy.
"""
module Glesp

using Base.Libc.Libdl: dlopen, dlsym
using Base.Threads: Atomic, atomic_add!, atomic_cas!, atomic_sub!, atomic_xchg!
# It has a function of this name too, which so gains a method in place of a rival.
import LinearAlgebra: LinearAlgebra, rotate!

export GlespError, rings, npix, nalm, alm_index

include("library.jl")
include("handles.jl")
include("values.jl")
include("arrays.jl")
include("shapes.jl")
include("c.jl")
include("calls.jl")
include("extras.jl")
include("operator.jl")

end
