# Finding the shared library, calling it, and its errors and notes.

libglesp = ""
const LIBRARY = Ref(C_NULL)

# GLESP_LIBRARY if that is set, else the copy that came with this package, else the loader's choice.
function __init__()
    name = Sys.isapple() ? "libglesp.1.dylib" : "libglesp.so.1"
    beside = normpath(joinpath(dirname(@__DIR__), "../../target/release", name))
    chosen = get(ENV, "GLESP_LIBRARY", "")
    global libglesp = !isempty(chosen) ? chosen : isfile(beside) ? beside : name
    LIBRARY[] = C_NULL
    atexit(() -> IS_EXITING[] = true)
    return nothing
end

function address_of(name::Symbol)
    LIBRARY[] == C_NULL && (LIBRARY[] = dlopen(libglesp::String))
    return dlsym(LIBRARY[], name)
end

# `@foreign symbol(argument::Type, ...)::Result` is a ccall that other threads need not wait for
# before they collect garbage, and during which no handle among its arguments is freed.
macro foreign(declaration)
    call, result = declaration.args
    symbol, arguments = call.args[1], call.args[2:end]
    types = [esc(argument.args[2]) for argument in arguments]
    kept, plain = ([gensym() for _ in arguments] for _ in 1:2)
    keep = [:($k = Base.cconvert($T, $(esc(a.args[1])))) for (k, T, a) in zip(kept, types, arguments)]
    lower = [:($p = lend($T, $k)) for (p, T, k) in zip(plain, types, kept)]
    give_back = [:(take_back($k, $p)) for (k, p) in zip(kept, plain)]
    run = if VERSION >= v"1.12"
        typed = [:($p::$T) for (p, T) in zip(plain, types)]
        :(value = @ccall gc_safe = true $(Expr(:$, :address))($(typed...))::$(esc(result)))
    else
        quote
            state = ccall(:jl_gc_safe_enter, Int8, ())
            value = ccall(address, $(esc(result)), ($(types...),), $(plain...))
            ccall(:jl_gc_safe_leave, Cvoid, (Int8,), state)
        end
    end
    return quote
        address = address_of($(esc(symbol)))
        $(keep...)
        GC.@preserve $(kept...) begin
            $(lower...)
            $run
            $(give_back...)
        end
        value
    end
end

lend(::Type{T}, value) where {T} = Base.unsafe_convert(T, value)
take_back(value, lent) = nothing

"A failure of the library. `code` is one of the C interface's `GLESP_ERROR_*`."
struct GlespError <: Exception
    code::Int
    message::String
end

Base.showerror(io::IO, failure::GlespError) = print(io, "GlespError: ", failure.message)

# Messages and notes belong to the thread, so nothing that could move the task precedes their reading.
function check(code::Int32)
    code == 0 || throw(GlespError(code, unsafe_string(glesp_last_error())))
    return nothing
end

function check_and_warn(code::Int32)
    check(code)
    found = String[unsafe_string(glesp_note(index - 1)) for index in 1:glesp_note_count()]
    task_local_storage(:glesp_notes, found)
    foreach(note -> @warn(note, _file = nothing, _line = nothing), found)
    return nothing
end

"""
    Glesp.notes()

What this task's last operation assumed, chose or dropped. Each note was also logged as a warning.
"""
notes() = copy(get(task_local_storage(), :glesp_notes, String[])::Vector{String})
