# Arrays in other shapes than the library's: over l from any index, ring by ring, and several fields.

# An array that does not start at 1 is indexed by l. Below its first, a beam is 1 and the rest 0.
from_monopole(values, name, is_written) = values

function from_monopole(values::AbstractArray, name, is_written)
    lowest = first(axes(values, 1))
    lowest in (0, 1) && return values
    (lowest < 0 || is_written) &&
        throw(ArgumentError("$name starts at index $lowest, but must start at l = 0"))
    whole = Array{eltype(values)}(undef, lowest + size(values, 1), size(values)[2:end]...)
    fill!(whole, startswith(name, "beam") ? 1 : 0)
    copyto!(selectdim(whole, 1, (lowest + 1):size(whole, 1)), values)
    return whole
end

# A map may be a matrix with a column for each ring, and a sky may have these along a third axis.
ring_by_ring(maps, owner) = maps
ring_by_ring(maps::Fields, owner) = map(field -> ring_by_ring(field, owner), maps)

function ring_by_ring(maps::Union{AbstractMatrix,AbstractArray{<:Any,3}}, owner)
    nx = ring_count(owner.key)
    size(maps, 2) == nx && size(maps, 1) * nx == owner.npix || return maps
    return ndims(maps) == 2 ? vec(maps) : reshape(maps, :, size(maps, 3))
end

# The key of a plan or an estimator has that of its parent second, and a grid's has the rings.
ring_count(key::Tuple) = key[1] isa Symbol ? ring_count(key[2]) : length(key[3])

has_fields(values) = values isa Fields || (values isa AbstractMatrix && size(values, 2) <= 3)

# Calls `work` on each field of some skies, of which the first is given. Each result becomes a tuple.
function field_by_field(work, sky, others...)
    fields = split_fields(sky, "the sky", Val(1))
    split(::Nothing) = map(_ -> nothing, fields)
    split(other) = split_fields(other, "the result", Val(1))
    parts = map(split, others)
    all(part -> length(part) == length(fields), parts) ||
        throw(DimensionMismatch("the result needs $(length(fields)) fields"))
    results = map(work, fields, parts...)
    return results[1] isa NamedTuple ? map(tuple, results...) : results
end
