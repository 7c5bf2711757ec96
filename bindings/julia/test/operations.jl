@testset "the results are those of C" begin
    expected = zeros(ComplexF64, nalm(4))
    cl = lcdm(4)[:, 1]
    code = ccall(
        Glesp.address_of(:glesp_simulate), Int32,
        (Int32, Int32, Ptr{Float64}, Int32, Int32, Int64, Int32, Ptr{ComplexF64}, Ptr{Cvoid}, Ptr{Cvoid}, Int64),
        4, 1, cl, 5, 1, 2^40, 1, expected, C_NULL, C_NULL, 15,
    )
    @test code == 0
    @test simulate(cl, 2^40; order = :healpix) == expected
end

@testset "rotation" begin
    dipole = zeros(ComplexF64, nalm(1))
    dipole[alm_index(1, 0)] = 1
    @test rotate(dipole, 0, 0.3, 0.5) ≈ [0, cos(0.3), -sin(0.3) / sqrt(2) * cis(-0.5)]
    # The north galactic pole has the declination 27.128 degrees.
    pole = change_frame(dipole, :galactic, :equatorial)[alm_index(1, 0)]
    @test asind(real(pole)) ≈ 27.128 atol = 1e-3
end

@testset "pixels count from 1" begin
    grid = Grid(:N, 8, 16)
    theta, phi = pixels_to_angles(grid, 1:npix(grid))
    z = cos.(theta)
    @test z ≈ repeat(rings(grid).x; inner = 16)
    @test angles_to_pixels(grid, theta, phi) == 1:128
    @test sum(pixel_areas(grid, 1:128)) ≈ 4pi
    @test_throws GlespError pixel_areas(grid, [0])

    found = map_statistics(grid, z .+ 2)
    sigma = sqrt(sum(pixel_areas(grid, 1:128) .* z .^ 2) / 4pi)
    @test [found.mean, found.sigma, found.nkept] ≈ [2, sigma, 128]
    @test map_statistics(grid, [zeros(127); 1]).argmax == 128
    north = fill_circle(ones(128), grid, pi / 2, 0, pi / 2; outside = true)
    @test north == (map = z .> 0, ninside = 64)
    @test map_statistics(grid, z; mask = z .> 0).area ≈ 2pi
    @test reflect_maps(grid, z, :north_south) ≈ -z
end

@testset "gradients and values at points" begin
    grid = Grid(:N, 5, 10)
    z = zeros(ComplexF64, nalm(2))
    z[alm_index(1, 0)] = sqrt(4pi / 3)
    theta, _ = pixels_to_angles(grid, 1:50)
    @test gradient(Plan(grid, 2), z).d_theta ≈ -sin.(theta)
    @test plan_tune(tuned -> polmap(tuned, z), Plan(grid, 2)) ≈ cos.(theta)
    single = plan_tune_single(tuned -> polmap(tuned, ComplexF32.(z)), Plan(grid, 2))
    @test eltype(single) == Float32 && single ≈ cos.(theta)
    @test evaluate(z, [0.3, 2], [1, 4]) ≈ cos.([0.3, 2])
    @test lens(Plan(grid, 2), z, 0.1z) ≈ cos.(theta .- 0.1 .* sin.(theta))
end

@testset "the cut sky" begin
    # A mask with l = 1 alone couples l to l ± 1, by 3 (2l' + 1) / 4π times a squared 3j symbol.
    m00 = coupling(2, [0, 1]).m00
    @test [m00[1, 2], m00[2, 1]] ≈ [3, 1] / 4pi
    @test_throws GlespError bin_edges(9, 0)

    grid, alm = Grid(:N, 19, 38), simulate(ones(10), 1)
    t = polmap(Plan(grid, 9), alm)
    found = Estimator(grid, 9, bin_edges(9, 4), ones(npix(grid)); beam2_t = ones(10)) do estimator
        estimate(estimator, t).bands[:, 1]
    end
    @test found ≈ [sum(spectra(alm)[3:6]), sum(spectra(alm)[7:10])] / 4
    noisy = Estimator(grid, 9, bin_edges(9, 4), ones(npix(grid)); noise = fill(0.5, 10))
    @test estimator_decouple(noisy, spectra(alm))[:, 1] ≈ found .- 0.5
    @test estimator_covariance(noisy, fill(0.5, 10))[2, 1, 2, 1] ≈ sum(2 ./ (13:2:19)) / 16
    picture = joinpath(mktempdir(), "bands.png")
    estimator_draw(noisy, picture, estimate(noisy, t)...; panels = "TT")
    @test read(picture, 4)[2:4] == b"PNG"
    @test remove_multipoles(fill(2, npix(grid)), grid, 0).alm ≈ [2sqrt(4pi)]
end

@testset "HEALPix files, pictures and notes" begin
    folder = mktempdir()
    grid = Grid(:healpix, 2)
    path = joinpath(folder, "map.fits")
    write_maps(path, grid, 1:48; unit = "K")
    @test read_maps(path) == (grid = grid, maps = 1:48)
    @test file_unit(path) == "K"
    @test read_chosen_maps(path; columns = "1") == read_maps(path)
    draw_maps(joinpath(folder, "map.png"), grid, 1:48; width = 300, palette = :planck)
    @test read(joinpath(folder, "map.png"))[17:20] == [0, 0, 1, 44]

    @test_logs (:warn, r"coarser") resample(Grid(:N, 32, 64), ones(2048), grid)
    @test !isempty(Glesp.notes())
    lcdm(2)
    @test isempty(Glesp.notes())
end
