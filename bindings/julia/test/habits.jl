# A vector that starts at any index, as those of OffsetArrays do.
struct Shifted <: AbstractVector{Float64}
    values::Vector{Float64}
    lowest::Int
end

Base.size(vector::Shifted) = size(vector.values)
Base.axes(vector::Shifted) = (Base.IdentityUnitRange(vector.lowest .+ (0:(length(vector) - 1))),)
Base.getindex(vector::Shifted, index::Int) = vector.values[index - vector.lowest + 1]

@testset "beside LinearAlgebra" begin
    rivals(other) = filter(
        name -> getfield(other, name) !== getfield(Glesp, name),
        intersect(names(other), names(Glesp)),
    )
    @test isempty(rivals(LinearAlgebra)) && isempty(rivals(Base))
    @test rotate!(ComplexF64[0, 0, 1], 0, 0, pi / 2) ≈ [0, 0, -im]
    @test rotate!([1.0], [0.0], 0, 1) == ([0], [-1])
end

@testset "a plan is an operator" begin
    plan = Plan(Grid(:N, 5, 10), 4)
    alm, pixels = simulate(ones(5), 1), sin.(1:50)
    @test size(plan) == reverse(size(plan')) == (50, 15)
    @test plan * ComplexF64[sqrt(4pi), 0, 0] ≈ ones(50)
    @test plan \ (plan * alm) ≈ alm
    twice = [m > 0 ? 2 : 1 for l in 0:4 for m in 0:l]
    @test dot(plan * alm, pixels) ≈ real(dot(twice .* alm, plan' * pixels))
    @test mul!(zeros(50), plan, alm) == plan * alm
    @test ldiv!(similar(alm), plan, pixels) == plan \ pixels
    @test mul!(similar(alm), plan', pixels) == plan' * pixels
    @test getfield(Plan(Grid(:healpix, 1024), 2047), :weight) > 10^8
end

@testset "a map may have a column for each ring" begin
    grid = Grid(:N, 5, 10)
    plan = Plan(grid, 4)
    z = repeat(rings(grid).x', 10)
    @test (plan \ z)[2] ≈ sqrt(4pi / 3)
    @test plan \ (z, 2z) == plan \ cat(z, 2z; dims = 3) == plan \ (vec(z), vec(2z))
    image = zeros(10, 5)
    mul!(image, plan, plan \ z)
    @test image ≈ z
    estimator = Estimator(grid, 2, [2, 3], ones(10, 5))
    @test estimate(estimator, z .^ 2).bands == estimate(estimator, vec(z) .^ 2).bands
    @test_throws ArgumentError plan \ permutedims(z)
end

@testset "an offset is the first multipole" begin
    cl = lcdm(12)[:, 1]
    @test simulate(Shifted(cl[3:end], 2), 1) == simulate(Shifted(cl, 0), 1) == simulate(cl, 1)
    @test convolve(ones(ComplexF64, 6), Shifted([0.5], 2)) == [1, 1, 1, 0.5, 0.5, 0.5]
    @test_throws ArgumentError simulate(Shifted(cl, -1), 1)
    @test_throws ArgumentError spectra!(Shifted(cl, 2), simulate(cl, 1))
    @test simulate(cl, typemax(UInt64)) == simulate(cl, -1)
end

@testset "directions keep their precision" begin
    grid, edge = Grid(:N, 1, 4), pi / 4 - 1e-10
    @test add_sources!(zeros(Float32, 4), grid, [1.0], [edge], [1.0]) == [1, 0, 0, 0]
    found = interpolate(grid, Float32[1, 2, 3, 4], [1.0], [edge]; sampling = :nearest)
    @test found isa Vector{Float32} && found == [1]
    pair = (zeros(Float32, 1), zeros(Float32, 1))
    interpolate!(pair, grid, (ones(Float32, 4), zeros(Float32, 4)), [pi / 2], [0.0])
    @test pair[1] ≈ [1]
end

@testset "HEALPix's calls, and several fields" begin
    @test reorder(1.0:48.0, :ring, :nested)[1:4] == [14, 6, 5, 1]
    plan, alm = Plan(Grid(:healpix, 2), 2), ComplexF64[0, 0, 0, 1, im, 2]
    re, _ = spin_map(plan, 0, alm)
    @test re ≈ -(plan * alm)
    @test spin_alm(plan, 0, re; iterations = 20).alm_g ≈ alm
    @test apply_mask(([1, 2], [3, 4]), [0, 1]) == (map = ([0, 2], [0, 4]), nkept = (1, 1))
    @test copy_alm((alm, 2alm); new_lmax = 3)[2] == [2alm; zeros(4)]

    path = joinpath(mktempdir(), "maps.fits")
    write_maps(path, Grid(:healpix, 2), (re, 2re); frame = :C, unit = "K", double = true)
    @test read_maps(path; columns = 2).maps == 2re
    Reader(path, :maps) do reader
        @test (reader.frame, reader.unit, reader_maps(reader)) == (:equatorial, "K", (re, 2re))
    end
end
