# Runs a script in a new Julia with two threads, and gives what it prints. The alarm ends a deadlock.
function printed(script)
    load = "using Glesp; Glesp.version(); ccall(:alarm, Cuint, (Cuint,), 200)"
    return read(`$(Base.julia_cmd()) --project=$(dirname(@__DIR__)) --threads=2 -e "$load; $script"`, String)
end

@testset "rings from colatitudes" begin
    theta = range(0, pi; length = 6)
    grid = grid_from_colatitudes(theta, fill(10, 6); phi0 = fill(0.1, 6))
    @test grid != grid_from_colatitudes(theta, fill(10, 6))
    dipole = [sin(t) * cos(0.1 + k * pi / 5) for t in theta for k in 0:9]
    @test polalm(Plan(grid, 4), dipole)[3] ≈ -sqrt(2pi / 3)
end

@testset "habits" begin
    grid = Grid(:N, 5, 10)
    @test grid == Grid(rings(grid).x, fill(10, 5)) != Grid(:N, 5, 11)
    @test Grid(:healpix, 2) != Grid(:healpix, 2; nested = true)
    @test length(Set([Plan(grid, 2), Plan(Grid(:N, 5, 10), 2), Plan(grid, 2; iau = true)])) == 2
    @test startswith(repr(grid), "Grid(npix = 50, nx = 5")
    @test [plan.lmax for plan in Plan.(grid, 1:3)] == 1:3
    @test occursin("arcminutes", string(@doc smooth!))

    kept = Plan(grid, 2; order = :healpix) do plan
        @test plan.order === :healpix
        plan
    end
    @test !isopen(kept) && repr(kept) == "Plan(closed)"
end

@testset "plans do not pile up" begin
    grid = Grid(:N, 65, 130)
    alm = simulate(lcdm(64), 1)[1]
    threads() = length(readdir("/proc/self/task"))
    if Sys.islinux()
        before = threads()
        most = maximum(1:100) do _
            polmap(Plan(grid, 64; threads = 3), alm)
            threads()
        end
        @test before < most < before + 100
    end
end

# The first call writes more than a pipe holds, so it cannot end before the main task has read.
@testset "other tasks collect garbage, close and exit during a call" begin
    @test printed("""
        await_call(object) = while object.users[] == 1
            GC.safepoint()
        end
        pipe, grid = joinpath(mktempdir(), "pipe"), Grid(:N, 256, 512)
        run(Cmd(["mkfifo", pipe]))
        task = Threads.@spawn write_maps(pipe, grid, ones(256 * 512))
        await_call(grid)
        source = open(pipe)
        GC.gc()
        close(grid)
        print(grid.handle != C_NULL, ' ', length(read(source, 1 << 22)) > 4 * 256 * 512, ' ')
        wait(task)
        print(grid.handle == C_NULL)

        plan, alm = Plan(Grid(:N, 128, 256), 127; threads = 2), simulate(lcdm(127), 1)
        Threads.@spawn while true
            polmap(plan, alm)
        end
        await_call(plan)
    """) == "true true true"
end

@testset "an empty GLESP_LIBRARY counts as unset" begin
    chosen = Glesp.libglesp
    withenv(Glesp.__init__, "GLESP_LIBRARY" => "")
    @test occursin("libglesp", Glesp.libglesp)
    withenv(Glesp.__init__, "GLESP_LIBRARY" => chosen)
end
