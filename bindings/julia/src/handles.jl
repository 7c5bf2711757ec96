# The library's objects, and when they are freed.

"""
An object of the library, such as a `Grid` or a `Plan`. It never changes, so tasks may share it.
`close` frees it as soon as no call uses it, and the collector does so otherwise.
"""
mutable struct Handle{Kind}
    handle::Ptr{Cvoid}
    # One for the handle itself until it is closed, and one for each call under way.
    users::Atomic{Int}
    is_open::Atomic{Bool}
    # Handles are equal if their keys are.
    key::Any
    weight::Int

    function Handle{Kind}(made::Base.RefValue{Ptr{Cvoid}}) where {Kind}
        return finalizer(close, new{Kind}(made[], Atomic{Int}(1), Atomic{Bool}(true), nothing, 0))
    end
end

# At exit Julia runs every finalizer, even while other tasks are in the middle of a call.
const IS_EXITING = Atomic{Bool}(false)

Base.isopen(object::Handle) = object.is_open[] && object.handle != C_NULL

function Base.close(object::Handle)
    atomic_xchg!(object.is_open, false) && release(object)
    return nothing
end

function release(object::Handle)
    if atomic_sub!(object.users, 1) == 1 && !IS_EXITING[]
        address, object.handle = object.handle, C_NULL
        free(typeof(object), address)
        atomic_sub!(WEIGHT_IN_USE, object.weight)
    end
    return nothing
end

# A handle that is closed goes to the library as NULL, which it refuses.
function lend(::Type{Ptr{Cvoid}}, object::Handle)
    while isopen(object)
        users = object.users[]
        users > 0 && atomic_cas!(object.users, users, users + 1) == users && return object.handle
    end
    return C_NULL
end

take_back(object::Handle, lent) = lent == C_NULL ? nothing : release(object)

function as_handle(object::Handle, name::String)
    isopen(object) || throw(GlespError(GLESP_ERROR_ARGUMENT, "$name is closed"))
    return object
end

# The collector sees neither the library's memory nor its threads. So each handle has a weight in
# bytes, and garbage is collected whenever the total has doubled.
const LEAST_WEIGHT = 16 << 20
const LEAST_LIMIT = 8 * LEAST_WEIGHT
const WEIGHT_IN_USE = Atomic{Int}(0)
const WEIGHT_LIMIT = Atomic{Int}(LEAST_LIMIT)

weight_of(::Handle) = LEAST_WEIGHT
# Beside its tables, a plan keeps its working memory: about a third of a polarized sky.
weight_of(plan::Handle{:plan}) = max(LEAST_WEIGHT, plan.bytes + 8 * plan.npix + 16 * plan.nalm)
weight_of(estimator::Handle{:estimator}) = max(LEAST_WEIGHT, 32 * estimator.npix)
weight_of(grid::Handle{:grid}) = 64 * grid.nx

function new_handle()
    if WEIGHT_IN_USE[] > WEIGHT_LIMIT[]
        GC.gc(false)
        4 * WEIGHT_IN_USE[] > 3 * WEIGHT_LIMIT[] && GC.gc(true)
        WEIGHT_LIMIT[] = 2 * WEIGHT_IN_USE[] + LEAST_LIMIT
    end
    return Ref(C_NULL)
end

# `inputs` are the name and the arguments of the call that made it.
function handle_of(made::Base.RefValue{Ptr{Cvoid}}, ::Type{H}, inputs::Tuple) where {H<:Handle}
    object = H(made)
    object.key = key_of(object, inputs)
    object.weight = weight_of(object)
    atomic_add!(WEIGHT_IN_USE, object.weight)
    return object
end

key_of(::Handle, inputs::Tuple) = map(comparable, inputs)

function key_of(grid::Handle{:grid}, ::Tuple)
    theta, nphi, phi0, area = zeros(grid.nx), zeros(Int32, grid.nx), zeros(grid.nx), zeros(grid.nx)
    check(glesp_grid_colatitudes(grid, grid.nx, theta, nphi, phi0, area, C_NULL))
    return (grid.nside, grid.numbering, theta, nphi, phi0, area)
end

comparable(value::Union{Number,Symbol,Nothing}) = value
comparable(object::Handle) = object.key
# An array or a file may change later, so what is made from one equals only itself.
comparable(_) = Ref(nothing)

Base.:(==)(a::Handle{Kind}, b::Handle{Kind}) where {Kind} = isequal(a.key, b.key)
Base.hash(object::Handle, seed::UInt) = hash(object.key, seed)
Base.broadcastable(object::Handle) = Ref(object)
Base.deepcopy_internal(object::Handle, ::IdDict) = object

# The `do` form of each constructor.
(::Type{H})(work::Function, arguments...; keywords...) where {H<:Handle} =
    closing(work, H(arguments...; keywords...))

function closing(work::Function, object::Handle)
    try
        return work(object)
    finally
        close(object)
    end
end

Base.propertynames(object::Handle, ::Bool = false) = keys(properties(typeof(object)))

@inline function Base.getproperty(object::Handle, name::Symbol)
    getters = properties(typeof(object))
    return haskey(getters, name) ? getters[name](object) : getfield(object, name)
end

function Base.show(io::IO, object::Handle{Kind}) where {Kind}
    fact(name) = "$name = $(repr(getproperty(object, name)))"
    short = (name for name in propertynames(object) if name != :route)
    facts = isopen(object) ? join(map(fact, short), ", ") : "closed"
    return print(io, replace(titlecase(string(Kind)), "_" => ""), "(", facts, ")")
end
