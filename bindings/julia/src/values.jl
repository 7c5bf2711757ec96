# Choices and text, from Julia's form to C's, and the formulas for sizes.

# As FITS headers write them.
const LETTERS = (G = :galactic, C = :equatorial, E = :ecliptic)

function as_choice(value::Symbol, name::String, words::Tuple, codes::Tuple)
    place = findfirst(word -> word === value || word === get(LETTERS, value, nothing), words)
    place === nothing && throw(ArgumentError("$name is :$value, but must be one of $words"))
    return codes[place]
end

word_of(code::Integer, words::Tuple, codes::Tuple) = get(Dict(zip(codes, words)), code, :none)

function as_text(value::AbstractString, name::String; optional::Bool = false)
    '\0' in value && throw(ArgumentError("$name holds a NUL, where the library would cut it"))
    return optional && isempty(value) ? C_NULL : String(value)
end

# A name or a number, or several.
const Selection = Union{AbstractString,Symbol,Integer,AbstractVector,Tuple}

as_selection(value::Union{AbstractVector,Tuple}, name) = as_selection(join(value, ','), name)
as_selection(value, name) = as_text(string(value), name; optional = true)

as_seed(seed::Integer) = seed isa UInt64 ? seed % Int64 : Int64(seed)

text_of(bytes::Vector{UInt8}) = GC.@preserve bytes unsafe_string(pointer(bytes))

coefficient_count(lmax::Integer) = (Int(lmax) + 1) * (Int(lmax) + 2) ÷ 2

# If the length fits no lmax, the library says so.
lmax_of(count::Integer) = max((isqrt(8 * count + 1) - 3) ÷ 2, 0)

# One spectrum describes temperature alone.
fields_for(nspec::Integer) = nspec == 1 ? 1 : 3
spectra_for(::Val{fields}) where {fields} = fields == 1 ? 1 : 6
