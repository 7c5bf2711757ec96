@testset "any array will do" begin
    plan = Plan(Grid(:N, 9, 18), 4)
    cl = lcdm(4)
    alm = simulate(cl, 1)
    maps = polmap(plan, alm)
    @test simulate(view(cl, :, 1), 1) == alm[1]
    @test simulate(permutedims(cl)', 1) == alm
    @test polmap(plan, [alm...]) == maps
    @test polmap(plan, hcat(alm...)) == maps
    @test polmap(plan, view(reverse(alm[1]), 15:-1:1)) == maps[1]
    @test polalm(plan, ones(Int, 162))[1] ≈ sqrt(4pi)
    @test scale_map(1:3, 0.5) == [0.5, 1, 1.5]
    @test replace_missing([1, missing, 3]; fill = 7) == (map = [1, 7, 3], nmissing = 1)

    rows = zeros(3, 162)
    @test polmap!(rows', plan, alm) == hcat(maps...)
    @test eltype(apply_mask(Float32[1, 2], [true, false]).map) == Float32
    @test_throws ArgumentError scale_map!([1, 2], 0.5)
    @test_throws ArgumentError polalm(plan, zeros(162, 4))
    @test_throws DimensionMismatch polmap!(zeros(161), plan, alm[1])
    @test_throws DimensionMismatch apply_mask([1.0, 2.0], [1.0])
end

@testset "only ! changes its argument" begin
    alm = simulate(lcdm(4), 1)
    before = deepcopy(alm)
    smoothed = smooth(alm, 600)
    @test alm == before != smoothed
    @test smooth!(alm, 600) === alm
    @test alm == smoothed
end

@testset "contiguous arrays are not copied" begin
    plan = Plan(Grid(:N, 128, 256), 127)
    alm = simulate(lcdm(127), 1)
    maps = @inferred polmap(plan, alm)
    allocated(maps, plan, alm) = @allocated polmap!(maps, plan, alm)
    allocated(maps, plan, alm)
    @test allocated(maps, plan, alm) < sizeof(alm[1]) / 10
end
