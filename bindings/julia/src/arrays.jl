# Arrays of any kind as the library needs them: contiguous, and of one element type.

const Precision = Union{Float32,Float64}
const Values = Union{AbstractArray,Number}
const Sky = Union{AbstractArray,Tuple{AbstractArray,Vararg{AbstractArray}}}
const Fields = Union{Tuple,AbstractVector{<:AbstractArray}}

# Float32 if all the values are of single precision.
precision_of(values...) = all(map(is_single, values)) ? Float32 : Float64
is_single(values::Fields) = all(map(is_single, values))
is_single(::Nothing) = true
is_single(values) = nonmissingtype(eltype(values)) <: Union{Float32,ComplexF32}

# The start of one field, and what keeps it alive.
struct Field{E}
    start::Ptr{E}
    given::Any
    dense::Any
end

Base.unsafe_convert(::Type{Ptr{E}}, field::Field{E}) where {E} = field.start
absent(::Type{E}) where {E} = Field{E}(C_NULL, nothing, nothing)

function Field{E}(given::Values, name::String, is_written::Bool) where {E}
    held = nonmissingtype(eltype(given))
    if is_written ? held != E : E <: Real && held <: Complex
        throw(ArgumentError("$name holds $held, but must hold $E"))
    end
    dense = is_dense(given, E) ? given : dense_copy(given, E)
    return Field{E}(pointer(dense), given, dense)
end

is_dense(_, ::Type) = false
is_dense(array::StridedArray{E}, ::Type{E}) where {E} =
    strides(array) == cumprod((1, size(array)...))[1:ndims(array)]

# The library knows a missing pixel by NaN.
function dense_copy(given::Values, ::Type{E}) where {E}
    dense = Array{E}(undef, size(given))
    for (place, value) in enumerate(given)
        dense[place] = coalesce(value, NaN)
    end
    return dense
end

# One array, or the `Count` fields of a sky, during a call. Each has `size`.
struct Buffer{E,N,Count,V}
    name::String
    value::V
    fields::NTuple{Count,Field{E}}
    size::NTuple{N,Int}
end

function Buffer(value, parts::Tuple, name, ::Type{E}, rank::Val{N}, is_written) where {E,N}
    extents = ntuple(axis -> isempty(parts) ? 0 : size(parts[1], axis), rank)
    for part in parts
        ndims(part) <= N || throw(DimensionMismatch("$name must be $N-dimensional"))
        size(part) == size(parts[1]) || throw(DimensionMismatch("the fields of $name differ in size"))
    end
    fields = map(part -> Field{E}(part, name, is_written), parts)
    return Buffer{E,N,length(parts),typeof(value)}(name, value, fields, extents)
end

as_array(value, name, E::Type, rank::Val; optional = false, inplace = false) =
    Buffer(value, value === nothing ? () : (value,), name, E, rank, inplace)

function as_sky(value, name, E::Type, rank::Val; optional = false, inplace = false)
    parts = value === nothing ? () : split_fields(value, name, rank)
    return Buffer(value, parts, name, E, rank, inplace)
end

split_fields(sky::Fields, name, ::Val) = (check_count(length(sky), name); Tuple(sky))

function split_fields(sky::AbstractArray, name, ::Val{N}) where {N}
    eltype(sky) == Any && !isempty(sky) && first(sky) isa AbstractArray &&
        return split_fields(Tuple(sky), name, Val(N))
    ndims(sky) == N + 1 || return (sky,)
    check_count(size(sky, N + 1), name)
    return Tuple(selectdim(sky, N + 1, field) for field in axes(sky, N + 1))
end

check_count(count, name) =
    1 <= count <= 3 || throw(ArgumentError("$name has $count fields, but a sky has 1, 2 or 3"))

# A negative size is left for the library to refuse, since it can name the cause.
new_array(::Nothing, name, E::Type, shape::Dims{N}) where {N} =
    as_array(zeros(E, max.(shape, 0)), name, E, Val(N))
new_array(out, name, E::Type, shape::Dims{N}) where {N} =
    check_shape(as_array(out, name, E, Val(N); inplace = true), shape)

function new_sky(::Nothing, name, ::Type{E}, shape::Dims{N}, ::Val{Count}) where {E,N,Count}
    check_count(Count, name)
    parts = ntuple(_ -> Array{E}(undef, max.(shape, 0)), Val(Count))
    return as_sky(Count == 1 ? parts[1] : parts, name, E, Val(N))
end

new_sky(::Nothing, name, E::Type, shape::Dims, count::Int) = new_sky(nothing, name, E, shape, Val(count))

# The library checks that the fields are those of its input.
new_sky(out::Sky, name, E::Type, shape::Dims{N}, _) where {N} =
    check_shape(as_sky(out, name, E, Val(N); inplace = true), shape)

extent_of(buffer::Buffer, axis::Int) = buffer.size[axis + 1]
fields_of(buffer::Buffer) = Val(length(buffer.fields))

function shortest_of(buffers...)
    lengths = Int[extent_of(buffer, 0) for buffer in buffers if !isempty(buffer.fields)]
    return isempty(lengths) ? 0 : minimum(lengths)
end

function check_shape(buffer::Buffer, shape::Dims)
    buffer.size == shape || isempty(buffer.fields) ||
        throw(DimensionMismatch("$(buffer.name) has size $(buffer.size), but needs $shape"))
    return buffer
end

# What a C call takes for an array, and for a sky: T and the polarization pair.
start(buffer::Buffer{E}) where {E} = isempty(buffer.fields) ? absent(E) : buffer.fields[1]
starts(::Buffer{E,N,0}) where {E,N} = (absent(E), absent(E), absent(E))
starts(buffer::Buffer{E,N,1}) where {E,N} = (buffer.fields[1], absent(E), absent(E))
starts(buffer::Buffer{E,N,2}) where {E,N} = (absent(E), buffer.fields...)
starts(buffer::Buffer{E,N,3}) where {E,N} = buffer.fields

function result_of(buffer::Buffer)
    for field in buffer.fields
        field.dense === field.given || copyto!(field.given, field.dense)
    end
    return buffer.value
end

# For the sake of its directions, a call may work in a precision `T` above that of its results, `W`.
staged(given, W::Type, T::Type) = W === T ? given : duplicate(given, T)

narrowed(found::Vector, ::Type{W}, ::Nothing) where {W} = convert(Vector{W}, found)
narrowed(found::Tuple, W::Type, ::Nothing) = map(field -> narrowed(field, W, nothing), found)
narrowed(found, ::Type, given::Fields) = (foreach(copyto!, given, found); given)
narrowed(found, ::Type, given) = found === given ? given : copyto!(given, found)

# A copy for a function that ends in `!` to change.
duplicate(::Nothing, ::Type) = nothing
duplicate(values::Values, ::Type{E}) where {E} = dense_copy(values, E)
duplicate(fields::Fields, ::Type{E}) where {E} = map(field -> dense_copy(field, E), Tuple(fields))

# C counts pixels from 0, and stores a matrix row after row.
from_zero(pixels) = pixels === nothing ? nothing : pixels .- 1
from_one!(pixels) = pixels .+= 1
transposed(matrix) = matrix === nothing ? nothing : permutedims(matrix)
