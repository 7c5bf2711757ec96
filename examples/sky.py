import glesp

lmax = 32
grid = glesp.Grid("N", 65, 130)
plan = glesp.Plan(grid, lmax)
maps = plan.polmap(glesp.simulate(glesp.lcdm(lmax), 42))
glesp.write_maps("sky.fit", grid, maps, unit="uK")
cl = glesp.spectra(plan.polalm(maps))
print(10, *cl[:3, 10])
