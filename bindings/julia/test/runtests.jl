using Glesp
using LinearAlgebra
using Test

agree(found, expected; rtol = 1e-13) = all(isapprox.(found, expected; rtol = rtol))

@testset "grids" begin
    @test Glesp.version().major == 1
    three = rings(Grid(:N, 3, 5))
    @test three.x ≈ [-1, 0, 1] * sqrt(0.6)
    @test three.weight ≈ [5, 8, 5] / 9
    @test npix(Grid(three.x, [1, 2, 3])) == 6
    @test rings(Grid(:S, 33, 66; nmin = 6)).nphi[1:3] == [6, 10, 14]
    @test npix(Grid(:healpix, 4; nested = true)) == 192
end

@testset "analytic E_20 and B_20 in $T and order $order" for T in (Float64, Float32),
    order in (:glesp, :healpix)

    grid = Grid(:N, 9, 18)
    e = zeros(Complex{T}, nalm(4))
    e[order === :glesp ? alm_index(2, 0) : alm_index(2, 0, 4)] = 1
    q = -sqrt(15 / (32 * pi)) * (1 .- repeat(rings(grid).x; inner = 18) .^ 2)
    maps = polmap(Plan(grid, 4; order = order), (e, 3 * e))
    @test eltype(maps[1]) == T
    @test agree(maps, (q, 3 * q); rtol = 100 * eps(T))
    maps = polmap(Plan(grid, 4; order = order, iau = true), (e, 3 * e))
    @test agree(maps, (q, -3 * q); rtol = 100 * eps(T))
end

@testset "round trip on grid $kind" for kind in (:N, :A, :S)
    alm = simulate(lcdm(24), 5)
    plan = Plan(Grid(kind, 49, 98), 24)
    GC.gc()
    @test agree(polalm(plan, polmap(plan, alm)), alm; rtol = 1e-12)
    @test polalm(plan, polmap(plan, alm[1])) ≈ alm[1]
end

@testset "views are written in place" begin
    plan = Plan(Grid(:N, 9, 18), 4)
    alm = simulate(lcdm(4), 1)
    store = fill(NaN, 162, 3)
    polmap!(ntuple(k -> view(store, :, k), 3), plan, alm)
    @test store == hcat(polmap(plan, alm)...)
    @test polmap!(view(zeros(324), 1:2:324), plan, alm[1]) == store[:, 1]
end

@testset "spectra" begin
    mode = zeros(ComplexF64, nalm(2))
    mode[alm_index(2, 1)] = 1
    @test spectra((2 * mode, 3 * mode, 5 * mode))[3, :] ≈ 0.4 * [4, 9, 25, 6, 10, 15]
    sigma = deg2rad(10) / sqrt(8 * log(2))
    @test smooth!(mode, 600)[alm_index(2, 1)] ≈ exp(-3 * sigma^2)
    @test simulate(lcdm(8)[:, 1], 7) == simulate(lcdm(8), 7)[1]
end

@testset "files" begin
    path = joinpath(mktempdir(), "sky.fits")
    grid = Grid(:A, 17, 34)
    alm = simulate(lcdm(8), 1)
    maps = polmap(Plan(grid, 8), alm)
    write_maps(path, grid, maps; double = true, unit = "uK")
    same_grid, same_maps = read_maps(path)
    @test same_maps == maps
    @test rings(same_grid) == rings(grid)
    write_alm(path, alm; double = true)
    @test read_alm(path) == alm
    @test read_alm(path, Float32; lmax = 3)[1] ≈ alm[1][1:10]
    write_spectra(path, spectra(alm))
    @test read_spectra(path) == spectra(alm)
end

@testset "errors" begin
    grid = Grid(:N, 5, 10)
    plan = Plan(grid, 2)
    @test_throws GlespError Grid(:N, 5, -1)
    @test_throws ArgumentError Grid(:X, 5, 10)
    @test_throws GlespError polmap(plan, zeros(ComplexF64, 5))
    @test_throws DimensionMismatch polalm(plan, (zeros(50), zeros(49)))
    @test_throws ArgumentError polmap!(zeros(Float32, 50), plan, zeros(ComplexF64, 6))
    @test_throws GlespError polalm(plan, fill(NaN, 50))
    @test_throws GlespError read_maps("absent.fit")
    finalize(grid)
    @test polalm(plan, zeros(50)) == zeros(6)
    @test_throws GlespError npix(grid)
    finalize(plan)
    @test_throws GlespError polalm(plan, zeros(50))
end

include("arrays.jl")
include("operations.jl")
include("topology.jl")
include("objects.jl")
include("habits.jl")
