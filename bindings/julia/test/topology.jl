@testset "neighbours, regions and extrema index a map" begin
    grid = Grid(:healpix, 4)
    @test grid_neighbours(grid, 1) == [5, 12, 4, 3, 2, 7, 6, 14]
    @test grid_query_disc(grid, 0, 0, 0.5) == 1:12
    @test isempty(grid_query_disc(grid, 0, 0, 0.01))
    @test grid_query_polygon(grid, [0, 0.3, 0.3], [0, 0.1, 1.5]) == [1]
    @test grid_extrema(grid, 1.0:192) == (maxima = [192], minima = [1])
    @test_throws GlespError grid_neighbours(grid, 0)
    @test grid_project(grid, 1.0:192; projection = :cartesian, ncolumn = 4).image[1, 2] == 17
end

@testset "many fields" begin
    alm = simulate_fields([a * b for l in 0:4, a in 1.0:2, b in 1.0:2], 1)
    @test alm[:, 2] ≈ 2 * alm[:, 1]
    @test scalar_product(alm, alm) ≈ 2.5 * sum((1:2:9) .* field_spectra(alm)[:, 1, 2])
    path, maps = joinpath(mktempdir(), "fields.fits"), reshape(1.0:48, 12, 4)
    write_fields(path, Grid(:healpix, 1), maps, ["a", "b", "c", "Dust"])
    @test reader_fields(Reader(path, :fields)) == (maps = maps, names = ["a", "b", "c", "Dust"])
end

@testset "correlation functions" begin
    theta = range(0, pi; length = 5)
    xi = cl_to_correlation([0, 0, 4pi / 5], theta; spin1 = 2)
    @test xi ≈ sqrt(3 / 8) * sin.(theta) .^ 2
    @test correlation_to_cl(xi, theta, 2; spin1 = 2) ≈ [0, 0, 4pi / 5]
end
