# The functions whose form is Julia's own.

"""
    Grid(x, nphi)
    Grid(:healpix, nside; nested = false)

The grid of rings at `x` = cos θ with `nphi` pixels, from south to north; or that of HEALPix.
"""
Grid(x::AbstractVector{<:Real}, nphi::AbstractVector{<:Integer}) = grid_from_rings(x, nphi)

function Grid(kind::Symbol, nside::Integer; nested::Bool = false)
    kind === :healpix || throw(ArgumentError("grid :$kind needs nx and np"))
    return grid_healpix(nside; numbering = nested ? :nested : :ring)
end

"The number of pixels in a map of a grid or a plan."
npix(object::Union{Grid,Plan}) = object.npix

"Each ring's `x` = cos θ, quadrature `weight` and number of pixels `nphi`, as a named tuple."
rings(grid::Grid) = grid_rings(grid)

"The number of coefficients up to `lmax`."
nalm(lmax::Integer) = coefficient_count(lmax)

"""
    alm_index(l, m)
    alm_index(l, m, lmax)

The index of (l, m): in GLESP's order, or with `lmax` in HEALPix's.
"""
function alm_index(l::Integer, m::Integer)
    0 <= m <= l || throw(ArgumentError("m must be from 0 to l"))
    return l * (l + 1) ÷ 2 + m + 1
end

function alm_index(l::Integer, m::Integer, lmax::Integer)
    0 <= m <= l <= lmax || throw(ArgumentError("m must be from 0 to l, and l at most lmax"))
    return m * (2 * lmax + 1 - m) ÷ 2 + l + 1
end

"The version of the library."
version() = VersionNumber(unsafe_string(glesp_version()))

free!(object::Handle) = close(object)
