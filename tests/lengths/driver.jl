# Runs each statement of julia.txt whole, and then with each extent one short.
using Glesp, Logging

const short = Ref(0)
n(place, length) = length - (place == short[])
r(shape) = reshape([0.5 + 1e-4 * k for k in 1:prod(shape)], shape)
c(shape) = complex(r(shape))
i(shape) = reshape(Int32[k + 1 for k in 1:prod(shape)], shape)
j(shape) = Int64.(i(shape))
opened(name) = Reader(name, Symbol(name))
new_draft() = Glesp.part_create_draft("output")

disable_logging(Logging.Warn)
const grid = Glesp.grid_new(:N, 9, 18)
const plan = Plan(grid, 4)
const estimator = Estimator(grid, 4, [2, 3, 5], r((162,)))
for line in readlines(ARGS[1])[2:end]
    labels, statement = split(line, " | ")
    for (place, label) in enumerate(["whole"; split(labels)])
        short[] = place - 1
        try
            eval(Meta.parse(statement))
            place == 1 || endswith(label, "?") || println(statement, " takes a short ", label)
        catch error
            is_refusal = error isa Union{ArgumentError,DimensionMismatch,GlespError}
            (place > 1 && is_refusal) || println(statement, " ", label, ": ", error)
        end
    end
end
println("ok")
